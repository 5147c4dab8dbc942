// Simulated annealing over ruin-and-recreate steps, on one subproblem of a plan.
#pragma once

#include <cmath>
#include <vector>

#include "routing/search/annealing/penalty_manager.hpp"
#include "routing/search/annealing/recreate.hpp"
#include "routing/search/annealing/relief.hpp"
#include "routing/search/annealing/ruin.hpp"
#include "routing/search/core/engine.hpp"

namespace routesim::routing {

template <class Inserter>
class Annealer {
 public:
  template <class Pricer>
  Annealer(const Network& network, const Pricer& pricer, const Assignment& assignment)
      : epoch_(assignment.epoch),
        trial_(assignment.trial),
        random_(assignment.seed),
        plan_(network, pricer, assignment.routes, assignment.free_vehicles),
        ruin_(plan_, random_),
        most_hazard_(network.is_strict() ? epoch_.allowance : kAnyHazard),
        recreate_(plan_, random_, most_hazard_),
        relief_(plan_, recreate_, random_),
        manager_(assignment.natural_penalties, epoch_.allowance, epoch_.stiffness,
                 plan_.subproblem().size(), tuning::style_for(network).share_broken),
        outcome_{.penalties = assignment.penalties},
        wished_routes_(assignment.least_routes) {}

  Outcome run() {
    plan_.copy_to(outcome_.best, plan_.total(), Version::kKept);
    const SearchPlan start = outcome_.best;
    const Penalties start_penalties = outcome_.penalties;
    if (plan_.network().is_strict()) manager_.hold_hazard();
    begin_trial();

    double temperature = epoch_.first_temperature;
    const double cooling = std::pow(epoch_.last_temperature / temperature,
                                    1.0 / static_cast<double>(epoch_.iterations));
    for (; outcome_.iterations < epoch_.iterations; ++outcome_.iterations) {
      if (manager_.observe(plan_.total(), outcome_.penalties) && epoch_.should_stop()) break;
      step((temperature *= cooling) * random_.exponential());
    }
    if (plan_.total().is_feasible() || outcome_.last.routes.empty()) {
      plan_.copy_to(outcome_.last, plan_.total(), Version::kKept);
    }
    if (trial_ == Trial::kNone) return std::move(outcome_);

    outcome_.trial_paid =
        outcome_.last.score.is_feasible() &&
        start_penalties.value(outcome_.last.score) < start_penalties.value(start.score);
    if (!outcome_.trial_paid) {
      outcome_.last = start;
      outcome_.penalties = start_penalties;
    }
    return std::move(outcome_);
  }

 private:
  using Routes = typename Inserter::Routes;
  using Version = typename WorkingPlan<Routes>::Version;

  void begin_trial() {
    if (trial_ == Trial::kOneMore && !ruin_.split_a_route()) trial_ = Trial::kNone;
    if (trial_ == Trial::kOneFewer && plan_.used_routes() <= std::max(1, wished_routes_))
      trial_ = Trial::kNone;
    if (trial_ == Trial::kNone) return;
    if (trial_ == Trial::kOneFewer) {
      ruin_.dissolve_a_route(removed_);
      recreate_.forbid_new_routes();
      if (!recreate_(removed_, outcome_.penalties, kUnlimited)) {
        plan_.undo();
        trial_ = Trial::kNone;
        return;
      }
    }
    plan_.keep(plan_.appraise());
    least_routes_ = trial_ == Trial::kOneMore ? plan_.used_routes() : 0;
    manager_.hold_hazard();
  }

  /// Keeps the step if it raises the penalised cost by no more than `tolerated`.
  void step(double tolerated) {
    const Score before = plan_.total();

    // Insertions all but never lower the score, so most steps can be given up part-way. A few are
    // finished regardless, less greedily and with other penalties: the best plan within the rules
    // need not be one that any penalties favour.
    const bool diversifies = random_.chance(epoch_.diversification);
    ruin_(removed_, diversifies);
    Penalties guiding = manager_.between(before.hazard, before.hazard, outcome_.penalties);
    recreate_.diversify(diversifies);
    if (diversifies) {
      constexpr double kSpread = tuning::kDiversePenaltySpread;
      for (double* penalty : {&guiding.overload, &guiding.excess, &guiding.hazard})
        *penalty *= std::exp(2 * kSpread * random_.unit() - kSpread);
    }
    // In a strict search, whatever lowers a hazard that is too high will do.
    if (before.hazard > most_hazard_) tolerated = kUnlimited;
    const bool is_lenient = !diversifies && relief_.share() > 0 && random_.chance(relief_.share());
    const bool is_whole = is_lenient
                              ? relief_(removed_, guiding, tolerated)
                              : recreate_(removed_, guiding, diversifies ? kUnlimited : tolerated);
    if (!is_whole || (wished_routes_ > 0 && plan_.used_routes() < wished_routes_)) {
      plan_.undo();
      return;
    }
    const Score after = plan_.appraise();
    if (after.standing(epoch_.allowance) < outcome_.best.score.standing(epoch_.allowance)) {
      plan_.copy_to(outcome_.best, after, Version::kCurrent);
    }
    const Penalties penalties = manager_.between(before.hazard, after.hazard, outcome_.penalties);
    const bool is_too_risky = after.hazard > most_hazard_ && after.hazard >= before.hazard;
    if (plan_.rise(penalties) > tolerated || is_too_risky ||
        (least_routes_ > 0 && plan_.used_routes() < least_routes_)) {
      plan_.undo();
      return;
    }
    if (before.is_feasible() && !after.is_feasible())
      plan_.copy_to(outcome_.last, before, Version::kKept);
    plan_.keep(after);
  }

  const Epoch& epoch_;
  Trial trial_;
  Random random_;
  WorkingPlan<Routes> plan_;
  Ruin<Routes> ruin_;
  Hazard most_hazard_;
  Recreate<Inserter> recreate_;
  Relief<Inserter> relief_;
  PenaltyManager manager_;
  Outcome outcome_;
  std::vector<LocalNode> removed_;
  int wished_routes_;
  int least_routes_ = 0;  // that a trial holds
};

}  // namespace routesim::routing
