#include "routing/search/recombination/alternatives.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <optional>
#include <utility>

namespace routesim::routing {
namespace {

constexpr std::size_t kHostsTried = 12;

struct Seat {
  std::size_t route = 0;
  std::ptrdiff_t position = 0;
};

struct Transfer {
  Seat from;
  Seat to;
  bool is_exchange = false;  // the customer at `to` takes the vacated seat
  double extra_cost = 0;
  Hazard extra_hazard;
};

SearchRoute without(SearchRoute route, std::ptrdiff_t position) {
  route.nodes.erase(route.nodes.begin() + position);
  return route;
}

SearchRoute with(SearchRoute route, std::ptrdiff_t position, Node node) {
  route.nodes.insert(route.nodes.begin() + position, node);
  return route;
}

SearchRoute replaced(SearchRoute route, std::ptrdiff_t position, Node node) {
  route.nodes[position] = node;
  return route;
}

std::vector<SearchRoute> after(std::vector<SearchRoute> routes, const Transfer& transfer) {
  const auto& [from, to, is_exchange, extra_cost, extra_hazard] = transfer;
  if (is_exchange) {
    std::swap(routes[from.route].nodes[from.position], routes[to.route].nodes[to.position]);
  } else {
    routes[to.route] = with(routes[to.route], to.position, routes[from.route].nodes[from.position]);
    routes[from.route] = without(routes[from.route], from.position);
  }
  for (SearchRoute& route : routes) tidy_reloads(route.nodes);
  std::erase_if(routes, [](const SearchRoute& route) { return route.nodes.empty(); });
  return routes;
}

class TransferFinder {
 public:
  TransferFinder(const Network& network, const SearchEngine& engine,
                 const std::vector<SearchRoute>& routes, Hazard allowance)
      : network_(network), engine_(engine), routes_(routes), seats_(network.size()) {
    Score whole;
    for (std::size_t route = 0; route < routes.size(); ++route) {
      whole += scores_.emplace_back(engine.score(routes[route]));
      for (std::ptrdiff_t i = 0; i < std::ssize(routes[route].nodes); ++i)
        seats_[routes[route].nodes[i]] = {route, i};
    }
    spare_hazard_ = std::max(Hazard(), allowance - whole.hazard);
  }

  /// The cheapest move to each route that can take the customer, and its exchanges.
  std::vector<Transfer> transfers_of(Node node) {
    const Seat from = seats_[node];
    const Score left = price(without(routes_[from.route], from.position));
    const std::span<const Node> neighbours = network_.neighbours(node);
    std::vector<Transfer> transfers;
    std::map<std::size_t, Transfer> cheapest;
    for (const Node host : neighbours.first(std::min(kHostsTried, neighbours.size()))) {
      const auto [route, beside] = seats_[host];
      if (route == from.route) continue;
      for (const std::ptrdiff_t position : {beside, beside + 1}) {
        const std::optional<Transfer> move = if_allowed(
            {from, {route, position}}, left, price(with(routes_[route], position, node)));
        if (!move) continue;
        Transfer& best = cheapest.try_emplace(route, *move).first->second;
        if (move->extra_cost < best.extra_cost) best = *move;
      }
      // Each pair is tried once, and two lone customers would only trade vehicles.
      if (host < node || routes_[route].nodes.size() + routes_[from.route].nodes.size() == 2)
        continue;
      const std::optional<Transfer> exchange = if_allowed(
          {from, {route, beside}, true}, price(replaced(routes_[from.route], from.position, host)),
          price(replaced(routes_[route], beside, node)));
      if (exchange) transfers.push_back(*exchange);
    }
    for (const auto& [route, move] : cheapest) transfers.push_back(move);
    return transfers;
  }

  [[nodiscard]] double visits_priced() const { return visits_priced_; }

 private:
  /// The transfer with its cost, given its two routes' new scores. Nothing if it breaks a rule or
  /// adds more hazard than is spare.
  [[nodiscard]] std::optional<Transfer> if_allowed(Transfer transfer, const Score& left,
                                                   const Score& joined) const {
    Score before = scores_[transfer.from.route];
    before += scores_[transfer.to.route];
    Score both = left;
    both += joined;
    if (!both.is_feasible() || both.hazard - before.hazard > spare_hazard_) return std::nullopt;
    transfer.extra_cost = both.cost - before.cost;
    transfer.extra_hazard = both.hazard - before.hazard;
    return transfer;
  }

  Score price(const SearchRoute& route) {
    visits_priced_ += static_cast<double>(route.nodes.size());
    return route.nodes.empty() ? Score() : engine_.score(route);
  }

  const Network& network_;
  const SearchEngine& engine_;
  const std::vector<SearchRoute>& routes_;
  PerNode<Seat> seats_;
  std::vector<Score> scores_;  // for each route
  Hazard spare_hazard_;
  double visits_priced_ = 0;
};

}  // namespace

std::vector<std::vector<SearchRoute>> nearest_alternatives(const Network& network,
                                                           const SearchEngine& engine,
                                                           const std::vector<SearchRoute>& routes,
                                                           const AlternativesWanted& wanted) {
  TransferFinder finder(network, engine, routes, wanted.allowance);
  std::vector<Transfer> transfers;
  for (const Node node : network.customers()) {
    if (finder.visits_priced() >= wanted.effort) break;
    std::ranges::copy(finder.transfers_of(node), std::back_inserter(transfers));
  }
  std::ranges::stable_sort(transfers, {}, &Transfer::extra_cost);
  transfers.resize(std::min(transfers.size(), wanted.count));
  std::vector<std::vector<SearchRoute>> plans;
  plans.reserve(transfers.size());
  for (const Transfer& transfer : transfers) plans.push_back(after(routes, transfer));
  return plans;
}

std::vector<std::vector<SearchRoute>> safer_steps(const Network& network,
                                                  const SearchEngine& engine,
                                                  std::vector<SearchRoute> routes,
                                                  double spare_cost, double effort) {
  // A gain that is free still has to be worth a step.
  const double least_cost = spare_cost / 20;
  const auto worth = [&](const Transfer& transfer) {
    return -transfer.extra_hazard.value / (least_cost + std::max(0.0, transfer.extra_cost));
  };
  std::vector<std::vector<SearchRoute>> steps;
  while (effort > 0 && least_cost > 0) {
    TransferFinder finder(network, engine, routes, Hazard());
    Transfer best;
    for (const Node node : network.customers()) {
      if (finder.visits_priced() >= effort) break;
      for (const Transfer& transfer : finder.transfers_of(node)) {
        if (transfer.extra_cost <= spare_cost && worth(transfer) > worth(best)) best = transfer;
      }
    }
    if (worth(best) <= 0) break;
    effort -= finder.visits_priced();
    spare_cost -= best.extra_cost;
    routes = steps.emplace_back(after(routes, best));
  }
  return steps;
}

}  // namespace routesim::routing
