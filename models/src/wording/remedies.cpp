#include "wording/remedies.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "advice/headroom.hpp"
#include "models/exact/target.hpp"
#include "models/wording/chance_wording.hpp"
#include "models/wording/conclusion.hpp"
#include "routing/problem/labels.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

/// Rounded to the safe side: a rise down, and a fall up.
std::string words_for_change(double factor) {
  const int decimals = std::abs(factor - 1) < 0.05 ? 1 : 0;
  const double per_unit = decimals == 1 ? 1000 : 100;
  return fmt::format("{} by {:.{}f}%", factor >= 1 ? "grew" : "fell",
                     100 * std::abs(std::floor(per_unit * (factor - 1))) / per_unit, decimals);
}

/// Rounded down, with two digits of the risk.
double shown_goal(const PlanFigures& plan) {
  const double per_unit = std::pow(10, 1 - std::floor(std::log10(1 - plan.route_goal + 1e-15)));
  return std::floor(plan.route_goal * per_unit + 1e-6) / per_unit;
}

/// All that has to move for a route whose one window is not enough.
std::string every_deadline_of(const routing::Problem& problem, const routing::Route& route,
                              const routing::Schedule& day) {
  const auto closes = [](const std::vector<routing::Window>& windows) {
    return !windows.empty() && !std::isinf(windows.back().close);
  };
  std::vector<std::string> parts;
  if (std::ranges::any_of(route.stops, closes,
                          [&](routing::StopIndex stop) { return problem.stops()[stop].windows; }))
    parts.emplace_back("all its windows");
  const auto breaks = std::ranges::count_if(problem.fleet()[route.vehicle_type].breaks, closes,
                                            &routing::Break::windows);
  if (breaks > 0) parts.emplace_back(breaks == 1 ? "its break's window" : "its breaks' windows");
  if (!std::isinf(day.limit)) parts.emplace_back("its limit");
  const std::string last = parts.back();
  parts.pop_back();
  return fmt::format("{}{}{} {}", fmt::join(parts, ", "), parts.empty() ? "" : " and ", last,
                     std::isinf(day.limit) ? "closed" : "ended");
}

}  // namespace

std::string tell_headroom(const Subject& subject) {
  constexpr double kLeastRoom = 1.001;
  if (!subject.plan.headroom) return "";
  auto [target, mean_scale, cv_scale] = *subject.plan.headroom;
  // Where no target was given, nothing else says what the chance is of.
  const std::string aim = subject.result.target.is_set()
                              ? words_for(target)
                              : fmt::format("{} of days on time", words_for(target));
  if (mean_scale >= 1 && mean_scale < kLeastRoom) {
    return fmt::format("It keeps {}, with less than 0.1% of room for service times to grow.", aim);
  }
  if (cv_scale >= 1 && cv_scale < kLeastRoom) cv_scale.reset();
  if (!mean_scale && !cv_scale) return "";
  const bool has_room = mean_scale >= 1 || cv_scale >= 1;
  std::string ways = mean_scale
                         ? "every service time " + words_for_change(*mean_scale)
                         : "the CV of service times " + words_for_change(cv_scale.value_or(1));
  if (mean_scale && cv_scale) ways += ", or if only their CV " + words_for_change(*cv_scale);
  const bool was_tried_in_vain = !cv_scale && !has_room && can_narrow(subject.result.model);
  return fmt::format(
      "It would {} {} if {}.{}", has_room ? "still keep" : "reach", aim, ways,
      was_tried_in_vain ? " Even a fall of 95% in their CV alone would not do." : "");
}

std::string tell_riskiest_route(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  if (plan.routes.size() < 2 || chance_of(plan) == 1) return "";
  const auto route = std::ranges::max_element(plan.routes, {}, &RouteFigures::risk_share);
  if (route->risk_share == 0) return "";
  const auto unit = result.problem.data().time_unit;
  const std::string remedy = needs_longer_limit(*route, plan, result.target)
                                 ? fmt::format("; it needs a limit of {}, not {}",
                                               length_of_time_up(*route->limit_needed, unit),
                                               length_of_time(route->with_mean_times.limit, unit))
                                 : "";
  return fmt::format(
      "{} carries the most risk, {} of it{}.",
      capitalised(routing::route_in_words(result.problem, plan.plan, route - plan.routes.begin())),
      percent(route->risk_share, 0), remedy);
}

std::string tell_limit_needed(const Subject& subject) {
  const Target& target = aim_of(subject.result.target);
  const auto needs_more = [&](const RouteFigures& route) {
    return needs_longer_limit(route, subject.plan, target);
  };
  if (std::ranges::none_of(subject.plan.routes, needs_more)) return "";
  const bool all_can = std::ranges::all_of(subject.plan.routes, [](const RouteFigures& route) {
    return route.limit_needed.has_value();
  });
  return fmt::format("At the limit needed a route is on time on at least {} of days{}.",
                     words_for({shown_goal(subject.plan)}),
                     all_can ? "; if every route had that limit or more, the plan would reach " +
                                   words_for({target.reliability, target.route_reliability})
                             : "; for some routes no limit is enough");
}

std::string tell_binding_window(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  const auto binding_of = [](const RouteFigures& route) {
    const BindingWindow window = route.binding_window.value_or(BindingWindow());
    return route.binding_break.value_or(
        BindingBreak{0, window.slack, window.extension_needed, window.extends_all});
  };
  const auto risk_if_relieved = [&](const RouteFigures& route) {
    return binding_of(route).extension_needed ? route.risk_share : -1;
  };
  const auto figures = std::ranges::max_element(plan.routes, {}, risk_if_relieved);
  if (figures == plan.routes.end() || risk_if_relieved(*figures) < 0) return "";
  const std::size_t index = figures - plan.routes.begin();
  const routing::Route& route = plan.plan.routes[index];
  const auto [rest, slack, extension, extends_all] = binding_of(*figures);
  const auto unit = result.problem.data().time_unit;
  return fmt::format(
      "{} is held back by the window of {}, where its slack is {}. It would reach {} if {} "
      "{} later.",
      capitalised(routing::route_in_words(result.problem, plan.plan, index)),
      figures->binding_window
          ? routing::stop_in_words(result.problem, figures->binding_window->stop)
          : "its break " + quoted(result.problem.fleet()[route.vehicle_type].breaks[rest].id),
      length_of_time(slack, unit), words_for({shown_goal(plan), 0, result.target.stop_reliability}),
      extends_all ? every_deadline_of(result.problem, route, figures->with_mean_times)
                  : "that window closed",
      length_of_time_up(extension.value_or(0), unit));
}

}  // namespace routesim::models
