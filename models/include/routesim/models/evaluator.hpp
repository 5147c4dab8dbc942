// Scores routes and plans for a search of your own. See docs/toolkit.md.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "routesim/models/options.hpp"
#include "routesim/models/service_model.hpp"
#include "routesim/routing/plan.hpp"

namespace routesim::models {

/// The figures of a route or a plan.
struct Score {
  double cost = 0;            ///< expected
  double on_time = 1;         ///< the chance of that
  double late_customers = 0;  ///< a guess has none
  double on_time_error = 0;   ///< as of ExactFigures; a guess states none
  /// Capacities, skills and the other rules are kept, and with mean times so are the windows and
  /// limits.
  bool is_feasible = true;
};

/// How an Evaluator treats routes.
struct EvaluatorOptions {
  /// For routes that state none: as early as they may, or with kBest when the search would have
  /// them leave.
  Departure departure = Departure::kPlanned;
  int threads = 0;  ///< for batches and plans; 0 uses every core
};

/// It keeps a copy of the problem and the model. Any thread may guess, but only one at a time may
/// ask for exact scores. A route that is not made of the problem's customers throws
/// routing::InputError.
class Evaluator {
 public:
  /// Prepares the search's tables for this problem and model.
  Evaluator(const routing::Problem& problem, const ServiceModel& model,
            const EvaluatorOptions& options = {});
  /// An evaluator can be moved, but not copied.
  Evaluator(Evaluator&& other) noexcept;
  /// Takes over the other's problem and remembered routes.
  Evaluator& operator=(Evaluator&& other) noexcept;
  /// Forgets the remembered routes.
  ~Evaluator();

  /// The search's own estimate, in microseconds. It does not look at the route's departure or
  /// breaks.
  [[nodiscard]] Score guess(const routing::Route& route) const;
  /// The same for many routes, on several threads.
  [[nodiscard]] std::vector<Score> guess(std::span<const routing::Route> routes) const;

  /// The figures of `evaluate`. Routes are remembered, so a plan takes only as long as its new
  /// ones.
  Score exact(const routing::Route& route);
  /// The same for many routes, on several threads.
  std::vector<Score> exact(std::span<const routing::Route> routes);
  /// With what its routes share. It is feasible only if it also has no violations.
  Score exact(const routing::Plan& plan);

  /// With the departure and the breaks that `exact` gives it.
  [[nodiscard]] routing::Route timetabled(routing::Route route) const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace routesim::models
