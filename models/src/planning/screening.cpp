#include "planning/screening.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "models/exact/target.hpp"
#include "models/simulation/simulation.hpp"

namespace routesim::models {
namespace {

/// Those whose estimated risk is nearest the allowance or, for a frontier, some of every risk.
std::vector<routing::Plan> most_promising(const Engines& engines,
                                          const std::vector<routing::SearchPlan>& built,
                                          const SolveOptions& options) {
  const Hazard allowance = engines.allowance();
  const std::size_t most = std::max(kMostScreened, 2 * options.top);
  std::vector<std::size_t> order(built.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) {
    if (options.frontier) return static_cast<double>(i % (built.size() / most + 1));
    return allowance == routing::kAnyHazard
               ? 0
               : std::abs(std::log((built[i].score.hazard + Hazard(1e-15)) / allowance));
  });
  order.resize(std::min(order.size(), most));
  std::vector<routing::Plan> plans;
  plans.reserve(order.size());
  for (const std::size_t i : order) plans.push_back(engines.plan_of(built[i].routes));
  return plans;
}

}  // namespace

std::vector<routing::Plan> screen(const StochasticProblem& stochastic, const Engines& engines,
                                  const std::vector<routing::SearchPlan>& built,
                                  const SolveOptions& options) {
  std::vector<routing::Plan> plans = most_promising(engines, built, options);
  if (options.frontier || plans.size() <= options.top) return plans;

  const Simulation simulation(
      stochastic, plans, {options.run.seed, Purpose::kScreen, kScreeningDays}, Detail::kScores);
  std::vector<std::size_t> order(plans.size());
  std::iota(order.begin(), order.end(), 0);
  std::set<std::size_t> elite;
  using sim::Estimate;
  using sim::Proportion;
  for (const auto& [bound, late_bound] : {std::pair(&Proportion::high, &Estimate::low),
                                          std::pair(&Proportion::probability, &Estimate::mean),
                                          std::pair(&Proportion::low, &Estimate::high)}) {
    std::vector<std::pair<double, double>> standings;
    for (std::size_t plan = 0; plan < plans.size(); ++plan) {
      standings.emplace_back(
          std::max(0.0, options.target.reliability - simulation.on_time(plan).*bound) +
              std::max(0.0, options.target.on_time_share -
                                share_in_time(simulation.late_customers(plan).*late_bound,
                                              stochastic.problem.customers().size())
                                    .value),
          simulation.cost(plan).mean);
    }
    std::ranges::stable_sort(order, {}, [&](std::size_t plan) { return standings[plan]; });
    elite.insert(order.begin(), order.begin() + static_cast<std::ptrdiff_t>(options.top));
  }
  std::vector<routing::Plan> chosen;
  chosen.reserve(elite.size());
  for (const std::size_t plan : elite) chosen.push_back(std::move(plans[plan]));
  return chosen;
}

}  // namespace routesim::models
