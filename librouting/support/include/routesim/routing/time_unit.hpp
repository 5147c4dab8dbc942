// The units that times can be in.
#pragma once

#include <string_view>

namespace routesim::routing {

enum class TimeUnit { kSeconds, kMinutes, kHours };

/// "s", "min" or "h".
std::string_view symbol_of(TimeUnit unit);
double seconds_in(TimeUnit unit);

}  // namespace routesim::routing
