// A plan as the searches hold it.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <vector>

#include "routing/search/core/hazard.hpp"
#include "routing/search/core/node.hpp"
#include "routing/search/core/random.hpp"

namespace routesim::routing {

/// The vehicle type of a route for which no vehicle was left.
inline constexpr std::size_t kFictitious = -1;

struct SearchRoute {
  std::size_t type = 0;
  std::vector<Node> nodes;  ///< kDepot between two customers is a reload

  auto operator<=>(const SearchRoute&) const = default;
};

/// Drops the reloads that separate no two customers.
inline void tidy_reloads(std::vector<Node>& nodes) {
  Node previous = kDepot;
  std::size_t kept = 0;
  for (const Node node : nodes) {
    if (node != kDepot || previous != kDepot) nodes[kept++] = node;
    previous = node;
  }
  nodes.resize(kept > 0 && previous == kDepot ? kept - 1 : kept);
}

/// The same for the same customers in any order.
inline std::uint64_t set_key(const std::vector<Node>& nodes) {
  std::uint64_t key = 0;
  for (const Node node : nodes) key += node == kDepot ? 0 : scramble(number_of(node));
  return key;
}

/// What a set of routes costs, and by how much it breaks the rules.
struct Score {
  double cost = 0;
  Hazard hazard;
  double overload = 0;  ///< in typical demands
  double excess = 0;    ///< in time

  [[nodiscard]] bool is_feasible() const { return overload == 0 && excess == 0; }

  /// Smaller is better: keeping the rules comes first, then the allowance, then the cost.
  [[nodiscard]] auto standing(Hazard allowance) const {
    return std::tuple(overload + excess, hazard > allowance ? hazard : Hazard(), cost);
  }

  Score& operator+=(const Score& other) {
    cost += other.cost;
    hazard += other.hazard;
    overload += other.overload;
    excess += other.excess;
    return *this;
  }
};

/// Equal but for the order in which sums were taken, and the floats in a pricer's tables.
inline bool agree(const Score& a, const Score& b) {
  const auto near = [](double x, double y, double relative, double absolute) {
    return std::abs(x - y) <= relative * std::abs(y) + absolute;
  };
  return near(a.cost, b.cost, 1e-5, 1e-6) && near(a.hazard.value, b.hazard.value, 1e-2, 1e-9) &&
         near(a.overload, b.overload, 1e-9, 1e-6) && near(a.excess, b.excess, 1e-3, 1e-2);
}

struct SearchPlan {
  std::vector<SearchRoute> routes;
  Score score;
};

}  // namespace routesim::routing
