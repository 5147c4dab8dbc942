// What was understood of a problem and of a plan, without solving or simulating.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "routesim/models/service_model.hpp"
#include "routesim/routing/plan.hpp"

namespace routesim::models {

struct CheckOptions {
  std::optional<routing::Plan> plan;
};

/// A plan on a day when every service takes its mean.
struct CheckedPlan {
  std::size_t routes = 0;
  double cost = 0;
  std::size_t routes_late = 0;
  std::vector<std::string> violations;
};

struct CheckResult {
  routing::Problem problem;  ///< with the model's mean service times
  ServiceModel model;

  std::vector<double> total_demand;  ///< for each capacity dimension
  std::vector<double> total_capacity;
  double total_service = 0;

  /// Where travel comes from 2,000 coordinates or more, these three are of a sample of the trips.
  double mean_travel = 0;
  double asymmetry = 0;  ///< Σ|there − back| over Σ(there + back)/2
  std::size_t impossible_trips = 0;

  std::vector<std::string> obstacles;  ///< why no plan can serve everyone
  std::optional<CheckedPlan> plan;

  std::vector<routing::ColumnUse> columns;  ///< of the problem's spreadsheets, and the plan's
  std::vector<routing::Assumption> assumptions;

  [[nodiscard]] bool has_faults() const {
    return !obstacles.empty() || (plan && !plan->violations.empty());
  }
};

/// Throws routing::InputError if the model or the plan is for another problem.
CheckResult check(const routing::Problem& problem, const ServiceModel& model,
                  const CheckOptions& options = {});

std::string to_json(const CheckResult& result);

}  // namespace routesim::models
