#include "routing/search/annealing/schedule.hpp"

#include <algorithm>
#include <cmath>

#include "routing/course/tariff.hpp"
#include "routing/search/annealing/tuning.hpp"

namespace routesim::routing {
namespace {

double stiffness_at(double coolness) {
  return std::pow(tuning::kCoolStiffness, std::pow(coolness, 2));
}

double settling_share(const CoolingSchedule::Options& options, int nodes) {
  const double for_ampleness =
      tuning::kSettlingPerAmpleness * options.iterations / std::pow(nodes, 3);
  const double for_verifying = std::min(
      tuning::kMostShareForVerifying, tuning::kVerificationsToSettle * options.verification_share);
  return std::clamp(std::max(for_ampleness, for_verifying), tuning::kLeastSettlingShare,
                    tuning::kMostSettlingShare);
}

/// What the plan's own vehicles cost, over what its driving would at the network's one rate. A
/// change of vehicle puts that much more at stake than the lengths show.
double dearness_of_fleet(const Network& network, const std::vector<SearchRoute>& routes) {
  double own = 0;
  double by_length = 0;
  for (const SearchRoute& route : routes) {
    const Travel travel = network.travel(route);
    if (network.is_blocked(travel) || route.type == network.left_out()) continue;
    const VehicleType& type = network.problem().fleet()[route.type];
    own += type.fixed_cost + Tariff(type).of_detour(travel.time, travel.distance);
    by_length += network.length(travel) * network.cost_per_length();
  }
  if (network.types().size() == 1 || by_length == 0) return 1;
  return std::clamp(own / by_length, 1.0, tuning::kMostDearness);
}

}  // namespace

TypicalLegs typical_legs(const Network& network, const std::vector<SearchRoute>& routes) {
  double legs = 0;
  double planned = 0;
  for (const SearchRoute& route : routes) {
    const Travel travel = network.travel(route);
    if (network.is_blocked(travel) || route.type == network.left_out()) continue;
    planned += network.length(travel);
    legs += static_cast<double>(route.nodes.size() + 1);
  }
  double trips = 0;
  double near = 0;
  for (const Node node : network.customers()) {
    const std::vector<Node>& neighbours = network.neighbours(node);
    for (const Node other :
         std::span(neighbours).first(std::min<std::size_t>(5, neighbours.size()))) {
      const Travel leg = network.leg(node, other);
      if (network.is_blocked(leg)) continue;
      near += network.length(leg);
      ++trips;
    }
  }
  const double leg = planned > 0 ? planned / legs : 1;
  const double hop = near > 0 ? near / trips : leg;
  return {leg * network.cost_per_length(), hop * network.cost_per_length()};
}

CoolingSchedule::CoolingSchedule(const Network& network, const std::vector<SearchRoute>& start,
                                 const Options& options)
    : style_(tuning::style_for(network)),
      heat_(options.heat),
      settling_starts_(1 - settling_share(options, network.size())) {
  const auto [planned, nearest] = typical_legs(network, start);
  const double leg = std::sqrt(planned * nearest);
  const double steps_per_customer = options.iterations / (network.size() - 1);
  const double dearness = dearness_of_fleet(network, start);
  // A short search has no time to recover from great heat.
  hottest_ = style_.hottest * leg * dearness *
             std::min(1.0, std::sqrt(steps_per_customer / style_.steps_for_full_heat));
  coldest_ =
      std::min(style_.coldest * leg * std::pow(dearness, tuning::kDearnessWhenCold), hottest_ / 2);
}

std::vector<double> CoolingSchedule::recombinations() const {
  std::vector<double> points(tuning::kRecombinations.begin(), tuning::kRecombinations.end());
  for (double& point : points) point *= settling_starts_;
  return points;
}

bool CoolingSchedule::is_cool(double progress) const {
  return progress > tuning::kCool * settling_starts_;
}

double CoolingSchedule::selection(double progress) const {
  return std::clamp((progress / settling_starts_ - tuning::kSelectionStarts) /
                        (tuning::kSelectionEnds - tuning::kSelectionStarts),
                    0.0, 1.0);
}

double CoolingSchedule::temperature(double coolness) const {
  return hottest_ * std::pow(coldest_ / hottest_, coolness);
}

Epoch CoolingSchedule::cooling_epoch(double progress, double length) const {
  const auto temperature_at = [&](double point) {
    return temperature(std::lerp(1 - heat_, 1.0, std::min(1.0, point / settling_starts_)));
  };
  return {.first_temperature = temperature_at(progress),
          .last_temperature = temperature_at(progress + length),
          .allows_trials = progress < tuning::kTrialsEnd * settling_starts_,
          .diversification = tuning::kCoolingDiversification,
          .stiffness = stiffness_at(progress)};
}

int CoolingSchedule::epochs_since_warmed() const {
  return idle_epochs_ % (tuning::kColdEpochs + tuning::kWarmEpochs) - tuning::kColdEpochs;
}

// The longer the settling, the smaller the problem, and the more it has to gain from diversifying.
Epoch CoolingSchedule::settling_epoch() const {
  const bool is_cold = epochs_since_warmed() < 0;
  const double coolness =
      is_cold ? 1 + style_.quenching : epochs_since_warmed() / double{tuning::kWarmEpochs};
  return {.first_temperature = temperature(coolness),
          .last_temperature = temperature(coolness),
          .diversification = (1 - settling_starts_) / 2,
          .stiffness = is_cold ? tuning::kColdStiffness : stiffness_at(coolness)};
}

void CoolingSchedule::note_settling_epoch(bool has_gained) {
  idle_epochs_ = has_gained && epochs_since_warmed() < 0 ? 0 : idle_epochs_ + 1;
}

}  // namespace routesim::routing
