// The keys that a day under way adds to a result's JSON.
#pragma once

#include "io/json.hpp"
#include "routesim/models/result.hpp"

namespace routesim::models {

/// The document has its plans already.
void add_progress(const Result& result, Json& document);

}  // namespace routesim::models
