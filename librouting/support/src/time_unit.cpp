#include "routesim/routing/time_unit.hpp"

#include "support/numbers.hpp"

namespace routesim::routing {

std::string_view symbol_of(TimeUnit unit) {
  return kTimeUnitSymbols.at(static_cast<std::size_t>(unit));
}

double seconds_in(TimeUnit unit) {
  if (unit == TimeUnit::kSeconds) return 1;
  return unit == TimeUnit::kMinutes ? 60 : 3600;
}

}  // namespace routesim::routing
