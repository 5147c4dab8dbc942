// What a route or a problem asks of the code that follows it through the day.
//
// A fast path lists the needs that it supports, and runs only where there are no others. So a new
// need falls to the general path by itself.
#pragma once

#include <cstdint>
#include <initializer_list>

#include "routesim/routing/problem.hpp"

namespace routesim::routing {

enum class Need : std::uint8_t {
  // Of stops and vehicles.
  kWindows,         ///< of a stop or a break, or a release: the time of arrival matters
  kSeveralWindows,  ///< at one stop or for one break
  kTimesByKind,     ///< a stop takes longer with some vehicles than their service factor says
  kOwnRoads,        ///< the vehicle has a profile
  kTimeOfDay,       ///< how long a leg takes depends on when it is driven
  kLatePrices,      ///< a late drop costs money
  kSoftDeadline,    ///< a stop is due before it closes
  kServingInGaps,   ///< between two windows the driver may pay, and not wait
  kTurningAway,     ///< a stop that is reached after closing takes no time
  kLooseBreaks,     ///< the day decides where a break falls, or whether it is owed

  // Of one route.
  kMissingRoad,    ///< one of its trips is impossible
  kCrowdedBreaks,  ///< waiting for one break can make the next on its leg miss a window

  // Of a search.
  kSharedSetup,   ///< two stops at one place spend one set-up time
  kSeveralBases,  ///< vehicles start or end in different places
  kRulebook,      ///< skills, pickups, shipments, breaks, trips or optional stops

  // Of a route on random days.
  kServiceFactor,  ///< one factor on all its service times
  kLegNoise,       ///< each trip's time varies
  kTravelFactor,   ///< one factor on all the trips of a day
  kDelays,         ///< incidents, or a late start
  kDrivingAtRisk,  ///< some days pass `max_travel_time`
  kBreakInDoubt,   ///< a break's window depends on when its leg starts, and the leg's time varies
  kRecordedDays,   ///< some of its times are read from a table
};

class Needs {
 public:
  constexpr Needs() = default;
  constexpr Needs(std::initializer_list<Need> needs) {
    for (const Need need : needs) add(need);
  }

  constexpr void add(Need need, bool holds = true) {
    bits_ |= static_cast<std::uint32_t>(holds) << static_cast<int>(need);
  }
  constexpr Needs& operator|=(Needs other) {
    bits_ |= other.bits_;
    return *this;
  }
  friend constexpr Needs operator|(Needs a, Needs b) { return a |= b; }

  [[nodiscard]] constexpr bool has(Need need) const { return (bits_ & Needs{need}.bits_) != 0; }
  [[nodiscard]] constexpr bool are_within(Needs supported) const {
    return (bits_ & ~supported.bits_) == 0;
  }

 private:
  std::uint32_t bits_ = 0;
};

/// Whether late drops are anything more than missed windows.
constexpr bool has_late_terms(Needs needs) {
  return needs.has(Need::kLatePrices) || needs.has(Need::kSoftDeadline) ||
         needs.has(Need::kTurningAway);
}

Needs needs_of(const Stop& stop);
Needs needs_of(const Problem& problem, const VehicleType& type);

/// Those of all its stops and vehicles.
Needs needs_of(const Problem& problem);

}  // namespace routesim::routing
