// Values from measured data, for what a user has not stated. docs/sturdiness.md has their sources.
#pragma once

#include "models/uncertainty/model_file.hpp"

namespace routesim::models {

/// Times are in seconds.
namespace typical {
inline constexpr double kStopCv = 0.6;
inline constexpr double kRouteCv = 0.17;

inline constexpr double kTravelVariancePerMean = 71;
inline constexpr double kTravelDayCv = 0.041;
inline constexpr double kLegIncidentChance = 0.0044;
inline constexpr double kLegIncidentLength = 1740;
/// Only where the problem has no traffic: how much longer trips take than planned in the working
/// day, and the CV among its hours.
inline constexpr double kDaytimeFactor = 1.08;
inline constexpr double kHourCv = 0.05;
}  // namespace typical

/// A stop or a trip that takes 120 or more on average is hardly counted in minutes.
routing::TimeUnit likely_unit_for(double mean_time);
/// Its own, or else a guess by its service times.
routing::TimeUnit likely_unit_of(const routing::Problem& problem);

/// Adds to the file what neither it nor the options state. The stops' spread is not among that, as
/// it goes stop by stop.
ModelFile with_typical_values(ModelFile file, const routing::Problem& problem,
                              const ModelOptions& options);

}  // namespace routesim::models
