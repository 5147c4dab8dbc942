#include "routing/problem/calendar.hpp"

#include <algorithm>
#include <cmath>

namespace routesim::routing {

// A closing alone proves nothing, since a huge one often stands for none.
std::optional<double> first_timestamp(const ProblemData& data) {
  constexpr double kSecondsTo1980 = 3.15e8;
  if (data.time_unit != TimeUnit::kSeconds) return std::nullopt;
  double opening = kUnlimited;
  double closing = kUnlimited;
  for (const VehicleType& type : data.fleet) {
    if (type.shift.open > 0) opening = std::min(opening, type.shift.open);
  }
  for (const Stop& stop : data.stops) {
    for (const auto [open, close] : stop.windows) {
      if (open > 0) opening = std::min(opening, open);
      closing = std::min(closing, close);
    }
  }
  const double first = std::min(opening, closing);
  return opening != kUnlimited && first >= kSecondsTo1980 ? std::optional(first) : std::nullopt;
}

Dial dial_of(const ProblemData& data) {
  constexpr double kDay = 86400;
  const std::optional<double> first = first_timestamp(data);
  return {data.time_unit,
          first ? kDay * std::floor((*first + data.utc_offset) / kDay) - data.utc_offset : 0};
}

}  // namespace routesim::routing
