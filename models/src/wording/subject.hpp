// The plan that a conclusion is about.
#pragma once

#include <optional>

#include "routesim/models/result.hpp"

namespace routesim::models {

struct Subject {
  const Result& result;
  const PlanFigures& plan;
  /// From 1. The plans that stand beside the ranking have none.
  std::optional<std::size_t> rank;
};

}  // namespace routesim::models
