// What `check` found, as JSON.
#include "io/json.hpp"
#include "models/evaluation/inspection.hpp"

namespace routesim::models {

std::string to_json(const StochasticProblem& stochastic, const Inspection& inspection) {
  Json document = new_document("routesim-check");
  document.update({{"total_demand", inspection.total_demand},
                   {"total_capacity", inspection.total_capacity},
                   {"total_service", inspection.total_service},
                   {"mean_travel", inspection.mean_travel},
                   {"asymmetry", inspection.asymmetry},
                   {"impossible_trips", inspection.impossible_trips},
                   {"obstacles", inspection.obstacles},
                   {"why_not_plannable", or_null(inspection.why_not_plannable)},
                   {"model", model_json(stochastic.problem, stochastic.model)}});
  if (inspection.plan) {
    document["plan"] = {{"routes", inspection.plan->routes.size()},
                        {"cost", inspection.plan_cost},
                        {"routes_late", inspection.late_routes},
                        {"violations", inspection.violations}};
  }
  document["problem"] = problem_json(stochastic.problem, stochastic.model);
  return json_text(document);
}

}  // namespace routesim::models
