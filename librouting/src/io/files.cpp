#include "routesim/routing/files.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "io/common/sense.hpp"
#include "io/common/timestamps.hpp"
#include "io/traffic/traffic_reader.hpp"
#include "io/vroom/vroom.hpp"
#include "io/vrplib/vrplib.hpp"
#include "routing/io/files.hpp"
#include "routing/io/traffic/find_traffic.hpp"
#include "routing/problem/lateness.hpp"
#include "routing/problem/limits.hpp"
#include "support/time_zones.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

namespace fs = std::filesystem;

void require_possible_speed(const ReadOptions& options) {
  if (const double speed = options.speed.value_or(1);
      std::isnan(speed) || speed < 1e-6 || speed > 1e6) {
    throw InputError(fmt::format("speed is {:g}; it must be from 1e-06 to 1e+06", speed));
  }
}

/// With the file `traffic` opened, once only, since it may be a pipe.
Reading with_traffic_table(Reading options, Faults& faults) {
  if (options.traffic && !options.traffic_table)
    options.traffic_table = open_traffic(*options.traffic, faults);
  return options;
}

void apply_time_unit(const ReadOptions& options, ProblemData& data, Faults& faults) {
  if (options.time_unit && data.time_unit && options.time_unit != data.time_unit) {
    faults.add("", fmt::format("`time_unit` is {}, but this format's times are always in {}",
                               symbol_of(*options.time_unit), symbol_of(*data.time_unit)));
  }
  if (options.time_unit) data.time_unit = options.time_unit;
}

void drop_windows(ProblemData& data) {
  const auto timed = std::ranges::count_if(
      data.stops, [](const Stop& stop) { return !stop.windows.empty() || stop.due; });
  if (timed == 0) return;
  for (Stop& stop : data.stops) {
    stop.ignored_windows = std::exchange(stop.windows, {});
    stop.due.reset();
  }
  data.assumptions.push_back(
      {"dropped_windows", fmt::format("The windows of {} are ignored: a route counts as on time "
                                      "however early or late it reaches them.",
                                      counted(timed, "customer"))});
}

void price_lateness(const ReadOptions& options, ProblemData& data) {
  for (const auto& [name, price] :
       {std::pair("late_cost", options.late_cost), std::pair("late_fee", options.late_fee)}) {
    if (const double amount = price.value_or(0);
        std::isnan(amount) || amount < 0 || amount > kMaxValue)
      throw InputError(
          fmt::format("`{}` is {:g}; it must be from 0 to {:g}", name, amount, kMaxValue));
  }
  const bool costs_anything = options.late_cost > 0 || options.late_fee > 0;
  if (fill_in_late_prices(data, options.late_cost, options.late_fee) == 0 && costs_anything) {
    throw InputError(fmt::format(
        "`{}` is given, but no stop has a deadline to be late for; give the stops a due or a close",
        options.late_cost > 0 ? "late_cost" : "late_fee"));
  }
  if (options.late_cost > 0)
    data.assumptions.push_back(
        {"late_cost",
         fmt::format("Lateness costs {:g} per {} at each stop that states no rate of its own.",
                     options.late_cost.value_or(0),
                     data.time_unit ? symbol_of(*data.time_unit) : "unit of time")});
}

void apply_time_zone(const ReadOptions& options, ProblemData& data, Faults& faults) {
  const auto names_a_zone = [](const Assumption& one) {
    return one.text.starts_with("Times are shown in");
  };
  if (settle_timestamps(options.time_zone, data) || options.time_zone.empty() ||
      std::ranges::any_of(data.assumptions, names_a_zone))
    return;
  offset_of_zone(options.time_zone, 0);  // a name that is no zone is still a mistake
  faults.warn("", "`time_zone` changes nothing, as the problem's times name no zone");
}

