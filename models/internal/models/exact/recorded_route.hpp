// A route's figures on recorded days: each is followed, and counts by its weight.
#pragma once

#include <vector>

#include "models/exact/route_score.hpp"
#include "models/uncertainty/stochastic_problem.hpp"

namespace routesim::models {

/// Whatever the table lacks is drawn with a fixed seed, and a short table is then gone through
/// several times. The score has a doubt only where something is drawn, or the days are for
/// planning.
class RecordedRoute {
 public:
  /// `course` is the route's, and `limit` stands in for its own.
  RecordedRoute(const StochasticProblem& stochastic, const routing::Course& course,
                const routing::Route& route, double limit);

  /// At that limit.
  [[nodiscard]] const RouteScore& score() const { return score_; }

  /// Only `late`, `doubt` and `late_days`, at any limit.
  [[nodiscard]] RouteScore lateness(double limit) const;

 private:
  const DayModel* model_;
  bool has_doubt_ = false;
  double origin_ = 0;
  std::vector<float> ends_;
  RouteScore score_;
};

/// How many days a RecordedRoute follows.
std::uint64_t judged_days(const DayModel& model);

/// The share of those days, by weight, that have their bit set.
Probability share_of_days(const DayModel& model, const std::vector<std::uint64_t>& bits);

/// Three standard errors of such a share.
double doubt_of_share(const DayModel& model, Probability share);

}  // namespace routesim::models
