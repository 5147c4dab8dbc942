// All of routesim: read a problem, make a service model, then evaluate plans or solve.
// The other commands have a header each.
#pragma once

#include <string_view>
#include <vector>

#include "routesim/models/check.hpp"
#include "routesim/models/evaluator.hpp"
#include "routesim/models/fit.hpp"
#include "routesim/models/options.hpp"
#include "routesim/models/outcomes.hpp"
#include "routesim/models/replay.hpp"
#include "routesim/models/report.hpp"
#include "routesim/models/result.hpp"
#include "routesim/models/service_model.hpp"
#include "routesim/models/study.hpp"
#include "routesim/routing/files.hpp"

/// The commands as functions, with their options and results. Link `routesim::models`.
namespace routesim::models {

/// How often will these plans run late, where, and at what cost? All see the same days.
/// Throws routing::InputError for an impossible option.
Result evaluate(const routing::Problem& problem, const ServiceModel& model,
                std::vector<routing::Plan> plans, const EvaluateOptions& options = {});

/// Who will be late from now on or, once the log is whole, how did it go? The answer is in
/// `Result::progress`. Throws routing::InputError.
Result forecast(const routing::Problem& problem, const ServiceModel& model,
                const routing::KeptPlan& plan, const DayLog& log,
                const EvaluateOptions& options = {});

/// What is the cheapest plan that meets the target? When none is found, the first plan is the most
/// reliable one and `Result::obstacles` says why. Throws routing::InputError for an impossible
/// option, or a feature that cannot be planned for.
Result solve(const routing::Problem& problem, const ServiceModel& model,
             const SolveOptions& options = {});

/// Such as "0.3.0".
std::string_view version();

}  // namespace routesim::models
