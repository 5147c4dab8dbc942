// A service time with another mean or spread, as if its input had been edited.
#pragma once

#include "routesim/sim/distribution.hpp"

namespace routesim::models {

/// A cap stays where it is, as when the CV is edited in a model file. These two throw
/// std::invalid_argument where there is no such distribution.
sim::Distribution with_cv_times(const sim::Distribution& service, double factor);

/// A fixed time becomes a lognormal.
sim::Distribution with_cv(const sim::Distribution& service, double cv);

}  // namespace routesim::models
