// How much of a time limit the work after the search will take.
#pragma once

#include "models/exact/plan_evaluator.hpp"
#include "models/timetable/departures.hpp"
#include "routesim/models/options.hpp"

namespace routesim::models {

/// What would be done after the search if there were time for it all.
struct Intentions {
  bool seeks_choices = false;
  bool refines_departures = false;
  Reach reach = Reach::kAnywhere;
  std::size_t alternatives = 0;  ///< runners-up to verify
};

struct Aftermath {
  double seconds = 0;
  bool has_time_for_departures = true;      ///< else the search's own stand
  bool has_time_for_all_departures = true;  ///< else only the leading plans get the best
};

/// Times a short simulation of a plan like those that will be reported.
Aftermath foresee_aftermath(const StochasticProblem& stochastic, const SolveOptions& options,
                            const routing::Plan& plan, const PlanEvaluator& evaluator,
                            const Intentions& intended);

}  // namespace routesim::models
