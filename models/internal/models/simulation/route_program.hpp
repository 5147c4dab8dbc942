// A route made ready for the vector path.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "models/simulation/clock_kernels.hpp"
#include "models/simulation/draws.hpp"
#include "models/simulation/route_kernels.hpp"
#include "models/uncertainty/stochastic_problem.hpp"
#include "routing/course/one_day.hpp"

namespace routesim::models {

/// The rows in which one worker runs routes.
class RouteScratch {
 public:
  explicit RouteScratch(std::size_t tile_days) : store_(kRows, tile_days) {}

  enum Name : std::size_t {
    kTime,
    kMissed,
    kMissedOthers,
    kDriving,
    kFactor,
    kTravelFactor,
    kSpare,
    kWorth,
    kLateDrops,
    kLateness,
    kPastDue,
    kTurnedAway,
    kStarts,
    kBefore,
    kRows
  };

  sim::Row row(Name name, std::size_t days) { return store_.row(name, days); }

  // Of the step in hand.
  std::vector<Pace> paces;
  std::vector<RelativeWindow> windows;

  std::vector<routing::LooseBreaks> loose_breaks;  ///< for each day

 private:
  sim::RowStore store_;
};

/// One of the simulated days of a route, for following it alone.
struct DrawnDay {
  std::vector<double> services;  ///< with the shared factors
  std::vector<double> worths;
  std::vector<double> stop_incidents;
  std::vector<double> leg_incidents;
  double start_delay = 0;
  double service_factor = 1;  ///< the product of the factors on services

  [[nodiscard]] routing::GivenTimes times() const {
    return {services, worths, stop_incidents, leg_incidents, start_delay};
  }
};

/// Where order does not matter a route is one sum; else ManyDays walks it. Either way its time row
/// leaves out the times that are certain.
class RouteProgram {
 public:
  enum class Walk { kWhereNeeded, kAlways };

  /// `course` is the route's.
  RouteProgram(const DayModel& model, routing::Course course, const routing::Route& route,
               Sources& sources, Walk walk = Walk::kWhereNeeded);

  [[nodiscard]] const routing::Course& course() const { return course_; }
  [[nodiscard]] const routing::Schedule& with_mean_times() const { return mean_; }
  [[nodiscard]] bool is_random() const { return is_random_; }
  [[nodiscard]] bool is_walked() const { return is_walked_; }
  [[nodiscard]] const RouteRule& rule() const { return rule_; }

  /// duration = origin + the time row
  [[nodiscard]] double origin() const { return origin_; }
  /// driving = this + the driving row, which there is only where something depends on it
  [[nodiscard]] double certain_driving() const { return certain_driving_; }
  [[nodiscard]] bool counts_driving() const { return counts_driving_; }

  /// What the costs in RouteMoments are counted from.
  [[nodiscard]] double base_cost() const { return base_cost_; }

  /// The route's slots, and after them one for the limit on driving.
  [[nodiscard]] std::size_t ways_to_be_late() const { return course_.slots() + 1; }
  [[nodiscard]] const routing::Step& step_in(std::size_t slot) const {
    const std::size_t index = by_slot_[slot];
    return index < course_.steps.size() ? course_.steps[index]
                                        : course_.loose[index - course_.steps.size()];
  }
  /// Whether the customer in this slot has a window or a due time.
  [[nodiscard]] bool is_timed(std::size_t slot) const {
    return step_in(slot).is_timed || course_.problem->stops()[step_in(slot).stop].due;
  }

  /// What a caller wants to know of a walk besides its end.
  struct Watch {
    std::span<std::uint64_t>
        late_days;  ///< counts them, for each of the ways to be late; a customer's are late drops
    /// Sees the times at which each step with a slot is reached, counted from `origin`.
    std::function<void(const routing::Step&, sim::ConstRow times, double origin)> observer;
    /// Sees a row that is above 0 on the days when a customer with terms of its own is a late drop,
    /// or a loose break is late.
    std::function<void(std::size_t slot, sim::ConstRow late)> on_late;
  };
  RouteRows run(Draws& draws, RouteScratch& scratch, std::size_t days,
                const Watch& watch = {}) const;

  /// Writes how much longer than their means the day's stops and legs are, were each leg to take
  /// its usual time. Both have a mean of 0. It needs Draws::Keep::kAll, as does the next.
  void measure_surprises(Draws& draws, RouteScratch& scratch, sim::Row service,
                         sim::Row driving) const;

  /// `day` counts within the current tile.
  void read_day(const Draws& draws, std::size_t day, DrawnDay& drawn) const;

  struct StepSources {
    // The first four are on the step where the leg begins.
    SourceIndex leg = kNoSource;
    SourceIndex leg_incident = kNoSource;
    float usual_time = 0;        ///< on a day of mean times
    bool is_leg_certain = true;  ///< and no break can cut it in two
    SourceIndex service = kNoSource;
    SourceIndex stop_incident = kNoSource;
    bool is_recorded = false;  ///< so that no shared factor applies to its service
  };
  [[nodiscard]] const StepSources& sources_of(std::size_t step) const { return steps_[step]; }
  [[nodiscard]] SourceIndex route_factor() const { return route_factor_; }
  [[nodiscard]] SourceIndex day_factor() const { return day_factor_; }
  [[nodiscard]] SourceIndex travel_factor() const { return travel_factor_; }
  [[nodiscard]] SourceIndex start_delay() const { return start_delay_; }

 private:
  void name_one_leg(const DayModel& model, Sources& sources, const routing::Step& step,
                    routing::StopIndex customer, StepSources& leg);
  void name_the_legs(const DayModel& model, Sources& sources);
  void name_the_services(const DayModel& model, Sources& sources);
  void add_up(Draws& draws, sim::ConstRow factor, sim::Row time) const;

  // With many plans a route is out of the cache whenever its turn comes, so what `run` needs for a
  // plain sum stands together.
  RouteRule rule_;
  float service_factor_ = 1;
  bool is_random_ = false;
  bool is_walked_ = false;
  bool has_legs_in_row_ = false;
  bool counts_driving_ = false;
  SourceList services_;
  SourceList factors_;
  double fixed_service_ = 0;  // of the stops with no spread, with the vehicle's factor

  routing::Course course_;
  routing::Schedule mean_;
  double origin_ = 0;
  double certain_driving_ = 0;
  double base_cost_ = 0;
  SourceIndex route_factor_ = kNoSource;
  SourceIndex day_factor_ = kNoSource;
  SourceIndex travel_factor_ = kNoSource;
  SourceIndex start_delay_ = kNoSource;
  DayModel::Delays mean_delays_;
  std::vector<StepSources> steps_;
  std::vector<std::size_t> by_slot_;  // positions among the steps, and then the loose breaks
};

}  // namespace routesim::models
