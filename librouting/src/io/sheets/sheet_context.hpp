// What the readers of a problem's sheets share.
#pragma once

#include "io/traffic/traffic_reader.hpp"
#include "routing/io/sheets/sheets.hpp"
#include "support/day_times.hpp"

namespace routesim::routing {

struct SheetContext {
  SheetContext(const FolderFiles& all_files, const Reading& reading, Faults& all_faults)
      : files(all_files),
        options(reading),
        faults(all_faults),
        times(reading.time_unit),
        day_times(times, all_faults) {}

  void assume(std::string topic, std::string text) {
    data.assumptions.push_back({std::move(topic), std::move(text)});
  }

  const FolderFiles& files;
  const Reading& options;
  Faults& faults;
  TimeScale times;
  DayTimes day_times;

  ProblemData data;
  StopIndex depot = 0;                      ///< of a vehicle that names none
  std::vector<const CsvRow*> rows;          ///< for each stop; null for a depot that has no row
  std::vector<bool> is_by_the_clock;        ///< for each stop: its windows name no day
  std::vector<StopIndex> unpriced_drivers;  ///< the stops with a usual driver, but no cost for it
  /// The rows that repeat a customer, with its id. They share its place.
  std::vector<std::pair<const CsvRow*, std::string>> further_orders;
  std::optional<double> metres_per_distance;
  /// Where the problem has no durations but those of its periods, whose mean they are to be.
  std::optional<TrafficReader> only_periods;
  const TrafficTable* periods_are_of = nullptr;  ///< null for a long matrix of durations
};

}  // namespace routesim::routing
