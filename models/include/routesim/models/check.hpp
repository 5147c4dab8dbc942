// What was understood of a problem and of a plan, without solving or simulating.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "routesim/models/service_model.hpp"
#include "routesim/routing/plan.hpp"

namespace routesim::models {

/// What `check` looks at besides the problem.
struct CheckOptions {
  std::optional<routing::Plan> plan;  ///< a plan to check too
};

/// A plan on a day when every service takes its mean.
struct CheckedPlan {
  std::size_t routes = 0;               ///< how many it has
  double cost = 0;                      ///< on that day
  std::size_t routes_late = 0;          ///< how many are late even then
  std::vector<std::string> violations;  ///< a sentence for each broken constraint
};

/// What was understood, and what is wrong.
struct CheckResult {
  routing::Problem problem;  ///< with the model's mean service times
  ServiceModel model;        ///< the model that was given

  std::vector<double> total_demand;    ///< for each capacity dimension
  std::vector<double> total_capacity;  ///< of the fleet, for each dimension
  double total_service = 0;            ///< the sum of the mean service times

  /// Where travel comes from 2,000 coordinates or more, these three are of a sample of the trips.
  double mean_travel = 0;
  double asymmetry = 0;              ///< Σ|there − back| over Σ(there + back)/2
  std::size_t impossible_trips = 0;  ///< how many have no road

  std::vector<std::string> obstacles;  ///< why no plan can serve everyone
  std::optional<CheckedPlan> plan;     ///< where one was given

  std::vector<routing::ColumnUse> columns;       ///< of the problem's spreadsheets, and the plan's
  std::vector<routing::Assumption> assumptions;  ///< what the files did not say

  /// Whether there is an obstacle or a violation.
  [[nodiscard]] bool has_faults() const {
    return !obstacles.empty() || (plan && !plan->violations.empty());
  }
};

/// Throws routing::InputError if the model or the plan is for another problem.
CheckResult check(const routing::Problem& problem, const ServiceModel& model,
                  const CheckOptions& options = {});

/// The document that `--json` prints.
std::string to_json(const CheckResult& result);

}  // namespace routesim::models
