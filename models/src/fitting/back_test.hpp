// Holds a model's predictions against the totals of routes that it has not seen.
#pragma once

#include <optional>

#include "models/fitting/stop_log.hpp"
#include "models/uncertainty/model_file.hpp"

namespace routesim::models {

/// Fits again without each fifth of the log in turn, keeping the families of `whole`, and predicts
/// that fifth. Where there are dates, only earlier days are fitted. Nothing for a log that is too
/// short.
std::optional<BackTest> cross_validate(const StopLog& log, const FitOptions& options,
                                       const FitResult& whole);

/// Where the model states no mean, the log's own for the group stands in. Throws InputError for a
/// log that is too short.
BackTest test_model(const StopLog& log, const ModelFile& model, const FitResult& whole);

}  // namespace routesim::models
