#include "models/exact/stepped_route.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "models/simulation/draws.hpp"
#include "routing/course/timing.hpp"
#include "routing/problem/limits.hpp"
#include "sim/distributions/shape.hpp"
#include "sim/distributions/special_functions.hpp"
#include "sim/sampling/stream.hpp"

namespace routesim::models {
namespace {

/// The service in a part of the route, given as shares of its stops, raised by so many deviations.
struct Lean {
  double from;
  double to;
  double deviations;
};

constexpr std::array<Lean, 16> kLeans = {{{0, 1, 0},
                                          {0, 1, 0},
                                          {0, 1, 0},
                                          {0, 1, 0.8},
                                          {0, 1, 1.6},
                                          {0, 1, 2.8},
                                          {0, 1, 4.2},
                                          {0, 0.5, 2.5},
                                          {0.25, 0.75, 2.5},
                                          {0.5, 1, 2.5},
                                          {0, 0.3, 2},
                                          {0.14, 0.44, 2},
                                          {0.28, 0.58, 2},
                                          {0.42, 0.72, 2},
                                          {0.56, 0.86, 2},
                                          {0.7, 1, 2}}};
constexpr std::size_t kDaysOfALean = 1024;
constexpr std::size_t kSampledDays = kLeans.size() * kDaysOfALean;

/// A lean on one route: the chance of each value between two positions is multiplied by
/// exp(`rate` × value), and their sum is divided by exp(`log_total`).
struct Tilt {
  std::size_t first;
  std::size_t end;
  double rate;
  double log_total = 0;
};

Tilt tilt_of(const Lean& lean, const std::vector<sim::Distribution>& services) {
  const auto stops = static_cast<double>(services.size());
  Tilt tilt{static_cast<std::size_t>(lean.from * stops),
            static_cast<std::size_t>(std::ceil(lean.to * stops)), 0};
  double variance = 0;
  for (std::size_t i = tilt.first; i < tilt.end; ++i) variance += services[i].variance();
  if (variance > 0) tilt.rate = lean.deviations / std::sqrt(variance);
  return tilt;
}

/// Writes one lean's days of a stop. Returns the logarithm of the tilted
/// masses' sum.
double draw_tilted(const std::vector<sim::PointMass>& values, double rate, sim::StreamKey key,
                   std::span<float> days) {
  const double top = values.back().value;
  std::vector<double> below;
  below.reserve(values.size());
  double total = 0;
  for (const auto& [value, mass] : values)
    below.push_back(total += mass * std::exp(rate * (value - top)));
  below.pop_back();
  for (std::uint32_t day = 0; day < days.size();) {
    for (const std::uint32_t bits :
         sim::philox(sim::counter_for(key, sim::Use::kValues, day), key.seed)) {
      const double rank = std::ldexp(total, -32) * bits;
      const auto passed = std::ranges::count_if(below, [&](double sum) { return sum <= rank; });
      days[day++] = static_cast<float>(values[passed].value);
    }
  }
  return std::log(total) + rate * top;
}

std::vector<double> weights_of(const std::vector<Tilt>& tilts,
                               const std::vector<std::vector<float>>& served) {
  std::vector<double> weights(kSampledDays);
  for (const auto& [first, end, rate, log_total] : tilts) {
    for (std::size_t day = 0; day < kSampledDays; ++day)
      weights[day] +=
          rate > 0 ? std::exp(rate * (served[end][day] - served[first][day]) - log_total) : 1;
  }
  for (double& weight : weights) weight = 1 / weight;
  const double total = std::reduce(weights.begin(), weights.end());
  for (double& weight : weights) weight /= total;
  return weights;
}

}  // namespace

bool SteppedRoute::suits(const RouteInHand& route, double deviation) {
  using routing::Need;
  constexpr routing::Needs kSupported = {Need::kWindows, Need::kTimesByKind, Need::kOwnRoads,
                                         Need::kServiceFactor};

  constexpr double kMostExactDays = 500;
  const DayModel& model = route.stochastic->day;
  const routing::Needs needs = model.needs_of(route.course);
  if (!needs.has(Need::kWindows) || !needs.are_within(kSupported) ||
      deviation < kLeastBlurringDeviation)
    return false;
  double different_days = 1;
  for (const routing::Visit& visit : route.day.visits) {
    const sim::Distribution& service = model.own_service(visit.stop);
    if (!has_steps(service)) return false;
    different_days *= static_cast<double>(sim::point_masses(service).size());
  }
  return different_days > kMostExactDays;
}

SteppedRoute::SteppedRoute(const RouteInHand& route, double deviation)
    : deviation_(deviation), served_{Row(kSampledDays)}, anchors_{{0, 0}} {
  const routing::Course& course = route.course;
  const routing::Schedule& day = route.day;
  std::vector<sim::Distribution> services;
  services.reserve(day.visits.size());
  for (const routing::Visit& visit : day.visits)
    services.push_back(route.stochastic->service_of(visit.stop, course.vehicle_type));
  std::vector<Tilt> tilts(kLeans.size());
  std::ranges::transform(kLeans, tilts.begin(),
                         [&](const Lean& lean) { return tilt_of(lean, services); });

  // The gates are laid as if no stop took any time, since the rows hold that.
  routing::Course without_services = course;
  for (routing::Step& step : without_services.steps) step.service = 0;
  std::vector<routing::Gate> gates;
  routing::GateLayer::lay(without_services, gates);

  on_stops_.resize(course.slots());
  for (const routing::Step& step : course.steps) {
    const std::size_t position = served_.size() - 1;
    const routing::Gate& gate = gates[course.index_of(step)];
    if (step.deadline() != routing::kUnlimited)
      on_stops_[step.slot] = pressure({position, gate.offset},
                                      routing::with_allowance(step.deadline()) - day.departure);
    if (step.is_timed && gate.opening() > day.departure)
      anchors_.push_back({position, gate.opening() - day.departure});
    if (!step.is_customer()) continue;

    const std::vector<sim::PointMass> values = sim::point_masses(services[position]);
    Row row(kSampledDays);
    for (std::uint32_t i = 0; i < tilts.size(); ++i) {
      const bool leans = position >= tilts[i].first && position < tilts[i].end;
      const sim::StreamKey key{.purpose = static_cast<std::uint16_t>(Purpose::kJudge),
                               .item = static_cast<std::uint32_t>(day.visits[position].stop),
                               .block = i};
      tilts[i].log_total += draw_tilted(values, leans ? tilts[i].rate : 0, key,
                                        std::span(row).subspan(i * kDaysOfALean, kDaysOfALean));
    }
    std::ranges::transform(row, served_.back(), row.begin(), std::plus());
    served_.push_back(std::move(row));
  }
  end_ = {services.size(), gates.back().offset};
  weights_ = weights_of(tilts, served_);
}

// The arrival is the latest, over the anchors, of an anchor's time and all that follows it.
SteppedRoute::Row SteppedRoute::pressure(Anchor at, double deadline) const {
  Row pressures(kSampledDays);
  for (const auto [from, time] : anchors_) {
    const double room = deadline - at.time - time;
    if (room < 0) return Row(kSampledDays, std::numeric_limits<float>::infinity());
    const auto per_room = static_cast<float>(1 / std::max(room, 1e-20));
    const Row& before = served_[from];
    const Row& after = served_[at.position];
    for (std::size_t day = 0; day < kSampledDays; ++day)
      pressures[day] = std::max(pressures[day], (after[day] - before[day]) * per_room);
  }
  return pressures;
}

SteppedRoute::Row SteppedRoute::pressure_on_all(double limit) const {
  Row pressures = pressure(end_, routing::with_allowance(limit));
  for (const Row& on_stop : on_stops_) {
    for (std::size_t day = 0; day < on_stop.size(); ++day)
      pressures[day] = std::max(pressures[day], on_stop[day]);
  }
  return pressures;
}

SteppedRoute::Chance SteppedRoute::chance_under(const Row& pressures) const {
  constexpr double kFurthestDeviate = 7.5;
  const double least = 1 / factor_at(kFurthestDeviate, deviation_);
  double mean = 0;
  std::array<double, 3> squares{};  // squared weights times 1, the chance and its square
  for (std::size_t day = 0; day < pressures.size(); ++day) {
    const double weight = weights_[day];
    squares[0] += weight * weight;
    if (pressures[day] < least) continue;
    const double chance = sim::normal_tail(deviation_ / 2 - std::log(pressures[day]) / deviation_);
    mean += weight * chance;
    squares[1] += weight * weight * chance;
    squares[2] += weight * weight * chance * chance;
  }
  const double variance = squares[2] - 2 * mean * squares[1] + mean * mean * squares[0];
  return {std::min(mean, 1.0), 3 * std::sqrt(std::max(0.0, variance))};
}

SteppedRoute::Chance SteppedRoute::late(double limit) const {
  return chance_under(pressure_on_all(limit));
}

SteppedRoute::Chance SteppedRoute::over(double limit) const {
  return chance_under(pressure(end_, routing::with_allowance(limit)));
}

SteppedRoute::Chance SteppedRoute::stop_late(std::size_t slot) const {
  return chance_under(on_stops_[slot]);
}

sim::RisingCurve SteppedRoute::late_by_factor(double limit) const {
  constexpr std::size_t kMostKnots = 300;
  const Row pressures = pressure_on_all(limit);
  const auto late_at = [&](double z) {
    const auto least = static_cast<float>(1 / factor_at(z, deviation_));
    double chance = 0;
    for (std::size_t day = 0; day < kSampledDays; ++day)
      chance += static_cast<double>(pressures[day] > least) * weights_[day];
    return std::vector{std::min(chance, 1.0)};
  };
  return sim::RisingCurve::trace({sim::RisingCurve::Kind::kSteppedChance}, late_at, kMostKnots)[0];
}

}  // namespace routesim::models
