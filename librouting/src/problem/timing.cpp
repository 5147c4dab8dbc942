#include "routing/problem/timing.hpp"

#include <algorithm>

#include "routing/problem/limits.hpp"

namespace routesim::routing {
namespace {

TimeSegment joined(std::span<const Gate> gates, Window departures) {
  // Without warp there is a short cut, whose steps do not wait for each other.
  double start = departures.open;
  double latest = departures.close;
  bool is_late = false;
  for (const Gate& gate : gates) {
    is_late = is_late || start > gate.closing();
    start = std::max(start, gate.opening());
    latest = std::min(latest, gate.closing());
  }
  if (!is_late)
    return {gates.back().offset + std::max(0.0, start - latest), 0, std::min(start, latest),
            latest};

  TimeSegment whole{.earliest = departures.open, .latest = departures.close};
  double offset = 0;
  for (const Gate& gate : gates) {
    whole = whole.then(gate.offset - offset, {0, 0, gate.window.open, gate.window.close});
    offset = gate.offset;
  }
  return whole;
}

/// Gives each gate the window that a vehicle leaving then would wait for.
void choose_windows(std::span<Gate> gates, double departure) {
  for (Gate& gate : gates) {
    if (gate.choices != nullptr) {
      const auto is_ahead = [&](const Window& window) {
        return departure + gate.offset <= window.close * (1 + 1e-13);
      };
      gate.window = *std::find_if(gate.choices->begin(), gate.choices->end() - 1, is_ahead);
    }
    departure = std::min(std::max(departure, gate.opening()), gate.closing());
  }
}

std::vector<Gate> gates_of(const Problem& problem, const Route& route) {
  const VehicleType& type = problem.fleet().at(route.vehicle_type);
  const Schedule day = schedule(problem, {route.vehicle_type, route.stops, type.shift.open});
  std::vector<Gate> gates;
  double offset = 0;
  for (const Visit& visit : day.visits) {
    const std::vector<Window>& windows = problem.stops()[visit.stop].windows;
    offset += visit.travel;
    gates.push_back({offset, windows.empty() ? Window() : windows.front(),
                     windows.size() > 1 ? &windows : nullptr});
    offset += visit.setup + visit.service;
  }
  gates.push_back({offset + day.return_travel, type.shift});
  return gates;
}

}  // namespace

// Leaving later saves waiting until some window closes. If its stop has another, leaving later
// still may save more.
TimeSegment time_gates(std::span<Gate> gates, Window departures) {
  if (std::ranges::none_of(gates, &Gate::choices)) return joined(gates, departures);
  choose_windows(gates, departures.open);
  TimeSegment best = joined(gates, departures);
  double best_choice = departures.open;
  for (TimeSegment last = best; last.real_warp() == 0 && last.duration > gates.back().offset;) {
    const Gate& tightest = *std::ranges::min_element(gates, {}, &Gate::closing);
    const double departure = tightest.closing() + 1e-9 * (1 + tightest.window.close);
    if (tightest.choices == nullptr || tightest.window == tightest.choices->back() ||
        departure > departures.close)
      break;
    choose_windows(gates, departure);
    last = joined(gates, {departure, departures.close});
    if (last.real_warp() > 0 || !exceeds(best.duration, last.duration)) continue;
    best = last;
    best_choice = departure;
  }
  choose_windows(gates, best_choice);
  return best;
}

bool has_windows(const Problem& problem, const Route& route) {
  return std::ranges::any_of(
      route.stops, [&](StopIndex stop) { return !problem.stops()[stop].windows.empty(); });
}

double least_waiting_departure(const Problem& problem, const Route& route) {
  const Window shift = problem.fleet().at(route.vehicle_type).shift;
  std::vector<Gate> gates = gates_of(problem, route);
  return std::max(shift.open, time_gates(gates, shift).earliest);
}

DepartureRange departure_range(const Problem& problem, const Route& route) {
  std::vector<Gate> gates = gates_of(problem, route);
  DepartureRange range{gates.front().opening(), -kUnlimited, kUnlimited};
  for (Gate& gate : gates) {
    if (gate.choices != nullptr) gate.window = gate.choices->back();
    range.last_opening = std::max(range.last_opening, gate.opening());
    range.latest = std::min(range.latest, gate.closing());
  }
  return range;
}

}  // namespace routesim::routing
