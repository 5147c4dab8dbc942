#include "routing/search/segments/sequence.hpp"

#include <algorithm>
#include <limits>
#include <map>

#include "routing/search/segments/path_layout.hpp"

namespace routesim::routing {

Sequence sequence_of(const Network& network, const MeanSequencePricer& means,
                     const SearchRoute& route) {
  const Path path = trace_path(network, route);
  Sequence sequence{.type = network.priced_as(route.type), .last_leg = path.back().leg.time};
  if (network.has_rules()) {
    PathLayout(network, means).lay_out(sequence.type, path, sequence);
    return sequence;
  }
  sequence.calls.reserve(route.nodes.size());
  Load load{};
  for (const Stage& stage : path) {
    if (stage.node != kDepot) sequence.calls.push_back({network.stop(stage.node), stage.leg.time});
    sequence.travel += stage.leg;
    network.add(load, network.demand(stage.node));
  }
  sequence.overload = network.overload(sequence.type, load);
  return sequence;
}

MeanSequencePricer::MeanSequencePricer(const Problem& problem, bool may_leave_late)
    : may_leave_late_(may_leave_late) {
  for (StopIndex index = 0; index < problem.stops().size(); ++index) {
    const Stop& stop = problem.stops()[index];
    const Window outer = stop.windows.empty()
                             ? Window()
                             : Window{stop.windows.front().open, stop.windows.back().close};
    stops_.push_back({{outer, stop.service, stop.setup},
                      stop.setup,
                      problem.place(index),
                      stop.windows.size() > 1 ? &stop.windows : nullptr,
                      stop.service});
    if (stop.windows.size() > 1) is_priced_by_segments_ = false;
  }
  for (const VehicleType& type : problem.fleet()) {
    vehicles_.push_back(
        {VehicleRates(type), type.max_duration, type.shift,
         may_leave_late && minds_waiting(type) ? type.shift
                                               : Window{type.shift.open, type.shift.open},
         type.start ? problem.place(*type.start) : std::numeric_limits<std::size_t>::max(), 0});
  }
  stops_.emplace_back();
  note_times_by_kind(problem);
  for (const StopIndex stop : stops_that_may_share_a_setup(problem)) {
    stops_[stop].outline.sure_setup = 0;
    stops_[stop].may_share_setup = true;
    is_priced_by_segments_ = false;
  }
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

TimeSegment MeanSequencePricer::time(const Sequence& sequence, std::vector<Gate>& gates) const {
  const Vehicle& vehicle = vehicles_[sequence.type];
  if (!sequence.gates.empty()) {
    gates = sequence.gates;
    return time_gates(gates, vehicle.departures);
  }
  const double pace = vehicle.rates.pace;
  gates.resize(sequence.calls.size() + 1);
  auto gate = gates.begin();
  double offset = 0;
  std::size_t place = vehicle.start_place;
  for (const auto [index, leg] : sequence.calls) {
    const StopTimes& stop = stops_[index];
    offset += leg * pace;
    *gate++ = {offset, stop.outline.window, stop.choices};
    offset += (stop.place == place ? 0 : stop.setup) + vehicle.rates.service_factor * stop.service;
    place = stop.place;
  }
  *gate = {offset + sequence.last_leg * pace, vehicle.shift};
  return time_gates(gates, vehicle.departures);
}

double MeanSequencePricer::departure(const Sequence& sequence, Scratch& scratch) const {
  const double earliest = vehicles_[sequence.type].shift.open;
  if (!may_leave_late_) return earliest;
  const TimeSegment whole = time(sequence, scratch.gates);
  return std::max({earliest, whole.earliest, scratch.gates.front().opening()});
}

}  // namespace routesim::routing
