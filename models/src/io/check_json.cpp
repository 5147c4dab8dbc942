// What `check` found, as JSON.
#include "io/json.hpp"
#include "routesim/models/check.hpp"

namespace routesim::models {

std::string to_json(const CheckResult& result) {
  Json document = new_document("routesim-check");
  document.update({{"total_demand", result.total_demand},
                   {"total_capacity", result.total_capacity},
                   {"total_service", result.total_service},
                   {"mean_travel", result.mean_travel},
                   {"asymmetry", result.asymmetry},
                   {"impossible_trips", result.impossible_trips},
                   {"obstacles", result.obstacles},
                   {"assumptions", json_of(result.assumptions)},
                   {"columns", json_of(result.columns)},
                   {"why_not_plannable", nullptr},
                   {"model", model_json(result.problem, result.model)}});
  if (result.plan) {
    document["plan"] = {{"routes", result.plan->routes},
                        {"cost", result.plan->cost},
                        {"routes_late", result.plan->routes_late},
                        {"violations", result.plan->violations}};
  }
  document["problem"] = problem_json(result.problem, result.model);
  return json_text(document);
}

}  // namespace routesim::models
