#include "routing/problem/breaks.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "routing/problem/calls.hpp"
#include "routing/problem/cargo.hpp"
#include "routing/problem/limits.hpp"

namespace routesim::routing {
namespace {

Window window_at(const std::vector<Window>& windows, double clock) {
  if (windows.empty()) return {};
  return *std::find_if(windows.begin(), windows.end() - 1,
                       [&](const Window& window) { return clock <= window.close * (1 + 1e-13); });
}

Window window_at(const Stint& leg, double clock) {
  return leg.choices == nullptr ? leg.window : window_at(*leg.choices, clock);
}

bool forbids(const Stint& leg, std::size_t rest) { return ((leg.too_heavy >> rest) & 1U) != 0; }

/// Waits for a window or is taken back to it, and stays. Returns the warp.
double stay_within(double& clock, Window window, double stay) {
  const double warp = clock > window.close * (1 + 1e-13) ? clock - window.close : 0;
  clock = std::max(clock - warp, window.open) + stay;
  return warp;
}

Window on_leg(Window window, const Stint& leg) { return {window.open - leg.travel, window.close}; }

using Runs = std::array<TimeSegment, 2>;

Runs stay_of(Window window, double stay, double margin) {
  return {{{stay, 0, window.open, window.close},
           {stay, 0, window.open, std::max(window.open, window.close - margin)}}};
}

Runs joined(const Runs& first, double trip, const Runs& second) {
  return {first[0].then(trip, second[0]), first[1].then(trip, second[1])};
}

/// Compares as a tuple would, but takes figures that differ by rounding alone as equal.
bool stands_better(const std::array<double, 5>& one, const std::array<double, 5>& other) {
  for (std::size_t i = 0; i < one.size(); ++i) {
    if (std::abs(one[i] - other[i]) > 1e-10 * (1 + std::abs(one[3]))) return one[i] < other[i];
  }
  return false;
}

}  // namespace

std::span<const PlacedBreak> BreakPlacer::place(std::span<Stint> legs,
                                                std::span<const Break> breaks, Window departures) {
  keep_windows(legs, breaks, departures.open);
  for (std::size_t left = breaks.size(); left > 0; --left)
    improve(left - 1, legs, breaks, departures);
  for (std::size_t i = 0; i < breaks.size(); ++i)
    placed_[i].is_too_heavy = forbids(legs[placed_[i].leg], i);
  return placed_;
}

// Being earlier never hurts, so for each number of legs and breaks done only the earliest clock
// needs keeping.
void BreakPlacer::keep_windows(std::span<Stint> legs, std::span<const Break> breaks,
                               double departure) {
  const std::size_t width = breaks.size() + 1;
  const auto rest = [&](Progress at, const Stint& leg, std::size_t index) {
    const Window window = on_leg(window_at(breaks[index].windows, at.clock), leg);
    at.warp += stay_within(at.clock, window, breaks[index].duration);
    return Progress{at.too_heavy + static_cast<int>(forbids(leg, index)), at.warp, at.clock, true};
  };
  const auto drive = [](Progress at, const Stint& leg) {
    at.clock += leg.travel;
    at.warp += stay_within(at.clock, window_at(leg, at.clock), leg.stay);
    return Progress{at.too_heavy, at.warp, at.clock, false};
  };
  const auto rank = [](const Progress& at) { return std::tie(at.too_heavy, at.warp, at.clock); };
  table_.resize(legs.size() * width);
  for (std::size_t leg = 0; leg < legs.size(); ++leg) {
    for (std::size_t taken = 0; taken < width; ++taken) {
      Progress& here = table_[leg * width + taken];
      here = leg == 0 ? Progress{.clock = departure}
                      : drive(table_[(leg - 1) * width + taken], legs[leg - 1]);
      if (taken == 0) continue;
      const Progress rested = rest(table_[leg * width + taken - 1], legs[leg], taken - 1);
      if (leg == 0 || rank(rested) < rank(here)) here = rested;
    }
  }
  placed_.resize(breaks.size());
  legs.back().window = window_at(legs.back(), table_.back().clock + legs.back().travel);
  for (std::size_t leg = legs.size() - 1, taken = breaks.size(); leg + taken > 0;) {
    if (table_[leg * width + taken].by_break) {
      --taken;
      placed_[taken] = {leg, window_at(breaks[taken].windows, table_[leg * width + taken].clock)};
    } else {
      --leg;
      legs[leg].window = window_at(legs[leg], table_[leg * width + taken].clock + legs[leg].travel);
    }
  }
}

namespace {

Runs after_driving(double travel, Runs runs) {
  for (TimeSegment& run : runs)
    run = {run.duration + travel, run.warp, run.earliest - travel, run.latest - travel};
  return runs;
}

/// A break had better be early in its window or, with none, at its share of the route.
double misplacement(Window window, double share, const TimeSegment& before,
                    const TimeSegment& whole) {
  if (window.close == kUnlimited) return std::abs(before.duration - share * whole.duration);
  return std::max(whole.earliest + before.duration, window.open) - window.close;
}

}  // namespace

// Tries one break on every leg between its neighbours.
void BreakPlacer::improve(std::size_t moved, std::span<const Stint> legs,
                          std::span<const Break> breaks, Window departures) {
  const auto rest = [&](std::size_t index, std::size_t leg, Window window) {
    return stay_of(on_leg(window, legs[leg]), breaks[index].duration, legs[leg].margin);
  };
  const auto stay = [&](const Stint& leg) { return stay_of(leg.window, leg.stay, leg.margin); };
  const std::size_t first = moved == 0 ? 0 : placed_[moved - 1].leg;
  const std::size_t last = moved + 1 == breaks.size() ? legs.size() - 1 : placed_[moved + 1].leg;

  tails_.resize(legs.size());
  Runs tail;
  for (std::size_t leg = legs.size(), later = breaks.size(); leg-- > first;) {
    tail = leg + 1 == legs.size() ? stay(legs[leg]) : joined(stay(legs[leg]), 0, tail);
    tail = after_driving(legs[leg].travel, tail);
    for (; later > moved + 1 && placed_[later - 1].leg == leg; --later)
      tail = joined(rest(later - 1, leg, placed_[later - 1].window), 0, tail);
    tails_[leg] = tail;
  }

  const std::array given = {placed_[moved].window};
  const std::span<const Window> windows =
      breaks[moved].windows.empty() ? std::span<const Window>(given) : breaks[moved].windows;
  const double share = static_cast<double>(moved + 1) / static_cast<double>(breaks.size() + 1);
  std::array<double, 5> best = {kUnlimited};
  Runs head = stay_of(departures, 0, 0);
  for (std::size_t leg = 0, earlier = 0; leg <= last; ++leg) {
    for (; earlier < moved && placed_[earlier].leg == leg; ++earlier)
      head = joined(head, 0, rest(earlier, leg, placed_[earlier].window));
    for (const Window& window : leg < first ? windows.first(0) : windows) {
      const Runs whole = joined(joined(head, 0, rest(moved, leg, window)), 0, tails_[leg]);
      const double off = misplacement(window, share, head[0], whole[0]);
      const std::array<double, 5> standing = {forbids(legs[leg], moved) ? 1.0 : 0.0,
                                              whole[0].real_warp(), whole[1].real_warp(),
                                              whole[0].duration, off};
      if (!stands_better(standing, best)) continue;
      best = standing;
      placed_[moved] = {leg, window};
    }
    head = joined(head, legs[leg].travel, stay(legs[leg]));
  }
}

std::vector<std::size_t> place_breaks(const Problem& problem, const Route& route,
                                      std::optional<Window> departures,
                                      std::span<const double> margins) {
  const VehicleType& type = problem.fleet()[route.vehicle_type];
  if (type.breaks.empty() || route.stops.empty()) return {};
  const std::vector<Call> path = path_of(problem, route);
  std::vector<Stint> legs(leg_count(route));
  for (const Call& call : path) {
    legs[call.leg] = {
        .travel = call.travel,
        .stay = call.fixed +
                (call.is_customer()
                     ? call.service_factor * problem.stops()[route.stops[call.slot]].service
                     : 0),
        .choices = &call.windows,
        .margin = margins.empty() ? 0 : margins[call.leg]};
  }
  legs.back().choices = nullptr;
  legs.back().window = type.shift;
  for (std::size_t rest = 0; rest < type.breaks.size(); ++rest) {
    const std::vector<double>& most = type.breaks[rest].max_load;
    for (std::size_t dimension = 0; dimension < most.size(); ++dimension) {
      const std::vector<double> loads = loads_along(problem, route, dimension);
      for (std::size_t leg = 0; leg < legs.size(); ++leg)
        legs[leg].too_heavy |= exceeds(loads[leg], most[dimension]) ? 1U << rest : 0;
    }
  }
  const double earliest = earliest_departure(problem, route);
  const double start = std::max(earliest, route.departure.value_or(earliest));
  const bool is_free = type.delays_departure && !route.departure;
  Window range = departures.value_or(Window{start, is_free ? type.shift.close : start});
  range.open = std::max(range.open, earliest);
  range.close = std::max(range.open, range.close);

  BreakPlacer placer;
  std::vector<std::size_t> found;
  std::ranges::transform(placer.place(legs, type.breaks, range), std::back_inserter(found),
                         &PlacedBreak::leg);
  return found;
}

}  // namespace routesim::routing
