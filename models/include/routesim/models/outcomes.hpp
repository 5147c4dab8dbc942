// What happened on each of a result's days. See docs/days.md.
#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "routesim/models/result.hpp"

namespace routesim::models {

/// Each array has a row for each day, and is stored row by row.
struct Outcomes {
  std::size_t days = 0;               ///< the number of rows
  std::vector<double> cost;           ///< of the whole plan
  std::vector<std::uint8_t> on_time;  ///< 1 if every route was

  /// Each route's cost. This and the next two have a column for each of the plan's routes.
  std::vector<double> route_cost;
  std::vector<double> route_duration;       ///< from departure to return
  std::vector<std::uint8_t> route_on_time;  ///< 1 if the route was

  /// The plan's stops, route by route. The next two have a column for each.
  std::vector<routing::StopIndex> stops;
  std::vector<double> arrival;   ///< the time of arrival
  std::vector<double> lateness;  ///< the time past due; 0 for a drop that was in time

  /// All that was drawn, with a column for each heading. The first are the service times of
  /// `stops`, before the vehicle's factor. As RecordedDays, these give the same days again.
  std::vector<std::string> columns;
  std::vector<float> times;  ///< with a column for each of `columns`
};

/// Which plan, and which of its days.
struct OutcomeOptions {
  std::size_t rank = 1;  ///< the plan's, from 1
  /// For taking many days a part at a time. Days are counted from 0 here.
  std::uint64_t first_day = 0;
  std::uint64_t most_days = std::numeric_limits<std::uint64_t>::max();  ///< how many to take
};

/// The days that the result's figures come from, made again. Throws routing::InputError if the
/// result is exact, or has no plan of that rank.
Outcomes outcomes(const Result& result, const OutcomeOptions& options = {});

}  // namespace routesim::models
