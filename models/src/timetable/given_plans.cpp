#include "models/timetable/given_plans.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "models/uncertainty/plan_drivers.hpp"
#include "routing/problem/break_terms.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

bool lapses_by_default(const routing::VehicleType& type) {
  return !routing::breaks_move(type) &&
         std::ranges::any_of(type.breaks, [](const routing::Break& rest) {
           return rest.is_lapse_assumed && !rest.windows.empty();
         });
}

bool is_silent_on_breaks(const routing::Problem& problem, const routing::Plan& plan) {
  const auto could_be_let_off = [&](const routing::Route& route) {
    return route.vehicle_type < problem.fleet().size() &&
           lapses_by_default(problem.fleet()[route.vehicle_type]);
  };
  return std::ranges::any_of(plan.routes, could_be_let_off) &&
         std::ranges::all_of(plan.routes,
                             [](const routing::Route& route) { return route.breaks.empty(); });
}

/// From when it could be home until its last break is over, if only that break keeps it out.
double time_kept_out(const routing::VehicleType& type, const routing::Schedule& day) {
  if (!lapses_by_default(type) || day.pauses.empty()) return 0;
  const routing::Pause& last = day.pauses.back();
  const bool is_kept = !last.depot && last.before == day.visits.size() && last.waiting > 0 &&
                       !type.breaks[last.index].lapses;
  return is_kept ? last.waiting + last.duration : 0;
}

}  // namespace

routing::Problem with_breaks_owed_by(std::span<const routing::Plan> plans,
                                     routing::Problem problem) {
  if (std::ranges::none_of(
          plans, [&](const routing::Plan& plan) { return is_silent_on_breaks(problem, plan); }))
    return problem;
  routing::ProblemData data = problem.data();
  for (routing::VehicleType& type : data.fleet) {
    if (!lapses_by_default(type)) continue;
    for (routing::Break& rest : type.breaks) rest.lapses = rest.lapses && !rest.is_lapse_assumed;
  }
  return routing::Problem(std::move(data));
}

routing::Problem problem_for_given_plans(const routing::Problem& problem, const ServiceModel& model,
                                         std::span<routing::Plan> plans) {
  return with_breaks_owed_by(plans, with_drivers_that_matter(problem, model, plans));
}

std::optional<std::string> note_on_waits_for_breaks(const Result& result) {
  for (std::size_t rank = 1; rank <= result.plans.size(); ++rank) {
    const PlanFigures& plan = result.plans[rank - 1];
    std::size_t routes = 0;
    double in_all = 0;
    for (std::size_t i = 0; i < plan.routes.size(); ++i) {
      const double time = time_kept_out(result.problem.fleet()[plan.plan.routes[i].vehicle_type],
                                        plan.routes[i].with_mean_times);
      routes += time > 0 ? 1 : 0;
      in_all += time;
    }
    if (routes == 0) continue;
    return fmt::format(
        "A plan that was given places no breaks, so every break is taken. That keeps {} of plan {} "
        "out for {} longer{}. To let vehicles that are home before a break opens go without it, "
        "give the fleet a column compulsory_breaks with \"no\".",
        counted(routes, "route"), rank, length_of_time(in_all, result.problem.data().time_unit),
        routes == 1 ? "" : " in all");
  }
  return std::nullopt;
}

}  // namespace routesim::models
