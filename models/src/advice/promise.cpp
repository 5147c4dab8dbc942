#include "models/advice/promise.hpp"

#include <algorithm>
#include <cmath>

#include "routing/problem/windows.hpp"

namespace routesim::models {

std::optional<routing::Window> promise_of(const routing::Problem& problem, const PlanFigures& plan,
                                          std::size_t route, std::size_t position) {
  const std::vector<StopFigures>& stops = plan.routes[route].stops;
  if (stops.empty() || plan.on_time_with_windows) return std::nullopt;
  const auto& windows = problem.stops()[plan.plan.routes[route].stops[position]].windows;
  // The window in which work begins; after the last it begins at once.
  const auto window_at = [&](double arrival) {
    return routing::exceeds(arrival, routing::last_close(windows))
               ? routing::Window()
               : routing::window_at(windows, arrival);
  };
  const sim::Quantiles& arrival = stops[position].arrival_quantiles;
  const routing::Window early = window_at(arrival.p5);
  const routing::Window late = window_at(arrival.p95);
  const routing::Window starts = {std::max(arrival.p5, early.open),
                                  std::max(arrival.p95, late.open)};
  const auto unit = problem.data().time_unit;
  if (!unit) return starts;
  const double step = 300 / seconds_in(*unit);
  const double close = std::min(step * (std::floor(starts.close / step) + 1), late.close);
  return routing::Window{
      std::max(std::min(step * std::floor(starts.open / step), close - step), early.open), close};
}

}  // namespace routesim::models
