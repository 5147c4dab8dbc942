// The kinds of value that a day is made of.
#pragma once

#include <cstdint>

namespace routesim::models {

/// The numbers go into the seeds, so they never change.
enum class Quantity : std::uint16_t {
  kService,
  kRouteFactor,
  kDayFactor,
  kTripTo,
  kTripHomeFrom,
  kTravelFactor,
  kStopIncident,
  kIncidentTo,
  kIncidentHomeFrom,
  kStartDelay
};

}  // namespace routesim::models
