#include "search/alternatives.hpp"

#include <algorithm>
#include <map>

namespace routesim::routing {
namespace {

constexpr std::size_t kHostsTried = 12;

struct Seat {
  std::size_t tour = 0;
  std::ptrdiff_t position = 0;
};

struct Transfer {
  double extra_cost = 0;
  Seat from;
  Seat to;
};

Tour without(Tour tour, std::ptrdiff_t position) {
  tour.nodes.erase(tour.nodes.begin() + position);
  return tour;
}

Tour with(Tour tour, std::ptrdiff_t position, Node node) {
  tour.nodes.insert(tour.nodes.begin() + position, node);
  return tour;
}

std::vector<Tour> after(std::vector<Tour> tours, const Transfer& transfer) {
  const auto& [extra_cost, from, to] = transfer;
  tours[to.tour] = with(tours[to.tour], to.position, tours[from.tour].nodes[from.position]);
  tours[from.tour] = without(tours[from.tour], from.position);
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

  /// The cheapest for each tour that can take the customer.
  std::map<std::size_t, Transfer> transfers_of(Node node) {
    const Seat from = seats_[node];
    const Score left = price(without(tours_[from.tour], from.position));
    const std::span<const Node> neighbours = network_.neighbours(node);
    std::map<std::size_t, Transfer> cheapest;
    for (const Node host : neighbours.first(std::min(kHostsTried, neighbours.size()))) {
      const auto [tour, beside] = seats_[host];
      if (tour == from.tour) continue;
      for (const std::ptrdiff_t position : {beside, beside + 1}) {
        Score both = price(with(tours_[tour], position, node));
        both += left;
        const double extra_risk = both.risk - scores_[tour].risk - scores_[from.tour].risk;
        if (!both.is_feasible() || extra_risk > spare_risk_) continue;
        const Transfer transfer{
            both.cost - scores_[tour].cost - scores_[from.tour].cost, from, {tour, position}};
        Transfer& best = cheapest.try_emplace(tour, transfer).first->second;
        if (transfer.extra_cost < best.extra_cost) best = transfer;
      }
    }
    return cheapest;
  }

  [[nodiscard]] double visits_priced() const { return visits_priced_; }

 private:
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
  for (Node node = 1; node < network.size() && finder.visits_priced() < wanted.effort; ++node) {
    for (const auto& [tour, transfer] : finder.transfers_of(node)) transfers.push_back(transfer);
  }
  std::ranges::stable_sort(transfers, {}, &Transfer::extra_cost);
  transfers.resize(std::min(transfers.size(), wanted.count));
  std::vector<std::vector<Tour>> plans;
  plans.reserve(transfers.size());
  for (const Transfer& transfer : transfers) plans.push_back(after(tours, transfer));
  return plans;
}

}  // namespace routesim::routing
