#include "evaluation/binding_windows.hpp"

#include <algorithm>
#include <cmath>

#include <tbb/parallel_for_each.h>

#include "sim/distributions/turning_point.hpp"

namespace routesim::models {
namespace {

using routing::kUnlimited;

double slack_at(const routing::Problem& problem, const routing::Visit& visit) {
  const std::vector<routing::Window>& windows = problem.stops()[visit.stop].windows;
  return windows.empty() ? kUnlimited : windows.back().close - visit.arrival;
}

/// The window that is missed most often, if that is more often than the limit or no limit would do.
/// Where nothing is at risk, the least slack decides.
std::optional<BindingWindow> binding_window(const routing::Problem& problem,
                                            const RouteScore& score, const RouteFigures& route,
                                            bool is_beyond_any_limit) {
  constexpr Probability kNoRisk{1e-9};
  const routing::Schedule& day = route.with_mean_times;
  const auto slack = [&](const routing::Visit& visit) { return slack_at(problem, visit); };
  if (day.visits.empty()) return std::nullopt;
  const auto is_riskier = [&](double late) {
    return late > std::max(score.weakest_stop_late, kNoRisk).value;
  };
  if (std::ranges::any_of(score.late_breaks, is_riskier)) return std::nullopt;
  if (std::max(score.weakest_stop_late, score.over_limit) <= kNoRisk) {
    const routing::Visit& tightest = *std::ranges::min_element(day.visits, {}, slack);
    if (slack(tightest) >= day.limit - day.duration) return std::nullopt;
    return BindingWindow{tightest.stop, slack(tightest)};
  }
  if (score.weakest_stop_late <= (is_beyond_any_limit ? kNoRisk : score.over_limit))
    return std::nullopt;
  const routing::Visit& weakest = day.visits[score.weakest_stop];
  return BindingWindow{weakest.stop, slack(weakest)};
}

void find_extension(const StochasticProblem& stochastic, const routing::Route& route,
                    const Target& own, BindingWindow& window) {
  const routing::Schedule day = routing::schedule(stochastic.problem, route);
  const auto margin = [&](double extension) {
    std::vector<double> extensions;
    extensions.reserve(route.stops.size());
    for (const routing::StopIndex stop : route.stops)
      extensions.push_back(window.extends_all || stop == window.stop ? extension : 0);
    extensions.resize(routing::slot_count(stochastic.problem, route),
                      window.extends_all ? extension : 0);
    const double limit = day.limit + (window.extends_all ? extension : 0);
    PlanScore score{
        .routes = {
            ExactRoute(stochastic, route, limit, extensions).score(limit, Wanted::kChances)}};
    score.doubt = score.routes.front().doubt;
    return score.margin(own);
  };
  window.extends_all = margin(kUnlimited) < 0;
  const double step = std::max({spread_of(stochastic, day), -window.slack, 1e-3 * day.duration});
  window.extension_needed = sim::turning_point(margin, {0, step, 0, 1e6 * step, 1e-4 * step});
}

}  // namespace

void find_binding_windows(const StochasticProblem& stochastic, const PlanScore& score,
                          const Target& target, std::size_t most_relieved, PlanFigures& figures) {
  const Target own{0, figures.route_goal, target.stop_reliability};
  std::vector<std::size_t> short_routes;
  for (std::size_t i = 0; i < figures.routes.size(); ++i) {
    RouteFigures& route = figures.routes[i];
    const PlanScore alone{.routes = {score.routes[i]}};
    const bool is_beyond_any_limit = (figures.route_goal > 0 && !route.limit_needed) ||
                                     !alone.meets({0, 0, own.stop_reliability});
    route.binding_window =
        binding_window(stochastic.problem, score.routes[i], route, is_beyond_any_limit);
    if (route.binding_window && route.with_mean_times.drivable && !alone.meets(own))
      short_routes.push_back(i);
  }
  if (score.meets(target)) return;
  std::ranges::stable_sort(short_routes, std::greater(),
                           [&](std::size_t i) { return figures.routes[i].risk_share; });
  short_routes.resize(std::min(short_routes.size(), most_relieved));
  tbb::parallel_for_each(short_routes, [&](std::size_t i) {
    if (auto& window = figures.routes[i].binding_window)
      find_extension(stochastic, figures.plan.routes[i], own, *window);
  });
}

}  // namespace routesim::models
