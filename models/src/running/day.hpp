// A day as far as it has got: what each van has done, where it is, and what lies ahead of it.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "models/uncertainty/stochastic_problem.hpp"
#include "routesim/models/progress.hpp"
#include "routing/course/roads.hpp"

namespace routesim::models {

/// One thing on a driver's sheet.
struct Errand {
  enum class Kind { kStop, kReload, kBreak };

  Kind kind = Kind::kStop;
  std::size_t what = 0;  ///< a stop, a depot, or a position in `VehicleType::breaks`

  [[nodiscard]] bool is_stop() const { return kind == Kind::kStop; }
  [[nodiscard]] bool is_break() const { return kind == Kind::kBreak; }
  bool operator==(const Errand&) const = default;
};

std::vector<Errand> errands_of(const routing::Route& route);
/// Replaces the route's stops, reloads and breaks. A reload that starts no trip is dropped.
void set_errands(const std::vector<Errand>& errands, std::size_t breaks, routing::Route& route);

/// An errand that has been reached.
struct Deed {
  Errand errand;
  double travel = 0;
  double arrival = 0;
  double start = 0;
  double end = 0;  ///< now, if it is in hand
  bool has_failed = false;
  bool is_repeat = false;  ///< the stop had been reached before, by any van
};

/// A time that the log shows, for learning the day's pace.
struct Timing {
  routing::StopIndex stop = 0;  ///< served or driven to
  double time = 0;
  bool is_in_hand = false;  ///< it has taken that long so far
  routing::Leg leg;         ///< these two for a trip
  double leave = 0;
};

/// The leg that a van is on.
struct LegInHand {
  routing::Leg leg;
  std::optional<routing::StopIndex> to;
  double paused = 0;  ///< by breaks since it set out, one in hand at its full length
  double driven = 0;  ///< for so long at least
  double earliest_arrival = 0;
  bool may_not_have_left = false;
};

struct Van {
  using State = VehicleNow::State;

  routing::Route planned;
  std::string name;  ///< what the plan's file calls it
  State state = State::kNotLeft;
  std::vector<Deed> done;
  std::vector<Errand> ahead;  ///< with the breaks that it still owes

  double start = 0;  ///< when its paid time began, or is to begin
  double left = 0;
  /// Where it was last seen, and when it left or, in a stop or a break, when that began.
  std::optional<routing::StopIndex> place;
  double since = 0;
  std::optional<LegInHand> leg;  ///< if there is none, it can still be sent anywhere
  double resting_until = 0;
  double return_travel = 0;
  double travel = 0;
  double distance = 0;  ///< with the whole of a leg in hand

  std::vector<Timing> services;
  std::vector<Timing> trips;

  [[nodiscard]] bool has_left() const { return state != State::kNotLeft && !is_in_the_yard(); }
  /// It broke down before it left.
  [[nodiscard]] bool is_in_the_yard() const {
    return state == State::kOutOfService && done.empty();
  }
  [[nodiscard]] bool has_stops_ahead() const;
  /// Whether anything of its day is still to come.
  [[nodiscard]] bool is_working() const;
  /// Of a van that is home.
  void go_out_again(double now);
};

struct Day {
  /// With a stop for each collection, after the problem's own.
  StochasticProblem stochastic;
  std::map<routing::StopIndex, routing::Collection> collections;
  double now = 0;
  double resolution = 0;  ///< of the log's times
  std::vector<Van> vans;  ///< the plan's, and then any others that the log shows
  std::vector<std::string> readings;
  /// Every van has passed the last stop that was planned for it.
  bool is_over = false;
  std::vector<routing::StopIndex> given_up;  ///< nobody is to go there any more

  [[nodiscard]] const routing::Problem& problem() const { return stochastic.problem; }
  [[nodiscard]] const routing::VehicleType& type_of(const Van& van) const {
    return problem().fleet()[van.planned.vehicle_type];
  }
  [[nodiscard]] bool is_collection(routing::StopIndex stop) const {
    return collections.contains(stop);
  }
  /// In the problem's unit.
  [[nodiscard]] double minutes(double count) const;
  /// Its driver and vehicle, with its route's number where those do not tell it apart.
  [[nodiscard]] std::string name_of(const Van& van) const;
  /// For each stop, whether any van has reached it.
  [[nodiscard]] std::vector<bool> reached() const;

  /// Adds a stop for each, and returns the first.
  routing::StopIndex add_collections(const std::vector<routing::Collection>& added);
};

/// The plan before anything has happened.
Day morning_of(const StochasticProblem& stochastic, const routing::KeptPlan& kept);

}  // namespace routesim::models
