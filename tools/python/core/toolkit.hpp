// Binds what works on arrays: recorded days, each day's outcome, and the evaluator.
#pragma once

#include <pybind11/pybind11.h>

namespace routesim::python {

/// Before anything that takes days is bound.
void bind_days(pybind11::module_& module);
/// After the results are.
void bind_outcomes_and_evaluator(pybind11::module_& module);

}  // namespace routesim::python
