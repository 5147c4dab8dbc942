// From rows in any order, with or without ends, to periods that follow one another.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "routesim/routing/problem.hpp"
#include "support/faults.hpp"

namespace routesim::routing {

struct TrafficRow {
  TrafficPeriod period;
  std::optional<double> until;
  std::string where;
  std::string typed;  ///< its start, for messages
};

/// `day` is its length, for rows by the clock. Time that no row covers has a factor of 1.
Traffic timetable_of(std::vector<TrafficRow> rows, std::optional<double> day,
                     const ProblemData& data, Faults& faults);

}  // namespace routesim::routing
