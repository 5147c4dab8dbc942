// Subgradient steps find a price for each customer and vehicle, and one for risk. What a route
// costs beyond those prices, its reduced cost, then bounds a depth-first search tightly enough to
// skip most routes.
#include "routing/search/recombination/set_partition.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

namespace routesim::routing {
namespace {

constexpr int kSubgradientSteps = 250;
constexpr std::size_t kMostSearchedRoutes = 2500;

/// Risk is priced in this many parts, so that its slope is about as steep as a customer's.
constexpr double kPartsOfRisk = 3;

class Partitioner {
 public:
  Partitioner(std::span<const PricedRoute> routes, int nodes, const std::vector<int>& vehicles,
              double to_beat, double work)
      : routes_(routes),
        nodes_(nodes),
        free_(vehicles),
        to_beat_(to_beat),
        work_(work),
        prices_(nodes + vehicles.size() + 1),
        is_covered_(nodes),
        options_(nodes),
        least_shares_(nodes) {}

  std::optional<std::vector<SearchRoute>> run() {
    find_prices();
    std::vector<Column> columns = promising_columns();
    // The chosen routes' reduced costs add up to little, so a narrow search tends to find them
    // first.
    for (std::size_t count = 150; work_ > 0; count *= 2) {
      search(std::span(columns).first(std::min(count, columns.size())), lower_bound(), 0,
             nodes_ - 1);
      if (count >= columns.size()) break;
    }
    return best_;
  }

 private:
  struct Column {
    const PricedRoute* priced;
    double reduced_cost;
    double share;  // of that, for each of its customers
  };

  [[nodiscard]] double reduced_cost(const PricedRoute& priced) const {
    double cost = priced.cost + prices_[nodes_ + priced.route->type] +
                  prices_.back() * kPartsOfRisk * priced.risk;
    for (const Node node : priced.route->nodes) cost -= prices_[number_of(node)];
    return cost;
  }

  [[nodiscard]] double lower_bound() const {
    double bound = std::accumulate(prices_.begin(), prices_.begin() + nodes_, 0.0);
    for (std::size_t type = 0; type < free_.size(); ++type)
      bound -= free_[type] * prices_[nodes_ + type];
    return bound - kPartsOfRisk * prices_.back();
  }

  /// The Lagrangian bound at the current prices, and the direction in which it rises.
  double evaluate(std::vector<double>& slope) const {
    std::fill(slope.begin() + 1, slope.begin() + nodes_, 1);
    std::ranges::transform(free_, slope.begin() + nodes_, std::negate());
    slope.back() = -kPartsOfRisk;
    double bound = lower_bound();
    for (const PricedRoute& priced : routes_) {
      const double cost = reduced_cost(priced);
      if (cost >= 0) continue;
      bound += cost;
      ++slope[nodes_ + priced.route->type];
      slope.back() += kPartsOfRisk * priced.risk;
      for (const Node node : priced.route->nodes) --slope[number_of(node)];
    }
    for (std::size_t i = nodes_; i < slope.size(); ++i) {
      if (prices_[i] == 0) slope[i] = std::max(0.0, slope[i]);
    }
    return bound;
  }

  // The volume algorithm (Barahona and Anbil 2000): steps start from the best prices so far and
  // follow a running mean of the slopes, which zigzags far less than the slopes themselves.
  void find_prices() {
    std::fill(prices_.begin() + 1, prices_.begin() + nodes_, std::numeric_limits<double>::max());
    for (const auto& [route, cost, risk] : routes_) {
      for (const Node node : route->nodes)
        prices_[number_of(node)] =
            std::min(prices_[number_of(node)], cost / static_cast<double>(route->nodes.size()));
    }
    std::vector<double> slope(prices_.size());
    double best_bound = evaluate(slope);
    std::vector<double> best_prices = prices_;
    std::vector<double> direction = slope;
    double stride = 0.3;
    for (int step = 0; step < kSubgradientSteps && best_bound < to_beat_; ++step) {
      const double length =
          stride * (to_beat_ - best_bound) /
          (1e-9 + std::inner_product(direction.begin(), direction.end(), direction.begin(), 0.0));
      for (std::size_t i = 0; i < prices_.size(); ++i) {
        prices_[i] = best_prices[i] + length * direction[i];
        if (std::cmp_greater_equal(i, nodes_)) prices_[i] = std::max(0.0, prices_[i]);
      }
      const double bound = evaluate(slope);
      const double newest =
          0.1 / (1 + std::sqrt(std::inner_product(slope.begin(), slope.end(), slope.begin(), 0.0) /
                               nodes_));
      for (std::size_t i = 0; i < slope.size(); ++i)
        direction[i] += newest * (slope[i] - direction[i]);
      stride *= bound > best_bound ? 1.2 : 0.93;
      if (bound <= best_bound) continue;
      best_bound = bound;
      best_prices = prices_;
    }
    prices_ = best_prices;
  }

