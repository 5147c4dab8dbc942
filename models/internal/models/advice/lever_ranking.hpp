// Which levers are most worth pulling.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "models/advice/figures.hpp"

namespace routesim::models {

/// By the figure that the result leads with; higher is better.
inline double gain_from(const Effect& effect, const Result& result) {
  return leads_with_drops(result) ? -effect.late_customers.mean : effect.on_time.mean;
}

/// Positions among `levers`, those whose variance costs most first.
inline std::vector<std::size_t> by_cost_of_variance(const std::vector<StopLevers>& levers,
                                                    const Result& result) {
  std::vector<std::size_t> order(levers.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) {
    return std::pair(gain_from(levers[i].without_variance, result),
                     gain_from(levers[i].shorter, result));
  });
  return order;
}

}  // namespace routesim::models
