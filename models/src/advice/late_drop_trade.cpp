#include "advice/late_drop_trade.hpp"

#include <algorithm>
#include <array>

#include "models/advice/choices.hpp"
#include "models/advice/figures.hpp"
#include "models/simulation/simulation.hpp"
#include "models/uncertainty/clock_moments.hpp"

namespace routesim::models {
namespace {

std::optional<double> by_leaving_earlier(const StochasticProblem& stochastic,
                                         const routing::Plan& plan, std::uint64_t seed) {
  constexpr double kDeviationsEarlier = 0.2;
  constexpr std::uint64_t kDays = 16'384;
  constexpr double kLeastDropsSaved = 30;  // over all those days
  std::array plans = {plan, plan};
  for (routing::Route& route : plans[1].routes) {
    const routing::Course course = routing::course_of(stochastic.problem, route);
    route.departure = std::max(
        routing::earliest_departure(stochastic.problem, route),
        course.departure - kDeviationsEarlier * deviation_of(course, stochastic.day.spreads()));
  }
  const Simulation simulation(stochastic, plans, reported_days(stochastic.day, seed, kDays),
                              Detail::kScores);
  const double saved = simulation.late_customers(0).mean - simulation.late_customers(1).mean;
  if (saved * static_cast<double>(std::min(kDays, simulation.days())) < kLeastDropsSaved)
    return std::nullopt;
  return std::max(0.0, simulation.cost(1).mean - simulation.cost(0).mean) / saved;
}

}  // namespace

std::optional<double> implied_late_fee(const StochasticProblem& stochastic, const Result& result) {
  const PlanFigures& first = result.plans.front();
  if (stochastic.model.is_fixed() || routing::has_late_prices(stochastic.problem) ||
      !has_clearly_fewer(0, late_drops_of(first)))
    return std::nullopt;
  std::optional<double> least = by_leaving_earlier(stochastic, first.plan, result.seed);
  for (const PlanFigures& other : result.plans) {
    if (!other.violations.empty() || other.left_out != first.left_out ||
        !has_clearly_fewer(late_drops_of(other), late_drops_of(first)))
      continue;
    const double fee =
        std::max(0.0, other.versus_first.cost.mean) / (late_drops_of(first) - late_drops_of(other));
    least = std::min(least.value_or(fee), fee);
  }
  return least;
}

}  // namespace routesim::models
