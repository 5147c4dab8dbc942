// The flags that set the libraries' options. Python's keywords go through them too.
#pragma once

#include "cli/command.hpp"
#include "cli/time_flag.hpp"
#include "routesim/models/fit.hpp"
#include "routesim/models/options.hpp"

namespace routesim::tools {

void declare_target(Flags& flags, models::Target& target, bool& has_reliability);
/// A target for each stop replaces the usual one for the plan, unless that was given too. A day
/// under way has no usual one.
void drop_usual_reliability(models::Target& target, bool has_reliability, bool is_under_way);
void declare_simulation(Flags& flags, models::RunOptions& run);
void declare_no_explain(Flags& flags, bool& skips_explaining);
void declare_method(Flags& flags, models::EvaluateOptions& options);
/// The flags for changing a kept plan and for even hours, but for --keep itself.
struct Revising {
  std::optional<TimeFlag> balance;  ///< it waits for the problem's unit

  void declare(Flags& flags, models::SolveOptions& options);
  void settle(const routing::Problem& problem, bool unit_was_given,
              const routing::WarningHandler& warn, models::SolveOptions& options) const;
};

void declare_search(Flags& flags, models::SolveOptions& options);
void declare_log(Flags& flags, models::FitOptions& options);
void declare_fit(Flags& flags, models::FitOptions& options);

}  // namespace routesim::tools
