#include "planning/frontier.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "planning/tuning.hpp"

namespace routesim::models {

FrontierLevels frontier_levels(const Target& target) {
  if (target.on_time_share > 0 && target.reliability == 0)
    return {&Target::on_time_share, tuning::kFrontierShares};
  return {&Target::reliability, tuning::kFrontierReliabilities};
}

void trace_frontier(const Target& target, const routing::SearchPlan& centre, Budget& budget,
                    const SearchForLevel& search) {
  const FrontierLevels levels = frontier_levels(target);
  std::vector<double> order(levels.values.begin(), levels.values.end());
  const double own = target.*levels.part;
  std::erase(order, own);
  std::ranges::sort(order, {},
                    [&](double level) { return std::pair(level > own, std::abs(level - own)); });
  std::array<routing::SearchPlan, 2> latest = {centre, centre};  // below the target, and above it
  for (std::size_t i = 0; i < order.size(); ++i) {
    Budget share = budget.slice(1.0 / static_cast<double>(order.size() - i));
    routing::SearchPlan& start = latest.at(order[i] > own ? 1 : 0);
    start = search(levels.at(order[i], target), start, share);
  }
}

}  // namespace routesim::models
