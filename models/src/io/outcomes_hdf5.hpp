// Every day's outcome in a result's HDF5 file.
#pragma once

#include "io/hdf5.hpp"
#include "routesim/models/result.hpp"

namespace routesim::models {

/// Those of the first plan, a part at a time.
void write_outcomes(const Hdf5Group& group, const Result& result);

}  // namespace routesim::models
