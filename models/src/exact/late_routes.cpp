#include "models/exact/late_routes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace routesim::models {
namespace {

using sim::RisingCurve;

/// Each route's chance of being late, given the normal deviate of the day's factor.
std::vector<double> late_on_day(const DayModel& model, std::span<const RouteScore> routes,
                                double z) {
  std::vector<double> chances;
  for (const RouteScore& route : routes) {
    const SharedDeviations deviations = model.shared_deviations(route.vehicle_type);
    chances.push_back(route.late_by_factor
                          ? route.late_by_factor->mean(z * deviations.day / deviations.both(),
                                                       deviations.route / deviations.both())
                          : route.late.value);
  }
  return chances;
}

/// The chances of 0, 1, 2… of these independent events.
std::vector<double> counts_of(const std::vector<double>& chances) {
  std::vector<double> counts = {1};
  for (const double chance : chances) {
    counts.push_back(0);
    for (std::size_t k = counts.size() - 1; k > 0; --k)
      counts[k] = counts[k] * (1 - chance) + counts[k - 1] * chance;
    counts[0] *= 1 - chance;
    while (counts.back() < 1e-12) counts.pop_back();
  }
  return counts;
}

/// A route's error counts only on days when the others are on time. The plan's is never less than
/// a route's, since it stands for those too.
double doubt_of_independent(std::span<const RouteScore> routes, Probability all_on_time) {
  double relative = 0;
  double largest = 0;
  for (const RouteScore& route : routes) {
    relative = std::hypot(relative, route.doubt / std::max(route.late.complement().value, 1e-9));
    largest = std::max(largest, route.doubt);
  }
  return std::max(largest, all_on_time.value * relative);
}

bool share_a_day(const DayModel& model, std::span<const RouteScore> routes) {
  return model.ties_routes() && routes.size() > 1;
}

bool has_sampled_routes(std::span<const RouteScore> routes) {
  return std::ranges::any_of(routes,
                             [](const RouteScore& one) { return one.late_by_cell != nullptr; });
}

/// For each of the DayCells, each route's chance of being late. That of a sampled route is an
/// estimate without bias, which may pass 1.
std::vector<std::vector<double>> late_by_cell(const DayModel& model,
                                              std::span<const RouteScore> routes) {
  const auto& deviates = model.cells().service_deviates;
  std::vector<std::vector<double>> cells(deviates.size(), std::vector<double>(routes.size()));
  for (std::size_t i = 0; i < routes.size(); ++i) {
    std::vector<double> own;
    std::vector<double>& chances = routes[i].memo ? *routes[i].memo : own;
    if (routes[i].late_by_cell)
      chances.assign(routes[i].late_by_cell->begin(), routes[i].late_by_cell->end());
    while (chances.size() < cells.size())
      chances.push_back(late_on_day(model, routes.subspan(i, 1), deviates[chances.size()]).front());
    for (std::size_t cell = 0; cell < cells.size(); ++cell) cells[cell][i] = chances[cell];
  }
  return cells;
}

/// The chance that all are on time, over what it would be if they were independent. The cells'
/// errors are much the same above and below the line.
double gain_from_failing_together(const DayModel& model, std::span<const RouteScore> routes) {
  const std::vector<std::vector<double>> cells = late_by_cell(model, routes);
  const std::vector<double>& masses = model.cells().masses;
  std::vector<double> on_time(routes.size());
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    for (std::size_t i = 0; i < routes.size(); ++i)
      on_time[i] += masses[cell] * (1 - cells[cell][i]);
  }
  double gain = 0;
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    double product = masses[cell];
    for (std::size_t i = 0; i < routes.size(); ++i)
      product *= (1 - cells[cell][i]) / std::max(on_time[i], 1e-9);
    gain += product;
  }
  return gain;
}

