// Simulated annealing over ruin-and-recreate steps, on one part of a plan.
#pragma once

#include <cmath>
#include <vector>

#include "routing/search/annealing/recreate.hpp"
#include "routing/search/annealing/ruin.hpp"
#include "routing/search/core/engine.hpp"

namespace routesim::routing {

template <RoutePricer Pricer>
class Annealer {
 public:
  Annealer(const Network& network, const Pricer& pricer, const Assignment& assignment)
      : epoch_(assignment.epoch),
        trial_(assignment.trial),
        random_(assignment.seed),
        bench_(network, pricer, assignment.tours, assignment.free_vehicles),
        ruin_(bench_, random_),
        recreate_(bench_, random_),
        steering_(assignment.natural_weights, epoch_.allowance, epoch_.stiffness,
                  bench_.part().size()),
        outcome_{.weights = assignment.weights} {}

  Outcome run() {
    bench_.copy_to(outcome_.best, bench_.total(), Version::kKept);
    const Draft start = outcome_.best;
    const Weights start_weights = outcome_.weights;
    begin_trial();

    double temperature = epoch_.first_temperature;
    const double cooling = std::pow(epoch_.last_temperature / temperature,
                                    1.0 / static_cast<double>(epoch_.iterations));
    for (; outcome_.iterations < epoch_.iterations; ++outcome_.iterations) {
      if (steering_.observe(bench_.total(), outcome_.weights) && epoch_.should_stop()) break;
      step((temperature *= cooling) * random_.exponential());
    }
    if (bench_.total().is_feasible() || outcome_.last.tours.empty()) {
      bench_.copy_to(outcome_.last, bench_.total(), Version::kKept);
    }
    if (trial_ == Trial::kNone) return std::move(outcome_);

    outcome_.trial_paid =
        outcome_.last.score.is_feasible() &&
        start_weights.value(outcome_.last.score) < start_weights.value(start.score);
    if (!outcome_.trial_paid) {
      outcome_.last = start;
      outcome_.weights = start_weights;
    }
    return std::move(outcome_);
  }

 private:
  using Version = typename Workbench<Pricer>::Version;

  void begin_trial() {
    if (trial_ == Trial::kOneMore && !ruin_.split_a_tour()) trial_ = Trial::kNone;
    if (trial_ == Trial::kOneFewer && bench_.used_slots() < 2) trial_ = Trial::kNone;
    if (trial_ == Trial::kNone) return;
    if (trial_ == Trial::kOneFewer) {
      ruin_.dissolve_a_tour(removed_);
      recreate_.forbid_new_tours();
      recreate_(removed_, outcome_.weights, kUnlimited);
    }
    bench_.keep(bench_.appraise());
    least_tours_ = trial_ == Trial::kOneMore ? bench_.used_slots() : 0;
    steering_.hold_risk();
  }

  /// Keeps the step if it raises the weighted score by no more than `tolerated`.
  void step(double tolerated) {
    const Score before = bench_.total();

    // Insertions all but never lower the score, so most steps can be given up part-way. A few are
    // finished regardless, carelessly and with other weights: the best plan within the rules need
    // not be one that any weights favour.
    const bool is_wild = random_.chance(epoch_.wildness);
    ruin_(removed_, is_wild);
    Weights guiding = steering_.between(before.risk, before.risk, outcome_.weights);
    recreate_.be_careless(is_wild);
    if (is_wild) {  // each weight goes up or down by as much as twenty times
      for (double* weight : {&guiding.overload, &guiding.excess, &guiding.risk})
        *weight *= std::exp(6 * random_.unit() - 3);
    }
    if (!recreate_(removed_, guiding, is_wild ? kUnlimited : tolerated)) {
      bench_.undo();
      return;
    }
    const Score after = bench_.appraise();
    if (after.standing(epoch_.allowance) < outcome_.best.score.standing(epoch_.allowance)) {
      bench_.copy_to(outcome_.best, after, Version::kCurrent);
    }
    const Weights weights = steering_.between(before.risk, after.risk, outcome_.weights);
    if (bench_.rise(weights) > tolerated ||
        (least_tours_ > 0 && bench_.used_slots() < least_tours_)) {
      bench_.undo();
      return;
    }
    if (before.is_feasible() && !after.is_feasible())
      bench_.copy_to(outcome_.last, before, Version::kKept);
    bench_.keep(after);
  }

  const Epoch& epoch_;
  Trial trial_;
  Random random_;
  Workbench<Pricer> bench_;
  Ruin<Pricer> ruin_;
  Recreate<Pricer> recreate_;
  Steering steering_;
  Outcome outcome_;
  std::vector<Node> removed_;
  int least_tours_ = 0;
};

}  // namespace routesim::routing
