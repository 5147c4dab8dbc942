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
  std::size_t tour = 0;
  std::ptrdiff_t position = 0;
};

struct Transfer {
  Seat from;
  Seat to;
  bool is_exchange = false;  // the customer at `to` takes the vacated seat
  double extra_cost = 0;
};

Tour without(Tour tour, std::ptrdiff_t position) {
  tour.nodes.erase(tour.nodes.begin() + position);
  return tour;
}

Tour with(Tour tour, std::ptrdiff_t position, Node node) {
  tour.nodes.insert(tour.nodes.begin() + position, node);
  return tour;
}

Tour replaced(Tour tour, std::ptrdiff_t position, Node node) {
  tour.nodes[position] = node;
  return tour;
}

std::vector<Tour> after(std::vector<Tour> tours, const Transfer& transfer) {
  const auto& [from, to, is_exchange, extra_cost] = transfer;
  if (is_exchange) {
    std::swap(tours[from.tour].nodes[from.position], tours[to.tour].nodes[to.position]);
  } else {
    tours[to.tour] = with(tours[to.tour], to.position, tours[from.tour].nodes[from.position]);
    tours[from.tour] = without(tours[from.tour], from.position);
  }
  std::erase_if(tours, [](const Tour& tour) { return tour.nodes.empty(); });
  return tours;
}

class TransferFinder {
 public:
  TransferFinder(const Network& network, const Pricing& pricing, const std::vector<Tour>& tours,
                 double allowance)
      : network_(network), pricing_(pricing), tours_(tours), seats_(network.size()) {
    Score whole;
    for (std::size_t tour = 0; tour < tours.size(); ++tour) {
      whole += scores_.emplace_back(pricing.score(tours[tour]));
      for (std::ptrdiff_t i = 0; i < std::ssize(tours[tour].nodes); ++i)
        seats_[tours[tour].nodes[i]] = {tour, i};
    }
    spare_risk_ = std::max(0.0, allowance - whole.risk);
  }

  /// The cheapest move to each tour that can take the customer, and its exchanges.
  std::vector<Transfer> transfers_of(Node node) {
    const Seat from = seats_[node];
    const Score left = price(without(tours_[from.tour], from.position));
    const std::span<const Node> neighbours = network_.neighbours(node);
    std::vector<Transfer> transfers;
    std::map<std::size_t, Transfer> cheapest;
    for (const Node host : neighbours.first(std::min(kHostsTried, neighbours.size()))) {
      const auto [tour, beside] = seats_[host];
      if (tour == from.tour) continue;
      for (const std::ptrdiff_t position : {beside, beside + 1}) {
        const std::optional<Transfer> move =
            if_allowed({from, {tour, position}}, left, price(with(tours_[tour], position, node)));
        if (!move) continue;
        Transfer& best = cheapest.try_emplace(tour, *move).first->second;
        if (move->extra_cost < best.extra_cost) best = *move;
      }
      // Each pair is tried once, and two lone customers would only trade vehicles.
      if (host < node || tours_[tour].nodes.size() + tours_[from.tour].nodes.size() == 2) continue;
      const std::optional<Transfer> exchange = if_allowed(
          {from, {tour, beside}, true}, price(replaced(tours_[from.tour], from.position, host)),
          price(replaced(tours_[tour], beside, node)));
      if (exchange) transfers.push_back(*exchange);
    }
    for (const auto& [tour, move] : cheapest) transfers.push_back(move);
    return transfers;
  }

  [[nodiscard]] double visits_priced() const { return visits_priced_; }

 private:
  /// The transfer with its cost, given its two tours' new scores. Nothing if it breaks a rule or
  /// adds more risk than is spare.
  [[nodiscard]] std::optional<Transfer> if_allowed(Transfer transfer, const Score& left,
                                                   const Score& joined) const {
    Score before = scores_[transfer.from.tour];
    before += scores_[transfer.to.tour];
    Score both = left;
    both += joined;
    if (!both.is_feasible() || both.risk - before.risk > spare_risk_) return std::nullopt;
    transfer.extra_cost = both.cost - before.cost;
    return transfer;
  }

  Score price(const Tour& tour) {
    visits_priced_ += static_cast<double>(tour.nodes.size());
    return tour.nodes.empty() ? Score() : pricing_.score(tour);
  }

  const Network& network_;
  const Pricing& pricing_;
  const std::vector<Tour>& tours_;
  std::vector<Seat> seats_;    // for each node
  std::vector<Score> scores_;  // for each tour
  double spare_risk_ = 0;
  double visits_priced_ = 0;
};

}  // namespace

std::vector<std::vector<Tour>> nearest_alternatives(const Network& network, const Pricing& pricing,
                                                    const std::vector<Tour>& tours,
                                                    const AlternativesWanted& wanted) {
  TransferFinder finder(network, pricing, tours, wanted.allowance);
  std::vector<Transfer> transfers;
  for (Node node = 1; node < network.size() && finder.visits_priced() < wanted.effort; ++node)
    std::ranges::copy(finder.transfers_of(node), std::back_inserter(transfers));
  std::ranges::stable_sort(transfers, {}, &Transfer::extra_cost);
  transfers.resize(std::min(transfers.size(), wanted.count));
  std::vector<std::vector<Tour>> plans;
  plans.reserve(transfers.size());
  for (const Transfer& transfer : transfers) plans.push_back(after(tours, transfer));
  return plans;
}

}  // namespace routesim::routing
