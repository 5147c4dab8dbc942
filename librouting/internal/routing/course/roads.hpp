// How long driving takes. This is the one place that knows of matrices, profiles, speed factors
// and the hour.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>

#include "routesim/routing/problem.hpp"
#include "routing/course/hour.hpp"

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
/// the leg there is to cover: 1.2 on a day when it takes a fifth longer. Under traffic
/// that worth is covered at each period's own pace (Ichoua, Gendreau and Potvin 2003).
///
/// It remembers the last period asked about, so a thread needs its own.
class Roads {
 public:
  Roads(const Problem& problem, std::size_t vehicle_type)
      : problem_(&problem), vehicle_type_(vehicle_type) {
    if (problem.data().traffic.periods.empty()) return;
    hour_.emplace(problem.data().traffic);
    per_speed_ = 1 / problem.fleet()[vehicle_type].speed_factor;
  }

  [[nodiscard]] bool has_traffic() const { return hour_.has_value(); }

  struct Trip {
    Leg leg;
    double distance = 0;
    bool has_road = true;  ///< if not, the trip takes no time and has no length
  };
  [[nodiscard]] Trip trip(std::optional<StopIndex> from, std::optional<StopIndex> to) const;

  /// The least time that the trip can take, for proofs and bounds. kNoRoad where it is impossible.
  [[nodiscard]] double quickest(StopIndex from, StopIndex to) const;

  /// How long it takes to cover so much of the leg, setting out at `leave`.
  [[nodiscard]] double time_for(const Leg& leg, double leave, double worth) const {
    if (!hour_) return leg.time * worth;
    const double time = worth * whole_leg(leg, hour_at(leave));
    return leave + time <= hour_->end() ? time : time_across_periods(leg, leave, worth);
  }

  /// How much of the leg can be covered from `leave` until `until`.
  [[nodiscard]] double worth_by(const Leg& leg, double leave, double until) const;

  /// Drives until `until` or the end of the leg, and takes that off `worth`. Returns the time
  /// driven.
  double drive_until(const Leg& leg, double leave, double until, double& worth) const;

  /// When to set out so as to arrive just then. Only under traffic, as are the next two.
  [[nodiscard]] double latest_start(const Leg& leg, double arrival, double worth = 1) const;

  /// Valid until the next question.
  [[nodiscard]] const Hour& hour_at(double time) const {
    hour_->move_to(time);
    return *hour_;
  }

  /// What the leg would take if the period lasted.
  [[nodiscard]] double whole_leg(const Leg& leg, const Hour& hour) const {
    const TrafficPeriod& period = hour.period();
    if (!period.durations || leg.from == kNowhere || leg.to == kNowhere)
      return leg.time * period.factor;
    const double time = (*period.durations)(leg.from, leg.to);
    return (time == kNoRoad ? leg.time : time * per_speed_) * period.factor;
  }

  /// A leg that meets more periods than this keeps the pace of the last. That takes weeks.
  static constexpr int kMostPeriodsOnALeg = 4000;

 private:
  [[nodiscard]] double time_across_periods(const Leg& leg, double leave, double worth) const;

  const Problem* problem_;
  std::size_t vehicle_type_;
  double per_speed_ = 1;
  mutable std::optional<Hour> hour_;
};

}  // namespace routesim::routing
