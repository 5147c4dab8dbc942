#include "models/advice/promise.hpp"

#include <algorithm>
#include <cmath>

#include "models/uncertainty/typical.hpp"
#include "routing/problem/windows.hpp"

namespace routesim::models {

std::optional<routing::Window> promise_of(const routing::Problem& problem, const PlanFigures& plan,
                                          std::size_t route, std::size_t position) {
  constexpr double kStepMinutes = 5;
  if (!makes_promises(plan, route)) return std::nullopt;
  if (const auto& kept = plan.routes[route].stops[position].kept_promise) return kept;
  const auto& windows = problem.stops()[plan.plan.routes[route].stops[position]].windows;
  const sim::Quantiles& arrival = plan.routes[route].stops[position].arrival_quantiles;
  if (routing::exceeds(arrival.p95, routing::last_close(windows))) return std::nullopt;
  const routing::Window within = routing::window_at(windows, arrival.p5);
  if (routing::exceeds(arrival.p95, within.close)) return std::nullopt;

  const double minute = 60 / seconds_in(likely_unit_of(problem));
  const double step = kStepMinutes * minute;
  const double width = kNarrowestPromiseMinutes * minute;
  double open = step * std::floor(std::max(arrival.p5, within.open) / step);
  double close = step * (std::floor(std::max(arrival.p95, within.open) / step) + 1);
  // Most of what is added goes after it, since vehicles are more often late than early.
  open =
      std::max({open - step * std::floor(std::max(0.0, width - (close - open)) / 3 / step + 1e-9),
                within.open, 0.0});
  close = std::min(std::max(close, open + width), within.close);
  return routing::Window{std::max(std::min(open, close - width), std::max(within.open, 0.0)),
                         close};
}

}  // namespace routesim::models
