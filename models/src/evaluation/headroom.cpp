#include "evaluation/headroom.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "models/simulation/simulation.hpp"
#include "sim/distributions/shape.hpp"

namespace routesim::models {
namespace {

using sim::Distribution;

/// The same family and mean with another CV. Throws std::invalid_argument where there is none.
Distribution with_cv_times(const Distribution& service, double factor) {
  if (service.is_fixed()) return service;
  if (!std::isinf(service.cap()))
    throw std::invalid_argument("a capped time has no CV of its own to vary");
  using enum sim::Family;
  const sim::Family family = service.family() == kExponential ? kGamma : service.family();
  if (family == kUniform || family == kTriangular || family == kPert)
    return sim::stretched_about_its_mean(service, factor);  // which keeps its skew
  const double shift = service.shift();
  const double mean = service.mean() - shift;
  return Distribution::with_mean(family, mean, factor * std::sqrt(service.variance()) / mean)
      .shifted(shift);
}

/// Whether the shares of days on time reach the target. Most factors that the bisection tries are
/// far from the turning point, so the days grow only while the answer is in doubt.
bool keeps_target(const StochasticProblem& stochastic, const routing::Plan& plan,
                  const Target& target, const Days& most) {
  constexpr double kClearErrors = 4;
  for (std::uint64_t count = sim::kBlockDays / 4;; count *= 4) {
    if (2 * count > most.count) count = most.count;
    const Simulation simulation(stochastic, {&plan, 1}, {most.seed, most.purpose, count},
                                Detail::kScores);
    const auto errors_above = [&](std::uint64_t on_time, double goal) {
      const double wanted = goal * static_cast<double>(count);
      if (goal == 0) return sim::kInfinity;
      return (static_cast<double>(on_time) - wanted) / std::sqrt(wanted * (1 - goal) + 1);
    };
    double margin = errors_above(simulation.days_on_time(0), target.reliability);
    for (std::size_t route = 0; route < plan.routes.size(); ++route) {
      margin = std::min(margin,
                        errors_above(simulation.days_on_time(0, route), target.route_reliability));
      if (const auto weakest = simulation.weakest_stop(0, route))
        margin = std::min(margin, errors_above(weakest->days_on_time, target.stop_reliability));
    }
    if (count == most.count || std::abs(margin) > kClearErrors) return margin >= 0;
  }
}

/// The factor at which `holds`, which is true for small ones, stops being so; to half a percent.
std::optional<double> turning_point(const std::function<std::optional<bool>(double)>& holds) {
  constexpr double kLeast = 0.05;
  constexpr double kMost = 5;
  double low = kLeast;
  double high = kMost;
  bool high_fails = false;
  for (double factor = 1; high / low > 1.005; factor = std::sqrt(low * high)) {
    const auto verdict = holds(factor);
    (verdict.value_or(false) ? low : high) = factor;
    if (verdict != true) high_fails = verdict.has_value();
  }
  return low > kLeast && high_fails ? std::optional(std::sqrt(low * high)) : std::nullopt;
}

}  // namespace

Headroom find_headroom(const StochasticProblem& stochastic, const routing::Plan& plan,
                       const Target& target, const Days& days) {
  using Change = std::function<Distribution(const Distribution&, double)>;
  const auto holds_after = [&](const Change& change, double factor) -> std::optional<bool> {
    std::vector<Distribution> services;
    try {
      for (const Distribution& service : stochastic.model.services())
        services.push_back(change(service, factor));
    } catch (const std::invalid_argument&) {
      return std::nullopt;
    }
    return keeps_target({stochastic.problem, stochastic.model.with_services(std::move(services))},
                        plan, target, days);
  };
  Headroom headroom{target, turning_point([&](double factor) {
                      return holds_after(&Distribution::scaled, factor);
                    })};
  if (!stochastic.model.is_fixed()) {
    headroom.cv_scale =
        turning_point([&](double factor) { return holds_after(with_cv_times, factor); });
  }
  return headroom;
}

}  // namespace routesim::models
