// How long driving takes. This is the one place that knows of matrices, profiles and speed factors.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>

#include "routesim/routing/problem.hpp"

namespace routesim::routing {

/// A row of the matrices.
using Place = std::uint32_t;

/// Where a route without a start begins, and one without an end ends.
inline constexpr Place kNowhere = std::numeric_limits<Place>::max();

/// The drive from one place to the next.
struct Leg {
  double time = 0;  ///< by the matrix, at the vehicle's speed
  Place from = kNowhere;
  Place to = kNowhere;
};

/// The roads as one type of vehicle finds them. Valid while its problem is.
///
/// On a random day a leg is longer or shorter than the matrix says. Its *worth* is how many times
/// the leg there is to cover: 1.2 on a day when it takes a fifth longer.
class Roads {
 public:
  Roads(const Problem& problem, std::size_t vehicle_type)
      : problem_(&problem), vehicle_type_(vehicle_type) {}

  struct Trip {
    Leg leg;
    double distance = 0;
    bool has_road = true;  ///< if not, the trip takes no time and has no length
  };
  [[nodiscard]] Trip trip(std::optional<StopIndex> from, std::optional<StopIndex> to) const;

  /// The least time that the trip can take, for proofs and bounds. kNoRoad where it is impossible.
  [[nodiscard]] double quickest(StopIndex from, StopIndex to) const;

  /// How long it takes to cover so much of the leg, setting out at `leave`.
  [[nodiscard]] static double time_for(const Leg& leg, double /*leave*/, double worth) {
    return leg.time * worth;
  }

  /// How much of the leg can be covered from `leave` until `until`.
  [[nodiscard]] static double worth_by(const Leg& leg, double leave, double until) {
    return leg.time > 0 ? (until - leave) / leg.time : kUnlimited;
  }

 private:
  const Problem* problem_;
  std::size_t vehicle_type_;
};

}  // namespace routesim::routing
