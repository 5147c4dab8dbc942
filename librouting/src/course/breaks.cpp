#include "routing/course/breaks.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "routing/course/course.hpp"
#include "routing/course/timing.hpp"
#include "routing/problem/break_terms.hpp"
#include "routing/problem/cargo.hpp"
#include "routing/problem/limits.hpp"

namespace routesim::routing {
namespace {

Window window_of(const Step& step, double clock) {
  return step.choices == nullptr ? step.window : window_at(*step.choices, clock);
}

double stay_at(const Step& step) { return step.fixed + step.service; }

/// Waits for a window or is taken back to it, and stays. Returns the warp.
double stay_within(double& clock, Window window, double stay) {
  const double warp = excess_over(clock, window.close);
  clock = std::max(clock - warp, window.open) + stay;
  return warp;
}

/// The last breaks are not owed if the vehicle can be home before they open. Returns the others.
std::span<const Break> breaks_owed(const Course& course, double departure) {
  std::span<const Break> owed = course.vehicle().breaks;
  if (!owed.back().lapses) return owed;
  double home = departure;
  for (const Step& step : course.steps)
    home = start_after(step.windows(), home + step.leg.time) + stay_at(step);
  for (const Break& rest : owed) home += rest.duration;
  for (; !owed.empty(); owed = owed.first(owed.size() - 1)) {
    home -= owed.back().duration;
    if (!lapses_by(owed.back(), home) || !owed.back().max_load.empty()) break;
  }
  return owed;
}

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

std::span<const PlacedBreak> BreakPlacer::place(
    Course& given, Window departures, const MarginFinder& margins,
    const std::function<double(std::size_t, std::size_t)>& load_on) {
  Course& course = given.roads().has_traffic() ? frozen_.at(given, departures.open) : given;
  const std::span<Step> legs = course.legs();
  const std::span<const Break> breaks = breaks_owed(course, departures.open);
  margins_.assign(legs.size(), {});
  if (margins) margins(course, margins_);
  too_heavy_.assign(legs.size(), 0);
  for (std::size_t rest = 0; rest < breaks.size(); ++rest) {
    const std::vector<double>& most = breaks[rest].max_load;
    for (std::size_t i = 0; i < legs.size() * most.size(); ++i) {
      const std::size_t leg = i / most.size();
      const std::size_t dimension = i % most.size();
      too_heavy_[leg] |= exceeds(load_on(leg, dimension), most[dimension]) ? 1U << rest : 0;
    }
  }

  keep_windows(legs, breaks, departures.open);
  for (std::size_t left = breaks.size(); left > 0; --left)
    improve(left - 1, legs, breaks, departures);
  for (std::size_t i = 0; i < breaks.size(); ++i)
    placed_[i].is_too_heavy = forbids(placed_[i].leg, i);
  placed_.resize(course.vehicle().breaks.size(), {.leg = legs.size() - 1, .has_lapsed = true});
  return placed_;
}

// Being earlier never hurts, so for each number of legs and breaks done only the earliest clock
// needs keeping.
void BreakPlacer::keep_windows(std::span<Step> legs, std::span<const Break> breaks,
                               double departure) {
  const std::size_t width = breaks.size() + 1;
  const auto rest = [&](Progress at, std::size_t leg, std::size_t index) {
    const Window window = before_driving(window_at(breaks[index].windows, at.clock), legs[leg].leg);
    at.warp += stay_within(at.clock, window, breaks[index].duration);
    return Progress{at.too_heavy + static_cast<int>(forbids(leg, index)), at.warp, at.clock, true};
  };
  const auto drive = [](Progress at, const Step& step) {
    at.clock += step.leg.time;
    at.warp += stay_within(at.clock, window_of(step, at.clock), stay_at(step));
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
      const Progress rested = rest(table_[leg * width + taken - 1], leg, taken - 1);
      if (leg == 0 || rank(rested) < rank(here)) here = rested;
    }
  }
  placed_.resize(breaks.size());
  legs.back().window = window_of(legs.back(), table_.back().clock + legs.back().leg.time);
  for (std::size_t leg = legs.size() - 1, taken = breaks.size(); leg + taken > 0;) {
    if (table_[leg * width + taken].by_break) {
      --taken;
      placed_[taken] = {leg, window_at(breaks[taken].windows, table_[leg * width + taken].clock)};
    } else {
      --leg;
      legs[leg].window =
          window_of(legs[leg], table_[leg * width + taken].clock + legs[leg].leg.time);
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
void BreakPlacer::improve(std::size_t moved, std::span<const Step> legs,
                          std::span<const Break> breaks, Window departures) {
  const auto rest = [&](std::size_t index, std::size_t leg, Window window) {
    return stay_of(before_driving(window, legs[leg].leg), breaks[index].duration,
                   margins_[leg].leaving);
  };
  const auto stay = [&](const Step& step) {
    return stay_of(step.window, stay_at(step), margins_[step.leg_number].arriving);
  };
  const std::size_t first = moved == 0 ? 0 : placed_[moved - 1].leg;
  const std::size_t last = moved + 1 == breaks.size() ? legs.size() - 1 : placed_[moved + 1].leg;

  tails_.resize(legs.size());
  Runs tail;
  for (std::size_t leg = legs.size(), later = breaks.size(); leg-- > first;) {
    tail = leg + 1 == legs.size() ? stay(legs[leg]) : joined(stay(legs[leg]), 0, tail);
    tail = after_driving(legs[leg].leg.time, tail);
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
      const std::array<double, 5> standing = {forbids(leg, moved) ? 1.0 : 0.0, whole[0].real_warp(),
                                              whole[1].real_warp(), whole[0].duration, off};
      if (!stands_better(standing, best)) continue;
      best = standing;
      placed_[moved] = {leg, window};
    }
    head = joined(head, legs[leg].leg.time, stay(legs[leg]));
  }
}

std::vector<std::size_t> place_breaks(const Problem& problem, const Route& route,
                                      std::optional<Window> departures,
                                      const MarginFinder& margins) {
  const VehicleType& type = problem.fleet()[route.vehicle_type];
  if (type.breaks.empty() || route.stops.empty()) return {};
  if (breaks_move(type)) return std::vector(type.breaks.size(), leg_count(route) - 1);
  const double earliest = earliest_departure(problem, route);
  const double start = std::max(earliest, route.departure.value_or(earliest));
  const bool is_free = type.delays_departure && !route.departure;
  Window range = departures.value_or(Window{start, is_free ? type.shift.close : start});
  range.open = std::max(range.open, earliest);
  range.close = std::max(range.open, range.close);

  Course course = course_without_breaks(problem, route, range.open);
  std::vector<std::vector<double>> loads(problem.dimensions());
  const auto load_on = [&](std::size_t leg, std::size_t dimension) {
    if (loads[dimension].empty()) loads[dimension] = loads_along(problem, route, dimension);
    return loads[dimension][leg];
  };
  BreakPlacer placer;
  std::vector<std::size_t> found;
  std::ranges::transform(placer.place(course, range, margins, load_on), std::back_inserter(found),
                         &PlacedBreak::leg);
  return found;
}

}  // namespace routesim::routing
