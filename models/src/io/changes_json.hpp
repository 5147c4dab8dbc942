// The changes to a kept plan, and a plan's balance, as JSON.
#pragma once

#include "io/json.hpp"
#include "models/wording/changes_wording.hpp"

namespace routesim::models {

/// Adds those that the result has.
void add_changes(const Result& result, Json& document);

Json json_of(const std::vector<WordTable>& tables);

}  // namespace routesim::models
