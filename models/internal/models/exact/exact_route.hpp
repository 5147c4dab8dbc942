// A route's figures by the quickest method that supports its needs: without sampling, wherever that
// can be done in time.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "models/exact/clock_distribution.hpp"
#include "models/exact/probability.hpp"
#include "models/exact/recorded_route.hpp"
#include "models/exact/route_score.hpp"
#include "models/exact/sampled_route.hpp"
#include "models/exact/stepped_route.hpp"
#include "sim/convolution/rising_curve.hpp"

namespace routesim::models {

/// The route's factor times the day's is lognormal too. Each value of it is one Ending, and these
/// are kept, so that other limits cost little.
class ExactRoute {
 public:
  /// `course` is the route's, perhaps with windows postponed. No limit above `reach` may be asked
  /// about.
  ExactRoute(const StochasticProblem& stochastic, const routing::Route& route,
             routing::Course course, double reach, Effort effort);

  [[nodiscard]] double reach() const { return route_.reach; }

  /// With the reach as the limit.
  RouteScore score(Wanted wanted = Wanted::kAll);
  /// Only `late`, `doubt`, and what ties it to other routes.
  RouteScore lateness(double limit);

 private:
  [[nodiscard]] sim::RisingCurve::Kind chance_kind() const;
  RouteScore stepped_score(const SteppedRoute& stepped, Wanted wanted);
  RouteScore followed_score();
  const Ending& ending_at(double z);
  /// The means, over the factor, of some figures of an ending. The first is the chance of being
  /// late under `limit`, and goes into `score`.
  std::vector<double> means_of(const std::function<std::vector<double>(const Ending&)>& figures,
                               const std::vector<sim::RisingCurve::Kind>& kinds, double limit,
                               RouteScore& score);

  RouteInHand route_;
  routing::Needs needs_;
  double deviation_;  // of the factor's logarithm

  std::optional<Ending> summed_;
  std::optional<SteppedRoute> stepped_;
  std::optional<SampledRoute> sampled_;
  std::optional<RecordedRoute> recorded_;
  std::map<double, Ending> endings_;
};

RouteScore exact_route(const StochasticProblem& stochastic, const routing::Route& route,
                       Wanted wanted = Wanted::kAll, Effort effort = Effort::kFull);

/// On all threads.
std::vector<RouteScore> exact_routes(const StochasticProblem& stochastic,
                                     const std::vector<routing::Route>& routes,
                                     Wanted wanted = Wanted::kAll, Effort effort = Effort::kFull);

/// Whether `exact_route` takes the route as one sum, by another method than ExactRoute's.
bool is_one_sum(const DayModel& model, const routing::Course& course);

/// For such a route, with any limit. It has no cost or duration.
RouteScore summed(const DayModel& model, const routing::Course& course, double limit);

/// Whether the route has to be sampled, so that its score depends on the effort.
bool is_sampled(const DayModel& model, const routing::Course& course);

/// Whether that is so of every route of the problem.
bool samples_every_route(const StochasticProblem& stochastic);

}  // namespace routesim::models
