#include "running/pace.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "running/tuning.hpp"

namespace routesim::models {
namespace {

constexpr double kFurthestDeviation = 6;

/// The logarithm of the likelihood of some times, as a function of the logarithm of their factor.
class Likelihood {
 public:
  explicit Likelihood(double deviation)
      : first_(-kFurthestDeviation * deviation - deviation * deviation / 2),
        step_(2 * kFurthestDeviation * deviation / (kPoints - 1)) {}

  void add(const ModelledTime& model, const Timing& timing, double resolution) {
    const double half = std::max(resolution, step_ * timing.time) / 2;
    const double wild = tuning::kShareOfWildTimes *
                        (timing.is_in_hand ? 1 : 2 * half / (model.mean() + timing.time));
    for (std::size_t i = 0; i < kPoints; ++i) {
      const double factor = std::exp(first_ + step_ * static_cast<double>(i));
      const double chance = timing.is_in_hand ? model.survival(timing.time, factor)
                                              : model.survival(timing.time - half, factor) -
                                                    model.survival(timing.time + half, factor);
      logs_.at(i) += std::log(std::max(chance, 0.0) + wild);
    }
    const double top = std::ranges::max(logs_);
    for (double& value : logs_) value -= top;
  }

  /// Its greatest value is 1.
  [[nodiscard]] double operator()(double log_factor) const {
    const double at = std::clamp((log_factor - first_) / step_, 0.0, kPoints - 1.000001);
    const auto below = static_cast<std::size_t>(at);
    return std::exp(std::lerp(logs_.at(below), logs_.at(below + 1), at - std::floor(at)));
  }

 private:
  static constexpr std::size_t kPoints = 161;

  double first_;
  double step_;
  std::array<double, kPoints> logs_{};
};

/// Sums of a weight times 1, x and x².
struct WeightedSums {
  double weight = 0;
  double first = 0;
  double second = 0;

  void add(double x, double by) { add({1, x, x * x}, by); }
  void add(const WeightedSums& other, double by) {
    weight += by * other.weight;
    first += by * other.first;
    second += by * other.second;
  }
  [[nodiscard]] Belief belief() const {
    const double mean = first / weight;
    return {mean, std::max(0.0, second / weight - mean * mean)};
  }
};

Belief prior_of(double deviation) { return {-deviation * deviation / 2, deviation * deviation}; }

/// Values of the logarithm of a factor with mean 1, and their weights.
std::vector<std::pair<double, double>> nodes_of(double deviation) {
  constexpr int kNodesEachSide = 80;
  if (deviation == 0) return {{0, 1}};
  std::vector<std::pair<double, double>> nodes;
  for (int i = -kNodesEachSide; i <= kNodesEachSide; ++i) {
    const double z = kFurthestDeviation * i / kNodesEachSide;
    nodes.emplace_back(deviation * (z - deviation / 2), std::exp(-z * z / 2));
  }
  return nodes;
}

Belief travel_belief(const Day& day) {
  const double deviation = day.stochastic.day.travel_factor().deviation();
  if (deviation == 0 ||
      std::ranges::all_of(day.vans, [](const Van& van) { return van.trips.empty(); }))
    return prior_of(deviation);
  Likelihood likelihood(deviation);
  for (const Van& van : day.vans) {
    for (const Timing& trip : van.trips)
      likelihood.add(ModelledTime::of_trip(day, van, trip), trip, day.resolution);
  }
  WeightedSums sums;
  for (const auto& [x, weight] : nodes_of(deviation)) sums.add(x, weight * likelihood(x));
  return sums.belief();
}

/// For each value of the day's factor, the sums over those of the van's own.
std::vector<WeightedSums> sums_by_day(const Day& day, const Van& van,
                                      const std::vector<std::pair<double, double>>& days) {
  const SharedDeviations shared = day.stochastic.day.shared_deviations(van.planned.vehicle_type);
  if (van.services.empty() || shared.both() == 0) return {};
  Likelihood likelihood(shared.both());
  for (const Timing& service : van.services)
    likelihood.add(ModelledTime::of_service(day, van, service), service, day.resolution);
  const std::vector<std::pair<double, double>> own = nodes_of(shared.route);
  std::vector<WeightedSums> sums(days.size());
  for (std::size_t i = 0; i < days.size(); ++i) {
    for (const auto& [x, weight] : own)
      sums[i].add(days[i].first + x, weight * (likelihood(days[i].first + x) + 1e-200));
  }
  return sums;
}

}  // namespace

double Belief::expected() const { return std::exp(mean + variance / 2); }
double Belief::cv() const { return std::sqrt(std::expm1(variance)); }

ModelledTime ModelledTime::of_service(const Day& day, const Van& van, const Timing& timing) {
  const Variation& variation = day.stochastic.model.variation();
  return {day.stochastic.service_of(timing.stop, van.planned.vehicle_type),
          variation.stop_incident_chance, variation.stop_incident_length};
}

ModelledTime ModelledTime::of_trip(const Day& day, const Van& van, const Timing& timing) {
  const Variation& variation = day.stochastic.model.variation();
  const routing::Roads roads(day.problem(), van.planned.vehicle_type);
  const double worth = roads.worth_by(timing.leg, timing.leave, timing.leave + timing.time);
  const double whole = worth > 0 && std::isfinite(worth)
                           ? timing.time / worth
                           : roads.time_for(timing.leg, timing.leave, 1);
  return {day.stochastic.day.leg_noise(timing.leg).distribution().scaled(whole),
          variation.leg_incident_chance, variation.leg_incident_length};
}

double ModelledTime::survival(double time, double factor) const {
  const auto beyond = [&](double value) { return value < 0 ? 1 : own_.survival(value / factor); };
  if (incident_chance_ == 0) return beyond(time);
  return std::lerp(beyond(time), beyond(time - incident_length_), incident_chance_);
}

double ModelledTime::variance() const {
  return std::min(own_.variance(), 4 * own_.mean() * own_.mean()) +
         incident_chance_ * (1 - incident_chance_) * incident_length_ * incident_length_;
}

DayPace pace_of(const Day& day) {
  const double day_deviation = day.stochastic.day.day_factor().deviation();
  std::vector<std::pair<double, double>> days = nodes_of(day_deviation);
  std::vector<std::vector<WeightedSums>> by_van;
  for (const Van& van : day.vans) {
    by_van.push_back(sums_by_day(day, van, days));
    for (std::size_t i = 0; i < by_van.back().size(); ++i)
      days[i].second *= by_van.back()[i].weight;
    const double top = std::ranges::max(days, {}, &std::pair<double, double>::second).second;
    for (auto& [x, weight] : days) weight /= top;
  }
  DayPace pace{prior_of(day_deviation), travel_belief(day)};
  if (!std::ranges::all_of(by_van, &std::vector<WeightedSums>::empty)) {
    WeightedSums sums;
    for (const auto& [x, weight] : days) sums.add(x, weight);
    pace.day = sums.belief();
  }
  for (std::size_t index = 0; index < day.vans.size(); ++index) {
    WeightedSums sums;
    for (std::size_t i = 0; i < by_van[index].size(); ++i)
      sums.add(by_van[index][i], days[i].second / by_van[index][i].weight);
    const Belief own =
        prior_of(day.stochastic.day.route_factor(day.vans[index].planned.vehicle_type).deviation());
    pace.vans.push_back(by_van[index].empty()
                            ? Belief{pace.day.mean + own.mean, pace.day.variance + own.variance}
                            : sums.belief());
  }
  return pace;
}

}  // namespace routesim::models
