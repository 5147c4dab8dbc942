// The verified plans that could still end up in a result.
#pragma once

#include <vector>

#include "models/exact/plan_evaluator.hpp"
#include "routesim/routing/plan.hpp"

namespace routesim::models {

struct Candidate {
  routing::Plan plan;
  PlanScore score;
  std::uint64_t assignment = 0;  ///< the archive's key for who rides with whom
};

/// The part of a target that a frontier varies, and its values.
struct FrontierLevels {
  double Target::*part;
  std::span<const double> values;

  [[nodiscard]] Target at(double value, Target target) const {
    target.*part = value;
    return target;
  }
};

class Archive {
 public:
  /// A plan is forgotten once `depth` others are as good in every respect.
  explicit Archive(std::size_t depth) : depth_(depth) {}

  /// Of two plans that differ only in the order of stops, one that is no better in any way goes.
  void add(Candidate candidate);

  /// Null when empty.
  [[nodiscard]] const Candidate* best(const Target& target) const;

  /// The cheapest that misses the target only for the doubt on its figures, if it is cheaper than
  /// the best; else null.
  [[nodiscard]] const Candidate* nearly_best(const Target& target) const;

  /// The most reliable of those that meet the target at so many times the best one's cost; else the
  /// best.
  [[nodiscard]] const Candidate* safest(const Target& target, double cost_ratio) const;

  /// The same by late drops.
  [[nodiscard]] const Candidate* with_fewest_late_drops(const Target& target,
                                                        double cost_ratio) const;

  /// The first `count` by rank, of which no two differ only in their departures.
  [[nodiscard]] std::vector<Candidate> ranked(const Target& target, std::size_t count) const;

  /// The best, and beside it the safest for little more and the cheapest of another design, then
  /// others; at most `count`, by rank, and no twins.
  [[nodiscard]] std::vector<Candidate> choices(const Target& target, std::size_t count) const;

  /// Keeps it however many others are better.
  void keep(Candidate candidate) { kept_.push_back(std::move(candidate)); }

  /// The best plan for each of the levels and for the target itself, none beaten on both
  /// cost and probability, ranked by `target`.
  [[nodiscard]] std::vector<Candidate> frontier(const Target& target,
                                                const FrontierLevels& levels) const;

  /// For a plan that is known well, where there is no time to look as closely at its rivals.
  void drop_those_above(const PlanScore& score, const Target& target);

  /// For when the evaluator has come to know better.
  void rescore(PlanEvaluator& evaluator);

 private:
  std::size_t depth_;
  std::vector<Candidate> candidates_;
  std::vector<Candidate> kept_;
};

}  // namespace routesim::models
