// What `solve` and `evaluate` have in common: their flags, and how they hand over a result.
#pragma once

#include "cli/common_flags.hpp"
#include "cli/day_flags.hpp"

namespace routesim::tools {

struct PlanRun {
  Inputs inputs;
  DayFlags day;
  Outputs outputs = {.kinds = models::kResultKinds};
  bool keeps_samples = false;
  bool keeps_days = false;
  bool has_reliability = false;  ///< the flag was given
  bool lists_stops = false;
  bool skips_explaining = false;
  std::optional<std::uint64_t> replay_day;
  std::string sheet_columns;

  void declare(Flags& flags, models::Target& target, models::RunOptions& run);

  /// Runs `work` with a progress bar and Ctrl-C wired into `run`, then writes and prints its
  /// result.
  [[nodiscard]] ExitCode carry_out(const Invocation& invocation, const routing::Problem& problem,
                                   models::RunOptions& run,
                                   const std::function<models::Result()>& work) const;

  void deliver(const models::Result& result, const Invocation& invocation) const;
};

}  // namespace routesim::tools