void apply(const ReadOptions& options, ProblemData& data, Faults& faults) {
  apply_time_zone(options, data, faults);
  if (!options.date.empty()) data.date = options.date;
  check_for_sense(data, faults);
  if (options.rounding) {
    for (TrafficPeriod& period : data.traffic.periods) {
      if (period.durations) period.durations = period.durations->rounded(*options.rounding);
    }
    data.durations = data.durations.rounded(*options.rounding);
    if (data.distances) data.distances = data.distances->rounded(*options.rounding);
    for (auto& [name, profile] : data.profiles) {
      profile.durations = profile.durations.rounded(*options.rounding);
      if (profile.distances) profile.distances = profile.distances->rounded(*options.rounding);
    }
  }
  for (VehicleType& type : data.fleet) {
    type.max_duration = options.max_duration.value_or(type.max_duration);
    type.has_flexible_breaks = type.has_flexible_breaks || options.flexible_breaks;
  }
  if (options.ignore_time_windows) drop_windows(data);
  if (const double cost = options.usual_driver_cost.value_or(0);
      std::isnan(cost) || cost < 0 || cost > kMaxValue)
    throw InputError(
        fmt::format("`usual_driver_cost` is {:g}; it must be from 0 to {:g}", cost, kMaxValue));
  if (options.usual_driver_cost &&
      std::ranges::count(data.stops, "", &Stop::usual_driver) == std::ssize(data.stops))
    throw InputError("`usual_driver_cost` is given, but no stop has a usual_driver");
  if (options.late_cost || options.late_fee) price_lateness(options, data);
}

ProblemData any_problem(const TextFile& file, const Reading& options, Faults& faults) {
  if (options.depot) faults.warn(file.name, "`depot` is ignored: this format names its own");
  if (looks_like_json(file.text)) {
    const nlohmann::json document = parse_json(file, faults);
    return read_vroom_problem(JsonNode(document, file.name, faults), options, faults);
  }
  if (lowercase(file.name).ends_with(".csv"))
    faults.stop(file.name,
                "one spreadsheet is not a whole problem; name the folder that holds the stops and "
                "the fleet");
  if (options.speed || !options.osrm.empty())
    faults.warn(file.name, fmt::format("`{}` is ignored: this format sets the travel times",
                                       options.speed ? "speed" : "osrm"));
  if (looks_like_li_and_lim(file.text)) return read_li_and_lim(file, faults);
  return looks_like_solomon(file.text) ? read_solomon(file, faults) : read_vrplib(file, faults);
}

ProblemData data_from_text(const TextFile& file, const Reading& options, Faults& faults) {
  ProblemData data = any_problem(file, options, faults);
  if (data.name.empty()) data.name = fs::path(file.name).stem().string();
  return with_options(std::move(data), options, faults);
}

}  // namespace

ProblemData with_options(ProblemData data, const Reading& options, Faults& faults) {
  apply_time_unit(options, data, faults);
  faults.raise_if_any();
  if (const auto table = with_traffic_table(options, faults).traffic_table)
    take_traffic(*table, data, std::nullopt, faults);
  apply(options, data, faults);
  return data;
}

ProblemData data_from_folder(const FolderFiles& files, const Reading& options, Faults& faults) {
  require_possible_speed(options);
  ProblemData data = read_spreadsheets(files, with_traffic_table(options, faults), faults);
  apply_time_unit(options, data, faults);
  faults.raise_if_any();
  apply(options, data, faults);
  return data;
}

Problem problem_from_text(const TextFile& file, const ReadOptions& options, Faults& faults) {
  return Problem(data_from_text(file, options, faults));
}

Problem problem_from_folder(const FolderFiles& files, const ReadOptions& options, Faults& faults) {
  return Problem(data_from_folder(files, options, faults));
}

ProblemData read_problem_data(const fs::path& path, const Reading& options) {
  require_possible_speed(options);
  Faults faults(options.warn);
  if (!holds_spreadsheets(path)) return data_from_text(read_text(path, faults), options, faults);
  const Reading reading = with_traffic_table(options, faults);
  return data_from_folder(find_sheets(path, Needed::kAll, faults, reading.traffic_table), reading,
                          faults);
}

Problem read_problem(const fs::path& path, const ReadOptions& options) {
  return Problem(read_problem_data(path, options));
}

std::vector<fs::path> files_of_problem(const fs::path& path, const ReadOptions& options) {
  std::vector files = holds_spreadsheets(path) ? files_of_sheets(path) : std::vector{path};
  if (options.traffic)
    std::ranges::copy(files_of_traffic(*options.traffic), std::back_inserter(files));
  return files;
}

}  // namespace routesim::routing
