// Reading problems and plans. docs/formats.md describes every format.
#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <optional>

#include "routesim/routing/error.hpp"
#include "routesim/routing/plan.hpp"
#include "routesim/routing/problem.hpp"

namespace routesim::routing {

/// How a problem's files are read.
struct ReadOptions {
  std::optional<Rounding> rounding;    ///< of travel; by default, as the file's format has it
  std::optional<double> max_duration;  ///< replaces every vehicle type's
  std::optional<TimeUnit> time_unit;   ///< of the numbers that name no unit
  std::optional<double> speed;  ///< turns straight lines into times: km/h, or x,y units per time
  bool ignore_time_windows = false;  ///< drops the customers' windows
  WarningHandler warn;               ///< hears of what looks wrong

  /// Where spreadsheets have no row for it: its latitude and longitude, or else its x and y.
  std::optional<std::array<double, 2>> depot;
  /// The URL of an OSRM server to ask for travel, by VROOM profile; that of "" serves any other.
  std::map<std::string, std::string> osrm;

  /// A table of traffic, or a long matrix with a column of hours, in place of the problem's own.
  std::optional<std::filesystem::path> traffic;

  /// For each stop with a deadline that states none of its own.
  std::optional<double> late_cost;
  std::optional<double> late_fee;  ///< likewise, for each late drop
  bool flexible_breaks = false;    ///< for every vehicle
  /// For each stop with a usual driver that states none; by default, the cost of 10 minutes'
  /// driving.
  std::optional<double> usual_driver_cost;

  /// Timestamps are shown in this zone, such as "Europe/London" or "+02:00". By default those that
  /// are seconds since 1970 are shown in UTC, and others in the first zone that they name.
  std::string time_zone;

  std::string date;  ///< for the drivers' sheets, in place of any that the problem has
};

/// Reads a folder of spreadsheets, a workbook, a problem.toml, or a VRPLIB, Solomon or VROOM file.
/// Throws InputError, or std::runtime_error if an OSRM server does not answer.
Problem read_problem(const std::filesystem::path& path, const ReadOptions& options = {});

/// Reads a .sol, CSV, workbook or VROOM plan, or the first plan of a JSON result; "result.json#2"
/// is its second. Throws InputError.
Plan read_plan(const std::filesystem::path& path, const Problem& problem,
               const WarningHandler& warn = {});

/// The same with the plan's pins and promises. A stop that the problem lacks counts as cancelled,
/// and draws a warning.
KeptPlan read_kept_plan(const std::filesystem::path& path, const Problem& problem,
                        const WarningHandler& warn = {});

}  // namespace routesim::routing
