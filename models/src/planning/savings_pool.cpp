#include "planning/savings_pool.hpp"

#include <cmath>

#include <tbb/parallel_for.h>

#include "planning/skyband.hpp"

namespace routesim::models {

using routing::Draft;
using routing::kUnlimited;

SavingsPool::SavingsPool(const routing::Network& network, routing::Pricing pricing,
                         const Options& options)
    : pricing_(std::move(pricing)),
      options_(options),
      savings_(routing::sorted_savings(network, options.pairs)),
      cache_(network),
      random_(options.seed) {
  admit(pricing_.construct(savings_, {}), kUnlimited);
}

// A margin is the most risk that one route may have. Half are spread widely around an equal share
// of the allowance, and half closely around the margin that has done best.
routing::Recipe SavingsPool::next_recipe() {
  routing::Recipe recipe{.beta = std::lerp(options_.beta_min, options_.beta_max, random_.unit())};
  recipe.seed = random_.seed();
  const double allowance = std::isinf(options_.allowance) ? 1 : options_.allowance;
  const double equal_share =
      allowance / static_cast<double>(std::max<std::size_t>(1, best_.tours.size()));
  const bool stay_close = random_.chance(0.5) && best_margin_ != kUnlimited;
  recipe.max_risk = stay_close ? best_margin_ * std::exp(random_.unit() - 0.5)
                               : equal_share * std::exp(5 * random_.unit() - 1.5);
  return recipe;
}

// The plans of a batch are built side by side but admitted in order, so threads change nothing.
void SavingsPool::fill(Budget& budget, double price) {
  double batch = 4;
  while (!budget.is_spent() && budget.iterations_left() >= price) {
    std::vector<routing::Recipe> recipes(
        static_cast<std::size_t>(std::min(batch, budget.iterations_left() / price)));
    for (routing::Recipe& recipe : recipes) recipe = next_recipe();
    std::vector<std::optional<std::vector<routing::Tour>>> built(recipes.size());
    tbb::parallel_for(std::size_t{0}, recipes.size(), [&](std::size_t i) {
      if (!budget.is_interrupted()) built[i] = pricing_.construct(savings_, recipes[i]);
    });
    double done = 0;
    for (std::size_t i = 0; i < built.size(); ++i) {
      if (auto& tours = built[i]) {
        admit(std::move(*tours), recipes[i].max_risk);
        ++done;
      }
    }
    keep_skyband(
        drafts_, options_.depth, [](const Draft& draft) { return draft.score.cost; },
        [](const Draft& a, const Draft& b) { return a.score.risk <= b.score.risk; });
    budget.spend(price * done);
    batch = std::min(2 * batch, 128.0);
  }
}

void SavingsPool::admit(std::vector<routing::Tour> tours, double max_risk) {
  for (routing::Tour& tour : tours) cache_.improve(tour);
  Draft draft = pricing_.scored(std::move(tours));
  if (best_.tours.empty() ||
      draft.score.standing(options_.allowance) < best_.score.standing(options_.allowance)) {
    best_ = draft;
    best_margin_ = max_risk;
  }
  const auto is_twin = [&](const Draft& other) {
    return std::abs(other.score.cost - draft.score.cost) <= 1e-12 * draft.score.cost;
  };
  if (draft.score.is_feasible() && std::ranges::none_of(drafts_, is_twin))
    drafts_.push_back(std::move(draft));
}

}  // namespace routesim::models
