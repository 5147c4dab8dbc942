// A route as its driver is told it, for every kind of output.
#pragma once

#include "routesim/models/result.hpp"
#include "routing/problem/calendar.hpp"

namespace routesim::models {

/// A visit, a reload or a break. Times are those with mean service times.
struct SheetRow {
  std::string name;                      ///< a stop's id, or "break" and the break's
  const routing::Stop* stop = nullptr;   ///< null for a break
  std::size_t number = 0;                ///< among the route's customers, from 1; else 0
  const StopFigures* figures = nullptr;  ///< a customer's, if the plan is explained
  double arrival = 0;
  double waiting = 0;
  double work = 0;
  std::vector<routing::Window> windows;
  std::optional<routing::Window> promise;
  bool has_no_promise = false;  ///< though the plan makes promises
  std::optional<sim::Proportion> late;
  /// For each capacity dimension; empty where all would be 0.
  std::vector<double> delivered;
  std::vector<double> collected;
};

/// It points into the problem and the plan.
std::vector<SheetRow> route_sheet(const routing::Problem& problem, const PlanFigures& plan,
                                  std::size_t route);

/// The positions among its vehicle's breaks of those that the route is home too early for.
std::vector<std::size_t> lapsed_breaks(const routing::VehicleType& type,
                                       const routing::Schedule& day);

/// `route_sheet` and a row for each of those breaks, for files that are read back as plans.
std::vector<SheetRow> plan_rows(const routing::Problem& problem, const PlanFigures& plan,
                                std::size_t route);

/// Those of the columns that describe the stops, in the order of the file.
std::vector<std::string> detail_headings(const routing::Problem& problem);
/// Empty for a break, and for a stop with nothing under that heading.
std::string_view detail_of(const routing::Stop* stop, std::string_view heading);

/// "8:00 to 10:00, from 14:00".
std::string windows_in_words(const std::vector<routing::Window>& windows, const Dial& dial);
/// "12", or "12 / 0.4" in two dimensions.
std::string amounts_in_words(const std::vector<double>& amounts);

/// "Deliver (kg)", or the heading alone where the units of the loads are not known.
std::string with_load_units(std::string_view heading, const routing::Problem& problem);

/// What follows a stop's windows in words, such as "; due 10:30". The stop may be null.
std::string due_in_words(const routing::Stop* stop, const Dial& dial);

/// What goes under `lock`.
std::string pin_in(const Result& result, const SheetRow& row);

}  // namespace routesim::models
