#include "routing/problem/timing.hpp"

#include <algorithm>

#include "routing/problem/breaks.hpp"
#include "routing/problem/calls.hpp"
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

bool has_timed_breaks(const VehicleType& type) {
  return std::ranges::any_of(type.breaks, [](const Break& rest) { return !rest.windows.empty(); });
}

/// The gates point into the calls.
std::vector<Gate> gates_of(const Problem& problem, const Route& route,
                           const std::vector<Call>& calls) {
  std::vector<Gate> gates;
  double offset = 0;
  for (const Call& call : calls) {
    offset += call.travel;
    gates.push_back({offset, call.windows.empty() ? Window() : call.windows.front(),
                     call.windows.size() > 1 ? &call.windows : nullptr});
    offset += call.fixed + (call.is_customer() ? call.service_factor *
                                                     problem.stops()[route.stops[call.slot]].service
                                               : 0);
  }
  gates.back().window = problem.fleet()[route.vehicle_type].shift;
  return gates;
}

/// With its breaks placed, if they are not yet, as for a free choice of departure.
std::vector<Call> calls_leaving_freely(const Problem& problem, Route route) {
  require_of_problem(problem, route);
  if (route.breaks.empty())
    route.breaks = place_breaks(problem, route, problem.fleet()[route.vehicle_type].shift);
  return calls_of(problem, route);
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

bool watches_the_clock(const Problem& problem) {
  return problem.has_windows() ||
         std::ranges::any_of(problem.stops(), [](const Stop& stop) { return stop.release > 0; }) ||
         std::ranges::any_of(problem.fleet(), has_timed_breaks);
}

bool has_windows(const Problem& problem, const Route& route) {
  const auto is_timed = [&](StopIndex stop) {
    return !problem.stops()[stop].windows.empty() || problem.stops()[stop].release > 0;
  };
  return std::ranges::any_of(route.stops, is_timed) ||
         (!route.stops.empty() && has_timed_breaks(problem.fleet()[route.vehicle_type]));
}

double least_waiting_departure(const Problem& problem, const Route& route) {
  const std::vector<Call> calls = calls_leaving_freely(problem, route);
  std::vector<Gate> gates = gates_of(problem, route, calls);
  return std::max(earliest_departure(problem, route),
                  time_gates(gates, problem.fleet()[route.vehicle_type].shift).earliest);
}

DepartureRange departure_range(const Problem& problem, const Route& route) {
  const std::vector<Call> calls = calls_leaving_freely(problem, route);
  std::vector<Gate> gates = gates_of(problem, route, calls);
  DepartureRange range{-kUnlimited, -kUnlimited, kUnlimited};
  for (std::size_t i = 0; i < gates.size(); ++i) {
    range.first_opening = std::max(range.first_opening, gates[i].opening());
    if (calls[i].is_customer()) break;
  }
  for (Gate& gate : gates) {
    if (gate.choices != nullptr) gate.window = gate.choices->back();
    range.last_opening = std::max(range.last_opening, gate.opening());
    range.latest = std::min(range.latest, gate.closing());
  }
  return range;
}

}  // namespace routesim::routing
