// A day that is under way or over: its log, and what follows from that. See docs/running.md.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "routesim/routing/plan.hpp"

namespace routesim::models {

/// Times are in the problem's unit, and count from the same midnight as its windows.
struct LogRow {
  /// What a row records.
  enum class Kind {
    kVisit,       ///< a customer was served
    kFailed,      ///< a visit that delivered nothing
    kDepot,       ///< leaving it, reloading there or coming home
    kBreak,       ///< the driver rested
    kCollection,  ///< the goods for `stop` were fetched
  };

  /// A vehicle, a driver or a route's number. With none, it is whoever has the stop in the plan.
  std::vector<std::string> names;
  std::optional<routing::StopIndex> stop;  ///< a break has none, and a depot may have none
  std::optional<double> arrival;           ///< nothing for leaving the depot
  std::optional<double> departure;         ///< nothing while the vehicle is still there
  Kind kind = Kind::kVisit;                ///< what happened
  std::size_t day = 0;                     ///< greater for a later day
  std::string origin;                      ///< such as "log.csv:14", for messages
};

/// What has happened so far, on one day or on several.
struct DayLog {
  std::vector<LogRow> rows;  ///< in any order
  /// On the last day, and by default its latest time. Whatever comes after it has not happened yet.
  std::optional<double> now;
  std::vector<std::string> out_of_service;  ///< by vehicle, driver, or route number from 1

  std::string source;                       ///< the file that it came from, if any
  std::vector<routing::ColumnUse> columns;  ///< what each column of that file was taken for
  /// There is no log. The fleet's table says where the vehicles are: one whose start is not its
  /// end is out on the road.
  bool is_in_the_fleet = false;
};

/// Reads a log as `fit` does. `now` is a time such as "11:00" or "2026-03-03 11:00". With an empty
/// path the result `is_in_the_fleet`. Throws routing::InputError.
DayLog read_day_log(const std::filesystem::path& path, const routing::Problem& problem,
                    std::string_view now = {}, const routing::WarningHandler& warn = {});

/// Where one vehicle stands.
struct VehicleNow {
  /// What a vehicle is doing.
  enum class State {
    kNotLeft,       ///< still at its start
    kDriving,       ///< on its way to `place`
    kAtStop,        ///< waiting or working there
    kOnBreak,       ///< the driver is resting
    kHome,          ///< it has finished
    kOutOfService,  ///< it can go no further
  };

  State state = State::kNotLeft;            ///< what it is doing
  std::optional<routing::StopIndex> place;  ///< where it is or, if it is driving, is going
  std::size_t done = 0;                     ///< so many of its route's stops have been reached
  double behind = 0;  ///< its next or last arrival, less that of the plan with mean times
  double pace = 1;    ///< the factor now expected on its service times
};

/// A customer who has not been reached, and should be told.
struct StopAtRisk {
  routing::StopIndex stop = 0;              ///< the customer
  std::optional<routing::Window> promise;   ///< what it was told
  std::optional<routing::Window> expected;  ///< holds on 9 days in 10; nothing if nobody is coming
  double late = 0;                          ///< the chance of a late drop
  double outside_promise = 0;               ///< the chance of missing the promise
};

/// A drop that can no longer be made in time.
struct LostStop {
  /// Why it is lost.
  enum class Reason {
    kWasLate,     ///< it was reached after it was due
    kFailed,      ///< the visit delivered nothing
    kWillBeLate,  ///< it is still to be delivered
    kClosed,      ///< the customer would turn the vehicle away, so nobody goes
  };

  routing::StopIndex stop = 0;       ///< the customer
  Reason reason = Reason::kWasLate;  ///< why it is lost
  std::optional<double> arrival;     ///< as it was, or with mean times
};

/// Time beyond the model's means, which may be below 0.
struct TimeLost {
  std::string name;            ///< a driver or vehicle, or a stop's id
  std::size_t drops = 0;       ///< how many were made
  std::size_t late_drops = 0;  ///< how many of those were late
  double service = 0;          ///< at stops
  double driving = 0;          ///< on the road
  double late_start = 0;       ///< by leaving the depot late
};

/// How the logged days went, against what the plan expected in the morning.
struct Review {
  std::size_t days = 0;             ///< how many the log has
  std::size_t drops = 0;            ///< the stops that were reached
  std::size_t failed = 0;           ///< those that delivered nothing
  std::size_t late_drops = 0;       ///< those reached after they were due
  double expected_late_drops = 0;   ///< by the plan, over as many days
  std::size_t promises = 0;         ///< the drops that had a promised window
  std::size_t promises_kept = 0;    ///< those whose work began within it
  std::vector<TimeLost> drivers;    ///< the most first, as are the customers
  std::vector<TimeLost> customers;  ///< the time lost at each

  std::optional<double> service_ratio;  ///< the time logged over the model's mean
  std::optional<double> driving_ratio;  ///< the same for trips
  std::vector<std::string> doubts;      ///< where the model does not hold; for people
};

/// With this in a Result, the first plan has the whole day. Its cost and times include what has
/// happened, and its chances are for what can still be saved.
struct DayState {
  double now = 0;                    ///< the time that the day has reached
  std::vector<VehicleNow> vehicles;  ///< in the order of the plan's routes
  std::vector<StopAtRisk> calls;     ///< the likeliest to be late first
  std::vector<LostStop> lost;        ///< the drops that can no longer be in time
  /// The routes that can no longer end within their limits.
  std::vector<std::size_t> lost_limits;
  std::vector<routing::Collection> collections;  ///< those still to be made

  double cost_so_far = 0;             ///< the part of the cost that is already spent
  double service_factor = 1;          ///< what is now expected of the day's factor
  double travel_factor = 1;           ///< the same of the day's factor on travel
  std::vector<std::string> readings;  ///< how the untidy parts of the log were taken; for people
  std::optional<Review> review;       ///< once every route has passed its last stop on some day
};

}  // namespace routesim::models
