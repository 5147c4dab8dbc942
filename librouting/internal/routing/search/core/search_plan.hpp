// A plan as the searches hold it.
#pragma once

#include <cstddef>
#include <tuple>
#include <vector>

namespace routesim::routing {

/// Node 0 is the depot; the customers follow.
using Node = int;
inline constexpr Node kDepot = 0;

/// The vehicle type of a tour for which no vehicle was left.
inline constexpr std::size_t kFictitious = -1;

struct Tour {
  std::size_t type = 0;
  std::vector<Node> nodes;

  auto operator<=>(const Tour&) const = default;
};

/// What a set of tours costs, and by how much it breaks the rules.
struct Score {
  double cost = 0;
  double risk = 0;
  double overload = 0;  ///< in typical demands
  double excess = 0;    ///< in time

  [[nodiscard]] bool is_feasible() const { return overload == 0 && excess == 0; }

  /// Smaller is better: keeping the rules comes first, then the risk allowance, then the cost.
  [[nodiscard]] auto standing(double allowance) const {
    return std::tuple(overload + excess, risk > allowance ? risk : 0, cost);
  }

  Score& operator+=(const Score& other) {
    cost += other.cost;
    risk += other.risk;
    overload += other.overload;
    excess += other.excess;
    return *this;
  }
};

struct Draft {
  std::vector<Tour> tours;
  Score score;
};

}  // namespace routesim::routing
