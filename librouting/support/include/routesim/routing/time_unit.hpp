// The units that times can be in.
#pragma once

#include <string_view>

namespace routesim::routing {

/// The unit of a problem's times and rates.
enum class TimeUnit {
  kSeconds,  ///< s
  kMinutes,  ///< min
  kHours,    ///< h
};

/// "s", "min" or "h".
std::string_view symbol_of(TimeUnit unit);
/// 1, 60 or 3600.
double seconds_in(TimeUnit unit);

}  // namespace routesim::routing
