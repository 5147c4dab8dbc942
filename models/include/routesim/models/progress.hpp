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
  enum class Kind {
    kVisit,
    kFailed,  ///< a visit that delivered nothing
    kDepot,   ///< leaving it, reloading there or coming home
    kBreak,
    kCollection,  ///< the goods for `stop` were fetched
  };

  /// A vehicle, a driver or a route's number. With none, it is whoever has the stop in the plan.
  std::vector<std::string> names;
  std::optional<routing::StopIndex> stop;  ///< a break has none, and a depot may have none
  std::optional<double> arrival;
  std::optional<double> departure;  ///< nothing while the vehicle is still there
  Kind kind = Kind::kVisit;
  std::size_t day = 0;  ///< greater for a later day
  std::string origin;   ///< such as "log.csv:14", for messages
};

struct DayLog {
  std::vector<LogRow> rows;
  /// On the last day, and by default its latest time. Whatever comes after it has not happened yet.
  std::optional<double> now;
  std::vector<std::string> out_of_service;  ///< by vehicle, driver, or route number from 1

  std::string source;
  std::vector<routing::ColumnUse> columns;
  /// There is no log. The fleet's table says where the vehicles are: one whose start is not its
  /// end is out on the road.
  bool is_in_the_fleet = false;
};

/// Reads a log as `fit` does. `now` is a time such as "11:00" or "2026-03-03 11:00". With an empty
/// path the result `is_in_the_fleet`. Throws routing::InputError.
DayLog read_day_log(const std::filesystem::path& path, const routing::Problem& problem,
                    std::string_view now = {}, const routing::WarningHandler& warn = {});

struct VehicleNow {
  enum class State { kNotLeft, kDriving, kAtStop, kOnBreak, kHome, kOutOfService };

  State state = State::kNotLeft;
  std::optional<routing::StopIndex> place;  ///< where it is or, if it is driving, is going
  std::size_t done = 0;                     ///< so many of its route's stops have been reached
  double behind = 0;  ///< its next or last arrival, less that of the plan with mean times
  double pace = 1;    ///< the factor now expected on its service times
};

/// A customer who has not been reached, and should be told.
struct StopAtRisk {
  routing::StopIndex stop = 0;
  std::optional<routing::Window> promise;
  std::optional<routing::Window> expected;  ///< holds on 9 days in 10; nothing if nobody is coming
  double late = 0;                          ///< the chance of a late drop
  double outside_promise = 0;
};

/// A drop that can no longer be made in time.
struct LostStop {
  enum class Reason {
    kWasLate,
    kFailed,
    kWillBeLate,  ///< it is still to be delivered
    kClosed,      ///< the customer would turn the vehicle away, so nobody goes
  };

  routing::StopIndex stop = 0;
  Reason reason = Reason::kWasLate;
  std::optional<double> arrival;  ///< as it was, or with mean times
};

/// Time beyond the model's means, which may be below 0.
struct TimeLost {
  std::string name;  ///< a driver or vehicle, or a stop's id
  std::size_t drops = 0;
  std::size_t late_drops = 0;
  double service = 0;
  double driving = 0;
  double late_start = 0;
};

/// How the logged days went, against what the plan expected in the morning.
struct Review {
  std::size_t days = 0;
  std::size_t drops = 0;
  std::size_t failed = 0;
  std::size_t late_drops = 0;
  double expected_late_drops = 0;
  std::size_t promises = 0;
  std::size_t promises_kept = 0;
  std::vector<TimeLost> drivers;  ///< the most first, as are the customers
  std::vector<TimeLost> customers;

  std::optional<double> service_ratio;  ///< the time logged over the model's mean
  std::optional<double> driving_ratio;
  std::vector<std::string> doubts;  ///< where the model does not hold; for people
};

/// With this in a Result, the first plan has the whole day. Its cost and times include what has
/// happened, and its chances are for what can still be saved.
struct DayState {
  double now = 0;
  std::vector<VehicleNow> vehicles;  ///< in the order of the plan's routes
  std::vector<StopAtRisk> calls;     ///< the likeliest to be late first
  std::vector<LostStop> lost;
  /// The routes that can no longer end within their limits.
  std::vector<std::size_t> lost_limits;
  std::vector<routing::Collection> collections;  ///< those still to be made

  double cost_so_far = 0;
  double service_factor = 1;  ///< what is now expected of the day's factor
  double travel_factor = 1;
  std::vector<std::string> readings;  ///< how the untidy parts of the log were taken; for people
  std::optional<Review> review;       ///< once every route has passed its last stop on some day
};

}  // namespace routesim::models
