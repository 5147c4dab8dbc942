#include "revising/wish_search.hpp"

#include "planning/improver.hpp"

namespace routesim::models {
namespace {

class SteeredFeedback final : public Feedback {
 public:
  SteeredFeedback(Feedback& inner, const SearchHooks& hooks) : inner_(inner), hooks_(hooks) {}

  [[nodiscard]] Hazard allowance() const override { return inner_.allowance(); }
  [[nodiscard]] double verification_share() const override { return inner_.verification_share(); }
  /// A plan that is steered must not fall back on one that merely meets the target.
  [[nodiscard]] SearchRoutes best_verified() const override {
    return hooks_.after_each_epoch ? SearchRoutes() : inner_.best_verified();
  }
  void hear(const routing::SearchPlan& best_estimated, Moment moment, bool is_cool) override {
    if (best_estimated.routes != heard_) {
      shown_ = best_estimated;
      heard_ = best_estimated.routes;
      if (hooks_.before_judging && shown_.score.is_feasible() &&
          (is_cool || moment != Moment::kCooling))
        hooks_.before_judging(shown_.routes);
    }
    shown_.score = best_estimated.score;
    if (!hooks_.is_glance || moment == Moment::kStart || moment == Moment::kCooled)
      inner_.hear(shown_, moment, is_cool);
    if (hooks_.after_each_epoch) hooks_.after_each_epoch(best_estimated.routes);
  }

 private:
  Feedback& inner_;
  const SearchHooks& hooks_;
  SearchRoutes heard_;
  routing::SearchPlan shown_;
};

}  // namespace

WishSearch::WishSearch(Workshop& workshop, const StochasticProblem& stochastic,
                       const std::vector<routing::StopIndex>& customers, routing::Wishes wishes,
                       bool is_strict)
    : workshop_(workshop),
      stochastic_(stochastic),
      wishes_(std::move(wishes)),
      network_(stochastic.problem, customers, is_strict, &wishes_),
      engines_(stochastic, network_, workshop.options().target, workshop.options().departure),
      random_(workshop.options().run.seed) {
  for (const KeptRoute& kept : workshop.brief().kept) {
    if (kept.route.departure && !kept.route.stops.empty() &&
        routing::schedule(stochastic.problem, kept.route).on_time)
      engines_.settle(kept.route);
  }
}

void WishSearch::settle(const routing::Plan& plan) {
  for (const routing::Route& route : plan.routes) engines_.settle(route);
}

std::optional<Draft> WishSearch::judge(const SearchRoutes& routes) {
  if (!engines_.keeps_hard_rules(routes)) return std::nullopt;
  return workshop_.judge(engines_.plan_of(routes));
}

SearchRoutes WishSearch::anneal(SearchRoutes start, Budget budget, double heat,
                                const SearchHooks& hooks) {
  if (network_.size() < 2 || network_.types().empty()) return start;
  if (workshop_.has_any() && (hooks.is_glance || !wishes_.homes.empty()) &&
      workshop_.best().rank.broken_routes == 0)
    settle(workshop_.best().plan);
  const auto submit = [&](SearchRoutes routes) {
    if (hooks.before_judging && engines_.keeps_hard_rules(routes)) hooks.before_judging(routes);
    std::optional<Draft> draft = judge(routes);
    if (draft && !hooks.is_glance) draft = workshop_.mend(*draft);
    return draft;
  };
  std::optional<PlanEvaluator> own;
  if (network_.is_strict()) own.emplace(stochastic_, Wanted::kAll, Effort::kRough);
  Archive unused(1);
  SearchRoutes best;
  {
    TargetFeedback verifying(
        {network_, engines_, own ? *own : workshop_.evaluator(), unused, submit},
        workshop_.options().target, budget, start);
    SteeredFeedback feedback(verifying, hooks);
    best = Improver(network_, engines_.with_risk(), feedback, budget,
                    {std::move(start), random_.seed(), heat})
               .run()
               .routes;
  }
  const std::optional<Draft> last = submit(best);
  const bool goes_on =
      hooks.after_each_epoch && last && (!last->rank.misses_target || !workshop_.is_thorough());
  if (last && !hooks.is_glance && !goes_on) workshop_.retime(*last);
  return best;
}

}  // namespace routesim::models