  /// First lowers prices until no reduced cost is negative, so that each only adds to the bound.
  std::vector<Column> promising_columns() {
    for (const PricedRoute& priced : routes_) {
      const double each =
          std::min(0.0, reduced_cost(priced)) / static_cast<double>(priced.route->nodes.size());
      for (const Node node : priced.route->nodes) prices_[number_of(node)] += each;
    }
    const double room = to_beat_ - lower_bound();
    std::vector<Column> columns;
    for (const PricedRoute& priced : routes_) {
      const double cost = reduced_cost(priced);
      if (cost < room)
        columns.push_back({&priced, cost, cost / static_cast<double>(priced.route->nodes.size())});
    }
    std::ranges::stable_sort(columns, {}, &Column::reduced_cost);
    columns.resize(std::min(columns.size(), kMostSearchedRoutes));
    return columns;
  }

  /// `columns` all fit beside the chosen ones. Branches on the customer that the fewest of them
  /// hold.
  void search(std::span<const Column> columns, double bound, double cost, int uncovered) {
    if (uncovered == 0 && cost < to_beat_) keep_chosen(cost);
    if (uncovered == 0 || work_ <= 0) return;
    work_ -= static_cast<double>(columns.size()) + nodes_ / 10.0;
    const auto [scarcest, least_to_come] = survey(columns);
    if (bound + least_to_come >= to_beat_) return;
    std::vector<Column> rest;
    for (const Column& column : columns) {
      const SearchRoute& route = *column.priced->route;
      const double raised = bound + column.reduced_cost;
      if (raised >= to_beat_ || work_ <= 0) break;
      if (std::ranges::find(route.nodes, scarcest) == route.nodes.end()) continue;
      take(*column.priced, true);
      rest.clear();
      for (const Column& other : columns) {
        if (raised + other.reduced_cost >= to_beat_) break;
        --work_;
        if (fits(*other.priced)) rest.push_back(other);
      }
      search(rest, raised, cost + column.priced->cost,
             uncovered - static_cast<int>(route.nodes.size()));
      take(*column.priced, false);
    }
  }

  /// The customer that the fewest columns hold, and the least that covering everyone would add.
  std::pair<Node, double> survey(std::span<const Column> columns) {
    for (const Node node : NodeRange<Node>(0, nodes_)) {
      const bool is_done = node == kDepot || is_covered_[node] != 0;
      options_[node] = is_done ? std::numeric_limits<int>::max() : 0;
      least_shares_[node] = is_done ? 0 : to_beat_;
    }
    for (const Column& column : columns) {
      for (const Node node : column.priced->route->nodes) {
        ++options_[node];
        least_shares_[node] = std::min(least_shares_[node], column.share);
      }
    }
    return {static_cast<Node>(std::ranges::min_element(options_) - options_.begin()),
            std::accumulate(least_shares_.begin(), least_shares_.end(), 0.0)};
  }

  [[nodiscard]] bool fits(const PricedRoute& priced) const {
    return free_[priced.route->type] > 0 && risk_ + priced.risk <= 1 &&
           std::ranges::none_of(priced.route->nodes,
                                [&](Node node) { return is_covered_[node] != 0; });
  }

  void take(const PricedRoute& priced, bool is_taken) {
    for (const Node node : priced.route->nodes) is_covered_[node] = is_taken ? 1 : 0;
    free_[priced.route->type] += is_taken ? -1 : 1;
    risk_ += is_taken ? priced.risk : -priced.risk;
    if (is_taken) {
      chosen_.push_back(priced.route);
    } else {
      chosen_.pop_back();
    }
  }

  void keep_chosen(double cost) {
    to_beat_ = cost * (1 - 1e-12);
    best_.emplace();
    for (const SearchRoute* route : chosen_) best_->push_back(*route);
  }

  std::span<const PricedRoute> routes_;
  int nodes_;
  std::vector<int> free_;
  double to_beat_;
  double work_;
  std::vector<double> prices_;  // of the nodes, then of the vehicle types, then of risk

  PerNode<char> is_covered_;
  PerNode<int> options_;
  PerNode<double> least_shares_;
  double risk_ = 0;  // of the chosen routes
  std::vector<const SearchRoute*> chosen_;
  std::optional<std::vector<SearchRoute>> best_;
};

}  // namespace

std::optional<std::vector<SearchRoute>> cheapest_partition(std::span<const PricedRoute> routes,
                                                           int nodes,
                                                           const std::vector<int>& vehicles,
                                                           double to_beat, double work) {
  return Partitioner(routes, nodes, vehicles, to_beat * (1 - 1e-9), work).run();
}

}  // namespace routesim::routing
