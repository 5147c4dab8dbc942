#include "advice/headroom.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "models/uncertainty/reshaping.hpp"
#include "sim/distributions/turning_point.hpp"

namespace routesim::models {
namespace {

using sim::Distribution;
using Change = std::function<Distribution(const Distribution&, double)>;

constexpr double kLeastFactor = 0.05;
constexpr double kMostFactor = 5;

std::optional<ServiceModel> changed(const ServiceModel& model, const Change& change,
                                    double factor) {
  std::vector<Distribution> services;
  try {
    for (const Distribution& service : model.services())
      services.push_back(change(service, factor));
  } catch (const std::invalid_argument&) {
    return std::nullopt;
  }
  return model.with_services(std::move(services));
}

/// The factor furthest towards `bound` that the change can be made with.
double furthest_possible(const ServiceModel& model, const Change& change, double bound) {
  if (changed(model, change, bound)) return bound;
  double possible = 1;
  while (std::abs(bound - possible) > 1e-3) {
    const double middle = (possible + bound) / 2;
    (changed(model, change, middle) ? possible : bound) = middle;
  }
  return possible;
}

}  // namespace

bool can_narrow(const ServiceModel& model) {
  return !std::ranges::all_of(model.services(), &Distribution::is_fixed) &&
         changed(model, with_cv_times, kLeastFactor);
}

Headroom find_headroom(const StochasticProblem& stochastic, const routing::Plan& plan,
                       const PlanScore& score, const Target& target) {
  const auto factor_for = [&](const Change& change, double first_step) -> std::optional<double> {
    const auto margin = [&](double log_factor) {
      if (log_factor == 0) return score.margin(target);
      std::optional<ServiceModel> model = changed(stochastic.model, change, std::exp(log_factor));
      if (!model) return -1.0;
      const StochasticProblem other(stochastic.problem, std::move(*model));
      return PlanEvaluator(other, Wanted::kChances, Effort::kRough)(plan).margin(target);
    };
    const double bound = std::log(furthest_possible(
        stochastic.model, change, score.meets(target) ? kMostFactor : kLeastFactor));
    // A plan near its target turns after a small change, and each try scores the whole plan.
    const double step = first_step * std::clamp(2 * std::abs(score.margin(target)), 0.02, 1.0);
    const auto found = sim::turning_point(
        margin, {0, -step, std::min(bound, 0.0), std::max(bound, 0.0), first_step / 400});
    return found ? std::optional(std::exp(*found)) : std::nullopt;
  };
  Headroom headroom{target, factor_for(&Distribution::scaled, 0.1)};
  if (!std::ranges::all_of(stochastic.model.services(), &Distribution::is_fixed))
    headroom.cv_scale = factor_for(with_cv_times, 0.3);
  return headroom;
}

}  // namespace routesim::models
