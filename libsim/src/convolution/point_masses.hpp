// Sums that land on single values, which a grid would smear across the limit.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "sim/distributions/shape.hpp"

namespace routesim::sim {

/// The chance that every term takes one of its listed values and their sum is at most `limit`;
/// nothing when the sums are too many to list. There is at least one term, and each ascends from 0.
std::optional<double> chance_of_sum_within(
    std::size_t terms, const std::function<std::vector<PointMass>(std::size_t)>& term_at,
    double limit);

}  // namespace routesim::sim
