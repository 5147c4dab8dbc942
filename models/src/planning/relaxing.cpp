#include "planning/relaxing.hpp"

#include <algorithm>

#include "routing/problem/lateness.hpp"
#include "routing/problem/rules.hpp"
#include "support/limits.hpp"

namespace routesim::models {

using routing::StopIndex;

double worth_of_a_customer(const routing::Problem& problem,
                           const std::vector<StopIndex>& customers) {
  constexpr std::size_t kMostTypes = 20;
  double dearest = 1;
  for (std::size_t type = 0; type < problem.fleet().size();
       type += 1 + problem.fleet().size() / kMostTypes) {
    for (const StopIndex stop : customers) {
      dearest = std::max(
          {dearest, problem.stops()[stop].prize.value_or(0),
           routing::schedule(problem, {type, routing::served_together(problem, stop)}).cost});
    }
  }
  return 10 * dearest;
}

routing::Problem with_everyone_optional(const routing::Problem& problem,
                                        const std::vector<StopIndex>& customers) {
  routing::ProblemData data = problem.data();
  const double worth = worth_of_a_customer(problem, customers);
  double step = 1;
  double highest = 1;
  for (const StopIndex stop : customers) {
    if (data.stops[stop].priority > 0) step = std::min(step, data.stops[stop].priority);
    highest = std::max(highest, data.stops[stop].priority);
  }
  const double per_priority =
      std::min(worth * static_cast<double>(customers.size() + 1) / step, kMaxValue / 2 / highest);
  for (const StopIndex index : customers) {
    routing::Stop& stop = data.stops[index];
    if (!stop.prize) stop.prize = std::min(kMaxValue, worth + per_priority * stop.priority);
  }
  return routing::Problem(std::move(data));
}

routing::Problem with_soft_closes(const routing::Problem& problem,
                                  const std::vector<StopIndex>& stops, double extra_fee) {
  routing::ProblemData data = problem.data();
  for (const StopIndex index : stops) {
    routing::Stop& stop = data.stops[index];
    stop.due = routing::LateTerms(stop).due();
    stop.late_fee = std::min(kMaxValue, stop.late_fee.value_or(0) + extra_fee);
    stop.windows.back().close = routing::kUnlimited;
  }
  return routing::Problem(std::move(data));
}

bool may_be_served_late(const routing::Stop& stop) {
  const routing::LateTerms terms(stop);
  return terms.is_priced() && terms.close() != routing::kUnlimited && !terms.turns_away();
}

}  // namespace routesim::models
