// The few public names that this library defines. Users know them in `routing`.
#pragma once

#include "routesim/routing/column_use.hpp"
#include "routesim/routing/error.hpp"
#include "routesim/routing/time_unit.hpp"

namespace routesim {

using routing::ColumnUse;
using routing::InputError;
using routing::TimeUnit;
using routing::WarningHandler;

}  // namespace routesim
