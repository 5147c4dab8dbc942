#include "routing/search/segments/path_layout.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "routing/problem/break_terms.hpp"

namespace routesim::routing {

double PathLayout::audit(std::size_t type, const Path& path) {
  loads_.resize(path.size() * network_.dimensions());
  double overload = kBreach * (count_breaches(type, path) + count_broken_shipments(path));
  for (std::size_t dimension = 0; dimension < network_.dimensions(); ++dimension)
    overload += weigh(type, path, dimension);
  return overload + (rules_.has_tolls() ? kBreach * add_up_tolls(type, path) : 0);
}

double PathLayout::add_up_tolls(std::size_t type, const Path& path) {
  toll_ = 0;
  ranks_.clear();
  int broken = 0;
  int last_pinned = -1;
  for (const Stage& stage : path) {
    toll_ += rules_.toll(type, stage.node);
    const std::optional<Home>& home = rules_.of(stage.node).home;
    if (!home || home->type != type) continue;
    ranks_.push_back(home->rank);
    if (home->pin == Pin::kNext && &stage != &path.front()) ++broken;
    if (home->holds_its_order() && home->rank < std::exchange(last_pinned, home->rank)) ++broken;
  }
  toll_ += rules_.wishes().move_cost * static_cast<double>(out_of_order(ranks_).size());
  return broken;
}

double PathLayout::weigh(std::size_t type, const Path& path, std::size_t dimension) {
  double overload = 0;
  double in_transit = 0;
  for (std::size_t leg = 0; leg < path.size(); ++leg) {
    double own = 0;
    for (std::size_t i = leg; path[i].node != kDepot; ++i)
      own += network_.demand(path[i].node)[dimension];
    double peak = 0;
    for (;; ++leg) {
      peak = std::max(peak, loads_[leg * network_.dimensions() + dimension] = own + in_transit);
      const Node node = path[leg].node;
      if (node == kDepot) break;
      own += rules_.of(node).pickup[dimension] - network_.demand(node)[dimension];
      in_transit += rules_.of(node).shipped[dimension];
    }
    overload += network_.overload_in(dimension, type, peak);
  }
  return overload;
}

double PathLayout::count_breaches(std::size_t type, const Path& path) const {
  int breaches = 0;
  double trips = 0;
  Node previous = kDepot;
  for (const Stage& stage : path) {
    breaches += static_cast<int>(rules_.bars(type, stage.node)) +
                static_cast<int>(rules_.bars_leg(previous, stage.node));
    trips += stage.node == kDepot ? 1 : 0;
    previous = stage.node;
  }
  const TypeRules& rules = rules_.of_type(type);
  return breaches + std::max(0.0, trips - rules.max_trips) +
         std::max(0.0, static_cast<double>(path.size()) - trips - rules.max_stops);
}

double PathLayout::count_broken_shipments(const Path& path) {
  if (!rules_.has_shipments()) return 0;
  awaited_.clear();
  std::size_t early = 0;
  for (const Stage& stage : path) {
    const NodeRules& rules = rules_.of(stage.node);
    if (rules.is_delivery) {
      early += 1 - std::erase(awaited_, stage.node);
    } else if (rules.partner != kDepot) {
      awaited_.push_back(rules.partner);
    }
  }
  return static_cast<double>(early + awaited_.size());
}

double PathLayout::release(const Path& path, std::size_t leg) const {
  double latest = 0;
  for (; rules_.has_releases() && path[leg].node != kDepot; ++leg)
    latest = std::max(latest, rules_.of(path[leg].node).release);
  return latest;
}

void PathLayout::list_steps(std::size_t type, const Path& path, Course& course) const {
  course.problem = &network_.problem();
  course.vehicle_type = type;
  course.steps.resize(path.size());
  course.loose.clear();
  Place place = means_.vehicle(type).start;
  for (std::uint32_t leg = 0; leg < path.size(); ++leg) {
    const auto& [node, base, travel] = path[leg];
    Step& step = course.steps[leg];
    if (node != kDepot) {
      place = means_.write_visit(step, network_.stop(node), type, place, travel.time);
    } else if (leg + 1 == path.size()) {
      means_.write_return(step, type, place, travel.time);
    } else {
      const StopIndex depot = network_.base(base).start.value_or(0);
      const Place from = std::exchange(place, static_cast<Place>(course.problem->place(depot)));
      step = Step::reload_at(depot, {travel.time * means_.vehicle(type).rates.pace, from, place},
                             course.vehicle(), release(path, leg + 1));
    }
    step.leg_number = leg;
  }
  if (const double ready = release(path, 0); ready > 0)
    course.steps.insert(course.steps.begin(), Step::wait_for_goods(ready));
}

// They stand where they fall from the departure that would be best without them.
void PathLayout::add_moving_breaks(Sequence& sequence) {
  Course& course = sequence.course;
  const std::size_t count = course.vehicle().breaks.size();
  for (std::size_t index = 0; index < count; ++index) course.add_loose_break(index);
  sequence.breaks.assign(count, course.steps.back().leg_number);
  const double departure =
      std::max(earliest_departure(course), means_.time(course, gates_).earliest);
  rests_ = day_.follow(course, {.departure = departure}).rests();
  for (Rest& rest : rests_) rest.step = course.steps[rest.step].leg_number;
  for (const Rest& rest : rests_) {
    Step& step = course.add_break(rest.index, rest.step);
    step.set_windows({});
    step.is_stand_in = true;
  }
}

void PathLayout::fit_breaks(Sequence& sequence) {
  if (breaks_move(sequence.course.vehicle())) return add_moving_breaks(sequence);
  const double ready = earliest_departure(sequence.course);
  const Window departures = means_.vehicle(sequence.type()).departures;
  const auto load_on = [&](std::size_t leg, std::size_t dimension) {
    return loads_[leg * network_.dimensions() + dimension];
  };
  for (const auto& [leg, window, is_too_heavy, has_lapsed] : placer_.place(
           sequence.course, {std::max(departures.open, ready), std::max(departures.close, ready)},
           means_.margins(), load_on)) {
    Course& course = sequence.course;
    const std::size_t index = sequence.breaks.size();
    sequence.overload += is_too_heavy ? kBreach : 0;
    sequence.breaks.push_back(leg);
    const bool is_loose = !course.loose.empty() || (leg == course.steps.back().leg_number &&
                                                    lapses_by(course.vehicle().breaks[index], 0));
    if (is_loose) course.add_loose_break(index);
    if (has_lapsed) continue;
    Step& rest = course.add_break(index, leg);
    rest.is_stand_in = is_loose;
    if (!means_.has_traffic()) std::tie(rest.window, rest.choices) = std::pair(window, nullptr);
  }
}

void PathLayout::lay_out(std::size_t type, const Path& path, Sequence& sequence) {
  sequence.overload = audit(type, path);
  sequence.toll = toll_;
  sequence.travel = {};
  for (const Stage& stage : path) sequence.travel += stage.leg;
  sequence.breaks.clear();
  list_steps(type, path, sequence.course);
  if (!sequence.course.vehicle().breaks.empty()) fit_breaks(sequence);
}

}  // namespace routesim::routing
