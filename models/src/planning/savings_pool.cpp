#include "planning/savings_pool.hpp"

#include <cmath>

#include <tbb/parallel_for.h>

#include "planning/skyband.hpp"

namespace routesim::models {

using routing::Hazard;
using routing::kAnyHazard;
using routing::SearchPlan;

SavingsPool::SavingsPool(const routing::Network& network, routing::SearchEngine engine,
                         const Options& options)
    : engine_(std::move(engine)),
      options_(options),
      savings_(routing::sorted_savings(network, options.pairs)),
      cache_(network),
      random_(options.seed) {
  admit(engine_.construct(savings_, {}), kAnyHazard);
}

// A margin is the most hazard that one route may have. Half are spread widely around an equal share
// of the allowance, and half closely around the margin that has done best.
routing::SavingsOptions SavingsPool::next_options() {
  routing::SavingsOptions next{.beta =
                                   std::lerp(options_.beta_min, options_.beta_max, random_.unit())};
  next.seed = random_.seed();
  const Hazard allowance = options_.allowance == kAnyHazard ? Hazard(1) : options_.allowance;
  const Hazard equal_share =
      allowance / static_cast<double>(std::max<std::size_t>(1, best_.routes.size()));
  const bool stay_close = random_.chance(0.5) && best_margin_ != kAnyHazard;
  next.max_hazard = stay_close ? best_margin_ * std::exp(random_.unit() - 0.5)
                               : equal_share * std::exp(5 * random_.unit() - 1.5);
  return next;
}

// The plans of a batch are built side by side but admitted in order, so threads change nothing.
void SavingsPool::fill(Budget& budget, double price) {
  double batch = 4;
  while (!budget.is_spent() && budget.iterations_left() >= price) {
    std::vector<routing::SavingsOptions> to_build(
        static_cast<std::size_t>(std::min(batch, budget.iterations_left() / price)));
    for (routing::SavingsOptions& next : to_build) next = next_options();
    std::vector<std::optional<std::vector<routing::SearchRoute>>> built(to_build.size());
    tbb::parallel_for(std::size_t{0}, to_build.size(), [&](std::size_t i) {
      if (!budget.is_interrupted()) built[i] = engine_.construct(savings_, to_build[i]);
    });
    double done = 0;
    for (std::size_t i = 0; i < built.size(); ++i) {
      if (auto& routes = built[i]) {
        admit(std::move(*routes), to_build[i].max_hazard);
        ++done;
      }
    }
    keep_skyband(
        plans_, options_.depth, [](const SearchPlan& plan) { return plan.score.cost; },
        [](const SearchPlan& a, const SearchPlan& b) { return a.score.hazard <= b.score.hazard; });
    budget.spend(price * done);
    batch = std::min(2 * batch, 128.0);
  }
}

void SavingsPool::admit(std::vector<routing::SearchRoute> routes, Hazard max_hazard) {
  for (routing::SearchRoute& route : routes) cache_.improve(route);
  SearchPlan plan = engine_.scored(std::move(routes));
  if (best_.routes.empty() ||
      plan.score.standing(options_.allowance) < best_.score.standing(options_.allowance)) {
    best_ = plan;
    best_margin_ = max_hazard;
  }
  const auto is_twin = [&](const SearchPlan& other) {
    return std::abs(other.score.cost - plan.score.cost) <= 1e-12 * plan.score.cost;
  };
  if (plan.score.is_feasible() && std::ranges::none_of(plans_, is_twin))
    plans_.push_back(std::move(plan));
}

}  // namespace routesim::models