/// A score without days of its own is taken to be independent of the others.
PlanChance chance_on_recorded_days(const DayModel& model, std::span<const RouteScore> routes) {
  std::vector<std::uint64_t> any_late((judged_days(model) + 63) / 64);
  PlanChance plan;
  for (const RouteScore& route : routes) {
    plan.doubt = std::max(plan.doubt, route.doubt);
    if (route.late_days) {
      std::ranges::transform(any_late, *route.late_days, any_late.begin(), std::bit_or());
    } else {
      plan.on_time *= route.late.complement();
    }
  }
  plan.on_time *= share_of_days(model, any_late).complement();
  if (plan.doubt > 0) plan.doubt = std::max(plan.doubt, doubt_of_share(model, plan.on_time));
  return plan;
}

}  // namespace

PlanChance chance_of_all(const DayModel& model, std::span<const RouteScore> routes) {
  if (model.recording() != nullptr) return chance_on_recorded_days(model, routes);
  constexpr std::size_t kMostKnots = 2000;
  PlanChance plan;
  Probability weakest = kCertain;
  for (const RouteScore& route : routes) {
    plan.on_time *= route.late.complement();
    plan.doubt = std::hypot(plan.doubt, route.doubt);
    weakest = std::min(weakest, route.late.complement());
  }
  if (!share_a_day(model, routes))
    return {plan.on_time, doubt_of_independent(routes, plan.on_time)};
  if (plan.on_time == weakest) return plan;
  if (has_sampled_routes(routes)) {
    const Probability together(plan.on_time.value * gain_from_failing_together(model, routes));
    return {std::clamp(together, plan.on_time, weakest), plan.doubt};
  }
  const auto any_late = [&](double z) {
    Hazard total;
    for (const double late : late_on_day(model, routes, z)) total += hazard_of(Probability(late));
    return std::vector{-std::expm1(-total.value)};
  };
  const bool has_steps = std::ranges::any_of(routes, [&](const RouteScore& route) {
    return route.late_by_factor && model.shared_deviations(route.vehicle_type).route == 0 &&
           route.late_by_factor->kind() == RisingCurve::Kind::kSteppedChance;
  });
  const RisingCurve curve = RisingCurve::trace(
      {has_steps ? RisingCurve::Kind::kSteppedChance : RisingCurve::Kind::kChance}, any_late,
      kMostKnots)[0];
  // A shared factor can only make routes fail together, so independence is the worst case.
  return {std::clamp(Probability(1 - curve.mean()), plan.on_time, weakest),
          std::hypot(plan.doubt, curve.doubt())};
}

std::vector<double> late_route_chances(const DayModel& model, std::span<const RouteScore> routes) {
  constexpr std::size_t kMostKnots = 200;
  if (!share_a_day(model, routes)) {
    std::vector<double> chances;
    for (const RouteScore& route : routes) chances.push_back(route.late.value);
    return counts_of(chances);
  }
  if (has_sampled_routes(routes)) {
    std::vector<std::vector<double>> cells = late_by_cell(model, routes);
    std::vector<double> counts(routes.size() + 1);
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      for (double& chance : cells[cell]) chance = std::min(chance, 1.0);
      const std::vector<double> own = counts_of(cells[cell]);
      for (std::size_t k = 0; k < own.size(); ++k) counts[k] += model.cells().masses[cell] * own[k];
    }
    // The first is made the plan's own chance, which is the better estimate.
    const double none = chance_of_all(model, routes).on_time.value;
    for (double& count : std::span(counts).subspan(1))
      count *= (1 - none) / std::max(1 - counts.front(), 1e-12);
    counts.front() = none;
    while (counts.back() < 1e-12) counts.pop_back();
    return counts;
  }

  const auto more_than_each = [&](double z) {
    std::vector<double> counts = counts_of(late_on_day(model, routes, z));
    counts.resize(routes.size() + 1);
    std::exclusive_scan(counts.rbegin(), counts.rend(), counts.rbegin(), 0.0);
    return counts;
  };
  std::vector<double> counts;
  double at_least = 1;
  for (const RisingCurve& curve :
       RisingCurve::trace(std::vector(routes.size() + 1, RisingCurve::Kind::kChance),
                          more_than_each, kMostKnots)) {
    const double more = std::min(at_least, curve.mean());
    counts.push_back(std::exchange(at_least, more) - more);
  }
  while (counts.back() < 1e-12) counts.pop_back();
  return counts;
}

}  // namespace routesim::models
