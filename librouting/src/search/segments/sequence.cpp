#include "routing/search/segments/sequence.hpp"

#include <algorithm>
#include <map>

#include "routing/problem/lateness.hpp"
#include "routing/search/segments/path_layout.hpp"

namespace routesim::routing {

namespace {

// Of a DepartureCurve.
constexpr std::size_t kPointsForAPrice = 10;
constexpr std::size_t kPointsForAPlan = 500;

}  // namespace

Sequence sequence_of(const Network& network, const MeanSequencePricer& means,
                     const SearchRoute& route) {
  const Path path = trace_path(network, route);
  const std::size_t type = network.priced_as(route.type);
  Sequence sequence;
  if (network.has_rules()) {
    PathLayout(network, means).lay_out(type, path, sequence);
    return sequence;
  }
  sequence.course = {&network.problem(), type, 0, std::vector<Step>(path.size())};
  Step* step = sequence.course.steps.data();
  Place place = means.vehicle(type).start;
  Load load{};
  for (const Stage& stage : path) {
    if (stage.node != kDepot)
      place = means.write_visit(*step++, network.stop(stage.node), type, place, stage.leg.time);
    sequence.travel += stage.leg;
    network.add(load, network.demand(stage.node));
  }
  means.write_return(*step, type, place, path.back().leg.time);
  sequence.overload = network.overload(type, load);
  return sequence;
}

double surcharge_of(const Network& network, const Sequence& sequence, double departure) {
  if (!network.rules().wishes().band) return sequence.toll;
  double work = 0;
  for (const Step& step : sequence.course.steps)
    work += step.is_customer() ? step.fixed + step.service : 0;
  if (network.needs().has(Need::kTimeOfDay)) {
    thread_local OneDay day;
    work += day.follow(sequence.course, {.departure = departure}).travel();
  } else {
    work += sequence.travel.time / sequence.course.vehicle().speed_factor;
  }
  return sequence.toll + network.rules().cost_of_work(sequence.type(), work);
}

MeanSequencePricer::MeanSequencePricer(const Problem& problem, bool may_leave_late,
                                       MarginFinder margins)
    : margins_(std::move(margins)),
      may_leave_late_(may_leave_late),
      has_traffic_(needs_of(problem).has(Need::kTimeOfDay)),
      can_be_late_on_paper_(routing::can_be_late_on_paper(needs_of(problem))) {
  for (StopIndex index = 0; index < problem.stops().size(); ++index) {
    const double setup = problem.stops()[index].setup;
    Step step = Step::visit_to(problem, index);
    step.leg.to = static_cast<Place>(problem.place(index));
    stops_.push_back({{step.window, step.service, setup}, step, setup});
    const LateTerms terms(problem.stops()[index]);
    for (std::size_t type = 0; terms.serves_in_gaps() && type < problem.fleet().size(); ++type)
      stops_.back().windows_served.push_back(
          terms.windows_served(problem.fleet()[type].cost_per_time));
  }
  const auto place_of = [&](std::optional<StopIndex> depot) {
    return depot ? stops_[*depot].step.leg.to : kNowhere;
  };
  for (const VehicleType& type : problem.fleet()) {
    vehicles_.push_back(
        {VehicleRates(type), type.max_duration, type.shift,
         may_leave_late && minds_waiting(type) ? type.shift
                                               : Window{type.shift.open, type.shift.open},
         place_of(type.start), 0, Step::return_by({.to = place_of(type.end)}, type)});
  }

  note_times_by_kind(problem);
  Needs needs = needs_of(problem);
  for (const StopIndex stop : stops_that_may_share_a_setup(problem)) {
    stops_[stop].outline.sure_setup = 0;
    stops_[stop].may_share_setup = true;
    needs.add(Need::kSharedSetup);
  }
  is_priced_by_segments_ = needs.are_within(
      {Need::kWindows, Need::kTimesByKind, Need::kOwnRoads, Need::kLatePrices, Need::kTurningAway});
}

void MeanSequencePricer::note_times_by_kind(const Problem& problem) {
  std::map<std::string, std::size_t> kinds;
  for (std::size_t type = 0; type < vehicles_.size(); ++type)
    vehicles_[type].kind = kinds.emplace(problem.fleet()[type].kind, kinds.size()).first->second;
  for (const StopIndex index : problem.customers()) {
    const Stop& stop = problem.stops()[index];
    if (stop.by_kind.empty()) continue;
    StopTimes& times = stops_[index];
    times.by_kind.resize(kinds.size(), {1, stop.setup});
    for (const auto& [kind, own] : stop.by_kind) {
      if (kinds.contains(kind)) times.by_kind[kinds[kind]] = own;
    }
  }
}

Window MeanSequencePricer::allowed_departures(std::size_t type) const {
  const Window shift = vehicles_[type].shift;
  return {shift.open, may_leave_late_ ? shift.close : shift.open};
}

Price MeanSequencePricer::price_by_the_hour(const Sequence& sequence, Scratch& scratch) const {
  const DepartureCurve::Point point = scratch.curve.cheapest(
      sequence.course, allowed_departures(sequence.type()), kPointsForAPrice);
  scratch.departure = point.departure;
  return price(sequence, point, scratch.curve.warp());
}

Price MeanSequencePricer::price_on_paper(const Sequence& sequence, Scratch& scratch) const {
  const PaperDay::Outcome day =
      scratch.paper.cheapest(sequence.course, allowed_departures(sequence.type()),
                             departure_by_windows(sequence, scratch, kPointsForAPrice));
  scratch.departure = day.departure;
  Price result = price(sequence, day);
  result.cost += day.lateness_cost;
  return result;
}

double MeanSequencePricer::departure(const Sequence& sequence, Scratch& scratch) const {
  if (!needs_paper_day(sequence)) return departure_by_windows(sequence, scratch, kPointsForAPlan);
  static_cast<void>(price_on_paper(sequence, scratch));
  return scratch.departure;
}

double MeanSequencePricer::departure_by_windows(const Sequence& sequence, Scratch& scratch,
                                                std::size_t most_points) const {
  const double earliest = vehicles_[sequence.type()].shift.open;
  if (!may_leave_late_) return earliest;
  if (has_traffic_) {
    return scratch.curve.cheapest(sequence.course, allowed_departures(sequence.type()), most_points)
        .departure;
  }
  const TimeSegment whole = time(sequence.course, scratch.gates);
  return std::max({earliest, whole.earliest, scratch.gates.front().opening()});
}

}  // namespace routesim::routing
