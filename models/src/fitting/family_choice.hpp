// The family that suits the upper tail of sums of a group's times.
#pragma once

#include <optional>

#include "routesim/models/fit.hpp"

namespace routesim::models {

/// Whether the fit's mean and CV are the group's, as nearly as matters or can be told.
bool keeps_mean_and_cv(const FamilyFit& fit, const GroupFit& group);

/// A sum's tail depends on its terms' mean, then their CV, then their skewness; the likelihood,
/// which is won in the middle of the data, only breaks ties. Nothing if no family can have the CV.
std::optional<std::size_t> choose_family(const GroupFit& group);

}  // namespace routesim::models
