// Each function gives one thing that a planner could do, or nothing if it does not apply.
#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/advice/choices.hpp"
#include "models/advice/lever_ranking.hpp"
#include "models/exact/target.hpp"
#include "models/wording/conclusion.hpp"
#include "routing/problem/calendar.hpp"
#include "routing/problem/labels.hpp"
#include "routing/problem/rules.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"
#include "wording/answer.hpp"
#include "wording/sturdiness_sentences.hpp"

namespace routesim::models {
namespace {

using routing::route_in_words;
using routing::stop_in_words;

constexpr std::size_t kMostActions = 3;
constexpr double kRiskWorthActingOn = 0.01;

std::string mend_a_constraint(const Subject& subject) {
  const std::vector<std::string>& faults = subject.plan.violations;
  if (faults.empty()) return "";
  return fmt::format("Mend this{}: {}.",
                     faults.size() > 1 ? fmt::format(", and {} more", faults.size() - 1) : "",
                     faults.front());
}

std::string serve_those_left_out(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  const std::vector<routing::StopIndex> left =
      routing::left_out_of(result.problem, plan.plan).others;
  if (left.empty() || !plan.violations.empty()) return "";
  return fmt::format("Find another way to serve {}{}.", stop_in_words(result.problem, left.front()),
                     left.size() > 1 ? fmt::format(" and {} more", left.size() - 1) : "");
}

std::string print_sheets_again(const Subject& subject) {
  constexpr std::size_t kMostNamed = 3;
  const auto& [result, plan, rank] = subject;
  if (rank != 1U || !result.changes) return "";
  std::vector<std::string> routes;
  for (const RouteChange& change : result.changes->routes) {
    if (change.after) routes.push_back(route_in_words(result.problem, plan.plan, *change.after));
  }
  if (routes.size() > kMostNamed) routes = {counted(routes.size(), "route")};
  return routes.empty() ? ""
                        : fmt::format("Print the sheet{} again for {}.",
                                      result.changes->routes.size() > 1 ? "s" : "",
                                      fmt::join(routes, " and "));
}

std::string tell_of_new_promises(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  if (rank != 1U || !result.changes || result.changes->promises.empty()) return "";
  const std::vector<PromiseChange>& changed = result.changes->promises;
  return fmt::format("Tell {}{} that the promised window has changed.",
                     stop_in_words(result.problem, changed.front().stop),
                     changed.size() > 1 ? fmt::format(" and {} more", changed.size() - 1) : "");
}

std::string say_what_varies(const Subject& subject) {
  return subject.result.model.is_fixed() && !subject.plan.routes.empty()
             ? "Say how much the day varies, with `cv`, a model or `typical`. Until then every day "
               "is the same."
             : "";
}

std::string allow_more_time(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  const auto route = std::ranges::max_element(plan.routes, {}, &RouteFigures::risk_share);
  if (route == plan.routes.end() || route->risk_share == 0 ||
      !needs_longer_limit(*route, plan, result.target))
    return "";
  return fmt::format(
      "Allow {} another {}: it runs late on {}.",
      route_in_words(result.problem, plan.plan, route - plan.routes.begin()),
      length_of_time_up(route->limit_needed.value_or(0) - route->with_mean_times.limit,
                        result.problem.data().time_unit),
      how_often(1 - chance_of(*route)));
}

std::string ask_for_a_later_close(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  const auto risk_if_it_helps = [](const RouteFigures& route) {
    const BindingWindow window = route.binding_window.value_or(BindingWindow());
    return window.extension_needed > 0 && !window.extends_all ? route.risk_share : 0;
  };
  const auto route = std::ranges::max_element(plan.routes, {}, risk_if_it_helps);
  if (route == plan.routes.end() || risk_if_it_helps(*route) == 0) return "";
  const BindingWindow window = route->binding_window.value_or(BindingWindow());
  return fmt::format(
      "Ask {} to stay open {} longer: that window holds back {}.",
      stop_in_words(result.problem, window.stop),
      length_of_time_up(window.extension_needed.value_or(0), result.problem.data().time_unit),
      route_in_words(result.problem, plan.plan, route - plan.routes.begin()));
}

std::string plan_afresh(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  const bool falls_short = result.target.is_set() ? !plan.meets_target
                                                  : !leads_with_drops(result) &&
                                                        chance_of(plan) < kUsualTarget.reliability;
  return falls_short && !is_solved(result) && !result.model.is_fixed()
             ? "Plan afresh: solve looks for the cheapest plan that meets a target."
             : "";
}

std::string allow_for_what_is_left_out(const Subject& subject) {
  constexpr double kLeastGrowth = 1.5;
  const auto& [result, plan, rank] = subject;
  if (!plan.sturdiness) return "";
  const bool by_drops = leads_with_drops(result);
  const auto harm = [&](const Stress& stress) {
    if (stress.name == "all") return 0.0;
    return by_drops ? stress.late_customers.mean : 1 - stress.on_time.probability;
  };
  const Stress& worst = *std::ranges::max_element(plan.sturdiness->stresses, {}, harm);
  const double now = by_drops ? late_drops_of(plan) : 1 - chance_of(plan);
  if (harm(worst) < kLeastGrowth * now + kRiskWorthActingOn) return "";
  return fmt::format("Check the model: if {}, {}. `{}` plans for that.", supposition_of(worst),
                     by_drops ? fmt::format("there would be {:.2g} late drops a day", harm(worst))
                              : fmt::format("every route would be on time on only {} of days",
                                            plain_percent(worst.on_time.probability)),
                     worst.options.begin()->first);
}

std::string take_a_more_punctual_plan(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  const PlanFigures* fewest = &plan;
  for (const PlanFigures& other : result.plans) {
    if (other.meets_target && other.left_out == plan.left_out && cost_of(other) > cost_of(plan) &&
        cost_of(other) <= kMostCostForSafety * cost_of(plan) &&
        late_drops_of(other) < late_drops_of(*fewest))
      fewest = &other;
  }
  if (!rank || routing::has_late_prices(result.problem) ||
      !has_clearly_fewer(late_drops_of(*fewest), late_drops_of(plan)))
    return "";
  return fmt::format(
      "Consider plan {}: it has {} fewer late drops, for {} more.",
      fewest - result.plans.data() + 1,
      percent(1 - late_drops_of(*fewest) / late_drops_of(plan), 0),
      plain_money(result.problem, std::max(0.0, fewest->cost.mean - plan.cost.mean)));
}

std::string watch_the_weakest_stop(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  const auto late = [](const RouteFigures& route) {
    return route.weakest_stop ? 1 - route.weakest_stop->on_time.probability : 0;
  };
  const auto route = std::ranges::max_element(plan.routes, {}, late);
  if (route == plan.routes.end() || late(*route) < kRiskWorthActingOn) return "";
  return fmt::format(
      "Warn {}, the customer most at risk: late on {}.",
      stop_in_words(result.problem, route->weakest_stop.value_or(WeakestStop()).stop),
      how_often(late(*route)));
}

std::string move_a_late_break(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  double worst = 3 * kRiskWorthActingOn;
  std::string text;
  for (std::size_t route = 0; route < plan.routes.size(); ++route) {
    const routing::VehicleType& type = result.problem.fleet()[plan.plan.routes[route].vehicle_type];
    for (std::size_t i = 0; i < plan.routes[route].late_breaks.size(); ++i) {
      const double late = plan.routes[route].late_breaks[i].probability;
      if (late <= worst || type.breaks[i].windows.empty()) continue;
      worst = late;
      text = fmt::format(
          "Look at the break of {}: it starts after {} on {}.",
          route_in_words(result.problem, plan.plan, route),
          time_of_day(type.breaks[i].windows.back().close, routing::dial_of(result.problem)),
          how_often(late));
    }
  }
  return text;
}

std::string steady_a_stop(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  if (!plan.levers || plan.levers->stops.empty()) return "";
  const StopLevers& best =
      plan.levers->stops[by_cost_of_variance(plan.levers->stops, result).front()];
  const auto stop = result.problem.find_stop(best.name);
  if (!stop || gain_from(best.without_variance, result) < kRiskWorthActingOn / 10) return "";
  return fmt::format("Make the visits to {} steadier: no stop's variance causes more lateness.",
                     stop_in_words(result.problem, *stop));
}

std::string watch_the_riskiest_route(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  const auto route = std::ranges::max_element(plan.routes, {}, &RouteFigures::risk_share);
  if (plan.routes.size() < 2 || 1 - chance_of(*route) < kRiskWorthActingOn ||
      !allow_more_time(subject).empty())
    return "";
  return fmt::format("Watch {}, the route most at risk: late on {}.",
                     route_in_words(result.problem, plan.plan, route - plan.routes.begin()),
                     how_often(1 - chance_of(*route)));
}

}  // namespace

std::vector<Sentence> actions_for(const Subject& subject) {
  using Advise = std::string (*)(const Subject&);
  constexpr auto kByUrgency = std::to_array<std::pair<std::string_view, Advise>>({
      {"violation", mend_a_constraint},
      {"left_out", serve_those_left_out},
      {"sheets", print_sheets_again},
      {"promises", tell_of_new_promises},
      {"fixed_times", say_what_varies},
      {"plan_afresh", plan_afresh},
      {"limit_needed", allow_more_time},
      {"binding_window", ask_for_a_later_close},
      {"levers", steady_a_stop},
      {"sturdiness", allow_for_what_is_left_out},
      {"other_plan", take_a_more_punctual_plan},
      {"late_break", move_a_late_break},
      {"weakest_stop", watch_the_weakest_stop},
      {"riskiest_route", watch_the_riskiest_route},
  });
  std::vector<Sentence> actions;
  for (const auto& [topic, advise] : kByUrgency) {
    if (std::string text = advise(subject); !text.empty() && actions.size() < kMostActions)
      actions.push_back({std::string(topic), std::move(text)});
  }
  return actions;
}

}  // namespace routesim::models
