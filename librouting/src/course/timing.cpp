#include "routing/course/timing.hpp"

#include <algorithm>

#include "routing/course/breaks.hpp"
#include "routing/course/course.hpp"
#include "routing/course/departure_curve.hpp"
#include "routing/course/paper_day.hpp"
#include "routing/course/tariff.hpp"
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
      gate.window = window_at(*gate.choices, departure + gate.offset);
      gate.window.open -= gate.lead;
    }
    departure = std::min(std::max(departure, gate.opening()), gate.closing());
  }
}

/// With its breaks placed, if they are not yet, as for a free choice of departure.
Course leaving_freely(const Problem& problem, Route route) {
  require_of_problem(problem, route);
  const Window shift = problem.fleet()[route.vehicle_type].shift;
  if (route.breaks.empty()) route.breaks = place_breaks(problem, route, shift);
  return course_of(problem, leaving_at(std::move(route), shift.open));
}

/// More corners than a route has, unless it has hundreds of stops and many periods.
constexpr std::size_t kEveryCorner = 5000;

DepartureRange range_under_traffic(const Course& course) {
  constexpr std::size_t kMostCheapest = 3;
  DepartureCurve curve;
  curve.cheapest(course, course.vehicle().shift, kEveryCorner);
  std::vector<DepartureCurve::Point> points(curve.points().begin(), curve.points().end());
  DepartureRange range{points.front().departure, points.back().departure, points.back().departure};
  const double apart = (range.latest - range.first_opening) / 8;
  std::ranges::stable_sort(points, {}, [tariff = Tariff(course.vehicle())](const auto& point) {
    return tariff.of_route(0, point.driving, point.duration());
  });
  for (const DepartureCurve::Point& point : points) {
    const auto is_near = [&](double other) { return std::abs(other - point.departure) <= apart; };
    if (range.cheapest.size() < kMostCheapest && std::ranges::none_of(range.cheapest, is_near))
      range.cheapest.push_back(point.departure);
  }
  return range;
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
    if (tightest.choices == nullptr || tightest.window.close == tightest.choices->back().close ||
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
  const Needs needs = needs_of(problem);
  return needs.has(Need::kWindows) || needs.has(Need::kTimeOfDay);
}

double least_waiting_departure(const Problem& problem, const Route& route) {
  const Course course = leaving_freely(problem, route);
  const Window shift = course.vehicle().shift;
  double departure = earliest_departure(problem, route);
  if (course.needs.has(Need::kTimeOfDay)) {
    departure = DepartureCurve().cheapest(course, shift, kEveryCorner).departure;
  } else {
    std::vector<Gate> gates;
    GateLayer::lay(course, gates);
    departure = std::max(departure, time_gates(gates, shift).earliest);
  }
  if (course.loose.empty() && !can_be_late_on_paper(course.needs)) return departure;
  return PaperDay().cheapest(course, shift, departure).departure;
}

DepartureRange departure_range(const Problem& problem, const Route& route) {
  const Course course = leaving_freely(problem, route);
  if (course.needs.has(Need::kTimeOfDay)) return range_under_traffic(course);
  std::vector<Gate> gates;
  GateLayer::lay(course, gates);
  DepartureRange range{-kUnlimited, -kUnlimited, kUnlimited};
  for (std::size_t i = 0; i < gates.size(); ++i) {
    range.first_opening = std::max(range.first_opening, gates[i].opening());
    if (course.steps[i].is_customer()) break;
  }
  for (Gate& gate : gates) {
    if (gate.choices != nullptr)
      gate.window = {gate.choices->back().open - gate.lead, gate.choices->back().close};
    range.last_opening = std::max(range.last_opening, gate.opening());
    range.latest = std::min(range.latest, gate.closing());
  }
  return range;
}

}  // namespace routesim::routing
