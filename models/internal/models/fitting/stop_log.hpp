// A log of observed stop times.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "routesim/models/fit.hpp"
#include "support/faults.hpp"
#include "support/text_file.hpp"

namespace routesim::models {

struct Observation {
  double time = 0;
  std::string group;
  std::size_t line = 0;
};

struct StopLog {
  std::string file;
  std::string what;  ///< the heading or headings that were read
  std::optional<routing::TimeUnit> time_unit;
  std::vector<Observation> observations;
};

/// Reads durations, or the time from an arrival to a departure.
StopLog read_stop_log(const TextFile& file, const FitOptions& options, Faults& faults);

}  // namespace routesim::models
