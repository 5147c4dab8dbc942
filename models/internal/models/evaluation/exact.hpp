// A route's figures without sampling, wherever that can be done in time.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "models/evaluation/clock.hpp"
#include "models/evaluation/probability.hpp"
#include "models/evaluation/sampled_route.hpp"
#include "sim/convolution/rising_curve.hpp"

namespace routesim::models {

struct RouteScore {
  Probability late;
  double overtime = 0;
  double cost = 0;
  double duration = 0;
  double late_customers = 0;
  Probability weakest_stop_late;
  std::size_t weakest_stop = 0;  ///< a position in the route
  Probability over_limit;
  double doubt = 0;  ///< how far off the chances may be, where that is more than usual

  /// By the normal deviate of the shared factors' product; only where the day has a factor.
  std::shared_ptr<const sim::RisingCurve> late_by_factor;
  std::vector<double> late_breaks;  ///< empty where none can be late
  std::size_t vehicle_type = 0;     ///< whose factors `late_by_factor` goes by
};

/// With kChances, the overtime, duration and cost may be left at those of mean times.
enum class Wanted { kAll, kChances };

/// The route's factor times the day's is lognormal too. Each value of it is one Ending, and these
/// are kept, so that other limits cost little.
class ExactRoute {
 public:
  /// No limit above `reach` may be asked about; by default that is the route's own. `extensions`
  /// are those of a Course.
  ExactRoute(const StochasticProblem& stochastic, const routing::Route& route,
             std::optional<double> reach = {}, std::vector<double> extensions = {});

  [[nodiscard]] const routing::Schedule& with_mean_times() const { return course_.day; }
  [[nodiscard]] double reach() const { return course_.reach; }

  /// All but the cost.
  RouteScore score(double limit, Wanted wanted = Wanted::kAll);
  /// Only `late`, `doubt` and `late_by_factor`.
  RouteScore lateness(double limit);

 private:
  [[nodiscard]] sim::RisingCurve::Kind chance_kind() const;
  RouteScore sampled_score(const SampledRoute& sampled, double limit, Wanted wanted);
  const Ending& ending_at(double z);
  /// The means, over the factor, of some figures of an ending. The first is the chance of being
  /// late, and goes into `score`.
  std::vector<double> means_of(const std::function<std::vector<double>(const Ending&)>& figures,
                               const std::vector<sim::RisingCurve::Kind>& kinds, RouteScore& score);

  Course course_;
  double deviation_;  // of the factor's logarithm
  bool has_windows_;
  std::optional<Ending> summed_;
  std::optional<SampledRoute> sampled_;
  std::map<double, Ending> endings_;
};

RouteScore exact_route(const StochasticProblem& stochastic, const routing::Route& route,
                       Wanted wanted = Wanted::kAll);

/// On all threads.
std::vector<RouteScore> exact_routes(const StochasticProblem& stochastic,
                                     const std::vector<routing::Route>& routes,
                                     Wanted wanted = Wanted::kAll);

/// Whether `exact_route` takes the route as one sum, by another method than ExactRoute's.
bool is_one_sum(const StochasticProblem& stochastic, const routing::Route& route);

/// For such a route, with any limit.
RouteScore summed(const StochasticProblem& stochastic, const routing::Route& route, double limit);

/// Roughly, the deviation of the route's time at work.
double spread_of(const StochasticProblem& stochastic, const routing::Schedule& day);

}  // namespace routesim::models
