// What a forecast and a new plan both start from.
#pragma once

#include "routesim/models/result.hpp"
#include "running/day.hpp"

namespace routesim::models {

/// What the plan expected of a stop before the day began.
struct Expectation {
  double arrival = 0;  ///< with mean times
  double late = 0;
  std::optional<routing::Window> promise;
};
using Expectations = std::map<routing::StopIndex, Expectation>;

struct Situation {
  Day today;
  Expectations expected;
  std::optional<Review> review;
  std::vector<routing::ColumnUse> columns;  ///< of the plan and the log
};

/// Throws InputError for a log that does not fit the plan, and for options that cannot work with
/// one.
Situation situation_of(const routing::Problem& problem, const ServiceModel& model,
                       routing::KeptPlan plan, const DayLog& log, const RunOptions& run);

/// The figures of a day that goes on as its vans' lists say. It has no conclusion yet.
Result forecast_of(const Day& day, const Situation& situation, const EvaluateOptions& options);

}  // namespace routesim::models
