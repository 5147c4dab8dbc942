// PyVRP's problems and solutions, read through their Python attributes.
#pragma once

#include <pybind11/pytypes.h>

#include "routesim/routing/plan.hpp"

namespace routesim::python {

/// The stops are the depots, the clients, and then each shipment's pickup and delivery. Throws
/// InputError naming what routesim cannot express.
routing::ProblemData data_of_pyvrp(pybind11::handle data);

/// `problem` must have been made so.
routing::Plan plan_of_pyvrp(const routing::Problem& problem, pybind11::handle solution);

}  // namespace routesim::python
