#include "routing/search/segments/path_layout.hpp"

#include <algorithm>
#include <cmath>

namespace routesim::routing {

double PathLayout::audit(std::size_t type, const Path& path) {
  loads_.resize(path.size() * network_.dimensions());
  double overload = kBreach * (count_breaches(type, path) + count_broken_shipments(path));
  for (std::size_t dimension = 0; dimension < network_.dimensions(); ++dimension)
    overload += weigh(type, path, dimension);
  return overload;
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

void PathLayout::list_stints(std::size_t type, const Path& path) {
  const MeanSequencePricer::Vehicle& vehicle = means_.vehicle(type);
  const Problem& problem = network_.problem();
  stints_.resize(path.size());
  std::size_t place = vehicle.start_place;
  for (std::size_t leg = 0; leg + 1 < path.size(); ++leg) {
    const double travel = path[leg].leg.time * vehicle.rates.pace;
    if (path[leg].node == kDepot) {
      stints_[leg] = {travel, problem.fleet()[type].reload_time, {release(path, leg + 1)}};
      place = means_.place(network_.base(path[leg].base).start.value_or(0));
      continue;
    }
    const StopIndex stop = network_.stop(path[leg].node);
    const auto [factor, setup] = means_.work_times(stop, type);
    stints_[leg] = {travel,
                    (means_.place(stop) == place ? 0 : setup) +
                        vehicle.rates.service_factor * factor * means_.service(stop),
                    means_.outline(stop).window, means_.choices(stop)};
    place = means_.place(stop);
  }
  stints_.back() = {path.back().leg.time * vehicle.rates.pace, 0, vehicle.shift};
}

std::span<const PlacedBreak> PathLayout::fit_breaks(std::size_t type, const Path& path) {
  const std::vector<Break>& breaks = network_.problem().fleet()[type].breaks;
  if (breaks.empty()) return {};
  for (std::size_t rest = 0; rest < breaks.size(); ++rest) {
    const std::vector<double>& most = breaks[rest].max_load;
    for (std::size_t i = 0; !most.empty() && i < loads_.size(); ++i)
      stints_[i / most.size()].too_heavy |=
          exceeds(loads_[i], most[i % most.size()]) ? 1U << rest : 0;
  }
  const auto& [variances, shared_variance, deviations] = means_.caution();
  const MeanSequencePricer::Vehicle& vehicle = means_.vehicle(type);
  double variance = 0;
  double service = 0;
  for (std::size_t leg = 0; leg < path.size() && !variances.empty(); ++leg) {
    stints_[leg].margin = deviations * vehicle.rates.service_factor *
                          std::sqrt(variance + shared_variance * service * service);
    if (path[leg].node == kDepot) continue;
    variance += variances[network_.stop(path[leg].node)];
    service += means_.service(network_.stop(path[leg].node));
  }
  const double ready = release(path, 0);
  return placer_.place(
      stints_, breaks,
      {std::max(vehicle.departures.open, ready), std::max(vehicle.departures.close, ready)});
}

void PathLayout::lay_out(std::size_t type, const Path& path, Sequence& sequence) {
  sequence.type = type;
  sequence.overload = audit(type, path);
  sequence.travel = {};
  sequence.calls.clear();
  sequence.gates.clear();
  sequence.breaks.clear();
  list_stints(type, path);
  const std::span<const PlacedBreak> placed = fit_breaks(type, path);

  double offset = 0;
  const auto pause = [&](Window window, double duration) {
    sequence.calls.push_back({means_.no_stop(), 0});
    sequence.gates.push_back({offset, window});
    offset += duration;
  };
  if (const double ready = release(path, 0); ready > 0) pause({ready}, 0);
  for (std::size_t leg = 0; leg < path.size(); ++leg) {
    const Stint& stint = stints_[leg];
    for (std::size_t i = sequence.breaks.size(); i < placed.size() && placed[i].leg == leg; ++i) {
      pause({placed[i].window.open - stint.travel, placed[i].window.close},
            network_.problem().fleet()[type].breaks[i].duration);
      sequence.overload += placed[i].is_too_heavy ? kBreach : 0;
      sequence.breaks.push_back(leg);
    }
    const Node node = path[leg].node;
    sequence.calls.push_back(
        {node == kDepot ? means_.no_stop() : network_.stop(node), path[leg].leg.time});
    sequence.gates.push_back({offset += stint.travel, stint.window, stint.choices});
    sequence.travel += path[leg].leg;
    offset += stint.stay;
  }
  sequence.calls.pop_back();
  sequence.last_leg = path.back().leg.time;
}

}  // namespace routesim::routing
