#include "planning/notes.hpp"

#include <cmath>

#include <fmt/format.h>

#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::models::notes {

std::string fewer_plans(std::size_t asked_for, std::size_t found) {
  return fmt::format("Of the {} plans asked for, the search met only {} worth keeping.", asked_for,
                     found);
}

std::string initial_plan_refused(Algorithm algorithm) {
  return fmt::format("The initial plan breaks a constraint, or a limit with mean times, so it {}.",
                     algorithm == Algorithm::kAuto ? "served only as a start" : "was not used");
}

std::string versus_initial_plan(const PlanScore& best, const PlanScore& initial,
                                const Target& target) {
  if (initial.standing(target) <= best.standing(target))
    return "No plan better than the initial one was found.";
  return fmt::format(
      "The initial plan {} the target: it is on time on {} of days. Plan 1 is expected to "
      "cost {} {}.",
      initial.meets(target) ? "meets" : "misses", percent(initial.on_time.value),
      about_percent(initial.cost > 0 ? std::abs(best.cost / initial.cost - 1) : 0),
      best.cost > initial.cost ? "more" : "less");
}

std::string served_late(const routing::Problem& problem,
                        const std::vector<routing::StopIndex>& stops) {
  std::vector<std::string> names;
  names.reserve(stops.size());
  for (const routing::StopIndex stop : stops) names.push_back(problem.stops()[stop].id);
  return fmt::format(
      "no plan was found that keeps every window with mean times, so {} may be served late, at the "
      "price given",
      some_of(names));
}

std::string not_everyone_served(Algorithm algorithm) {
  return fmt::format(
      "a plan that serves everyone with this fleet was not found; one may exist, and {} may find "
      "it",
      algorithm == Algorithm::kAuto ? "a longer search" : "`algorithm` auto");
}

}  // namespace routesim::models::notes
