#include "advice/binding_windows.hpp"

#include <algorithm>
#include <cmath>

#include <tbb/parallel_for_each.h>

#include "models/uncertainty/clock_moments.hpp"
#include "routing/course/one_day.hpp"
#include "sim/distributions/turning_point.hpp"

namespace routesim::models {
namespace {

using routing::kUnlimited;

/// A customer's or a break's window.
struct Binding {
  std::size_t slot = 0;
  double slack = 0;
  std::optional<double> extension_needed;
  bool extends_all = false;
};

/// The window that is missed most often, if that is more often than the limit or no limit would do.
/// Where nothing is at risk, the least slack decides.
std::optional<Binding> binding_of(const routing::Course& course, const RouteScore& score,
                                  bool is_beyond_any_limit) {
  constexpr double kNoRisk = 1e-9;
  if (course.customers == 0) return std::nullopt;
  routing::OneDay day;
  day.follow(course);
  std::vector<double> slacks(course.slots(), kUnlimited);
  for (const routing::Step& step : course.steps) {
    if (step.has_slot())
      slacks[step.slot] = step.deadline() - day.passages()[course.index_of(step)].arrival;
  }

  for (const routing::Rest& rest : day.rests())
    slacks[course.loose[rest.index].slot] = course.loose[rest.index].deadline() - rest.start;

  std::size_t slot = score.most_missed;
  double late = score.most_missed_late.value;
  for (std::size_t i = 0; i < score.late_breaks.size(); ++i) {
    if (score.late_breaks[i] > late)
      std::tie(slot, late) = std::pair(course.customers + i, score.late_breaks[i]);
  }
  if (std::max(late, score.over_limit.value) <= kNoRisk) {
    slot = std::ranges::min_element(slacks) - slacks.begin();
    if (slacks[slot] >= course.limit() - day.duration()) return std::nullopt;
  } else if (late <= (is_beyond_any_limit ? kNoRisk : score.over_limit.value)) {
    return std::nullopt;
  }
  if (slacks[slot] == kUnlimited) return std::nullopt;
  return Binding{slot, slacks[slot]};
}

void find_extension(const StochasticProblem& stochastic, const routing::Route& route,
                    const Target& own, Deadline deadline, Binding& binding) {
  const routing::Course course = routing::course_of(stochastic.problem, route);
  const auto margin = [&](double extension) {
    if (deadline.has_passed()) return 0.0;
    routing::Course relieved = course;
    for (std::vector<routing::Step>* steps : {&relieved.steps, &relieved.loose}) {
      for (routing::Step& step : *steps) {
        if (step.has_slot() && (binding.extends_all || step.slot == binding.slot))
          relieved.postpone(step, extension);
      }
    }
    const double limit = course.limit() + (binding.extends_all ? extension : 0);
    PlanScore score{
        .routes = {ExactRoute(stochastic, route, std::move(relieved), limit, Effort::kRough)
                       .score(Wanted::kChances)}};
    score.doubt = score.routes.front().doubt;
    return score.margin(own);
  };
  binding.extends_all = margin(kUnlimited) < 0;
  const double step = std::max({deviation_of(course, stochastic.day.spreads()), -binding.slack,
                                1e-3 * routing::OneDay().follow(course).duration()});
  if (margin(kUnlimited) >= 0)
    binding.extension_needed = sim::turning_point(margin, {0, step, 0, 1e6 * step, 1e-4 * step});
  if (deadline.has_passed()) binding = {binding.slot, binding.slack};
}

void record(const Binding& binding, const routing::Route& route, RouteFigures& figures) {
  const auto [slot, slack, extension, extends_all] = binding;
  if (slot < route.stops.size()) {
    figures.binding_window = {route.stops[slot], slack, extension, extends_all};
  } else {
    figures.binding_break = {slot - route.stops.size(), slack, extension, extends_all};
  }
}

}  // namespace

void find_binding_windows(const StochasticProblem& stochastic, const PlanScore& score,
                          const Target& target, std::size_t most_relieved, PlanFigures& figures,
                          Deadline deadline) {
  const Target own{0, figures.route_goal, target.stop_reliability};
  // A later close would not move what a stop's own terms count from, so those get no extension.
  std::vector<std::size_t> short_routes;
  std::vector<std::optional<Binding>> bindings;
  for (std::size_t i = 0; i < figures.routes.size(); ++i) {
    const RouteFigures& route = figures.routes[i];
    const PlanScore alone{.routes = {score.routes[i]}};
    const bool is_beyond_any_limit = (figures.route_goal > 0 && !route.limit_needed) ||
                                     !alone.meets({0, 0, own.stop_reliability});
    bindings.push_back(binding_of(routing::course_of(stochastic.problem, figures.plan.routes[i]),
                                  score.routes[i], is_beyond_any_limit));
    if (bindings.back() && !score.meets(target) && route.with_mean_times.drivable &&
        !alone.meets(own) &&
        !has_late_terms(routing::course_of(stochastic.problem, figures.plan.routes[i]).needs))
      short_routes.push_back(i);
  }

  std::ranges::stable_sort(short_routes, std::greater(),
                           [&](std::size_t i) { return figures.routes[i].risk_share; });
  short_routes.resize(std::min(short_routes.size(), most_relieved));
  tbb::parallel_for_each(short_routes, [&](std::size_t i) {
    find_extension(stochastic, figures.plan.routes[i], own, deadline, *bindings[i]);
  });
  for (std::size_t i = 0; i < bindings.size(); ++i) {
    if (bindings[i]) record(*bindings[i], figures.plan.routes[i], figures.routes[i]);
  }
}

}  // namespace routesim::models
