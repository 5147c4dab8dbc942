// The method that supports every need: a simulation on days that depend on the route alone, so that
// every command gets the same figure, with its error stated.
#pragma once

#include <vector>

#include "models/exact/route_score.hpp"
#include "models/uncertainty/stochastic_problem.hpp"

namespace routesim::models {

/// The factors that a day's routes share are not drawn: they run through DayCells. Most days lean
/// towards one of the ways in which the route is likely to fail, and are weighted back; see Leans.
/// Rounds of days are added until the error is small for the route's risk.
class SampledRoute {
 public:
  /// `course` is the route's, and `limit` stands in for its own.
  SampledRoute(const StochasticProblem& stochastic, const routing::Course& course,
               const routing::Route& route, double limit, Effort effort);

  /// At that limit.
  [[nodiscard]] const RouteScore& score() const { return score_; }

  /// Only `late`, `doubt` and `late_by_cell`, at any limit.
  [[nodiscard]] RouteScore lateness(double limit) const;

 private:
  struct Lateness;
  class Rounds;

  void tally(std::size_t round, double limit, Lateness& sums) const;
  [[nodiscard]] RouteScore score_of(const Lateness& sums) const;

  const DayModel* model_;
  bool has_a_deadline_;
  double origin_ = 0;
  // For each day: the duration less `origin_`, which is huge if anything else made it late.
  std::vector<float> ends_;
  std::vector<float> weights_;
  RouteScore score_;
};

}  // namespace routesim::models
