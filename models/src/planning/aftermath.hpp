// How a time limit is shared between the search and the work that follows it.
#pragma once

#include "models/exact/plan_evaluator.hpp"
#include "models/timetable/departures.hpp"
#include "routesim/models/options.hpp"

namespace routesim::models {

/// The work of reporting on so many plans: simulating, explaining, and trying the first's
/// sturdiness. It times a short simulation of a plan like those that will be reported.
class ReportingWork {
 public:
  ReportingWork(const StochasticProblem& stochastic, const SolveOptions& options,
                const routing::Plan& typical, std::size_t plans);

  /// On the days that the options ask for.
  [[nodiscard]] double seconds() const;
  /// The most days that fit, up to the usual number. Nothing if the options state the days.
  [[nodiscard]] std::optional<std::uint64_t> days_within(double seconds) const;

 private:
  [[nodiscard]] double seconds_for(std::uint64_t days) const;

  const StochasticProblem& stochastic_;
  const SolveOptions& options_;
  double plans_;
  double seconds_for_a_day_;
};

/// The days for each stress of a plan's sturdiness, under a time limit.
std::uint64_t stress_days_in_haste(std::uint64_t reported);

/// What would be done after the search if there were time for it all.
struct Intentions {
  bool reports = false;
  bool seeks_choices = false;
  bool refines_departures = false;
  Reach reach = Reach::kAnywhere;
};

struct Aftermath {
  // Seconds, in the order in which they are spent.
  double finishing = 0;  ///< runners-up and departures
  double judging = 0;    ///< the leading plan in full
  double reporting = 0;

  Reach reach = Reach::kAnywhere;
  bool has_time_for_all_departures = true;  ///< else only the leading plans get the best

  [[nodiscard]] double seconds() const { return finishing + judging + reporting; }
};

/// Each part gets what it is expected to need, up to a share of `limit`.
Aftermath foresee_aftermath(const StochasticProblem& stochastic, const SolveOptions& options,
                            double limit, const routing::Plan& typical,
                            const PlanEvaluator& evaluator, const Intentions& intended);

}  // namespace routesim::models
