// A problem as a folder of spreadsheets.
#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>

#include <fmt/core.h>

#include "io/sheets/folder_travel.hpp"
#include "routing/io/sheets/sheets.hpp"
#include "routing/problem/limits.hpp"
#include "support/numbers.hpp"
#include "support/times.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

constexpr auto kStopColumns = std::to_array<ColumnSpec>({
    {"id", "stop_id stop customer_id location_id"},
    {"x", "x_coord x_coordinate easting"},
    {"y", "y_coord y_coordinate northing"},
    {"lat", "latitude"},
    {"lon", "lng long longitude"},
    {"demand", "demands quantity qty load", "", ColumnSpec::kRepeated},
    {"service",
     "service_time mean_service service_mean mean_service_time service_duration stop_time"},
    {"service_family", "family distribution service_distribution"},
    {"service_cv", "cv service_time_cv"},
    {"setup", "setup_time"},
    {"group", "service_group"},
    {"open", "opens window_open window_start time_window_start tw_start earliest ready_time"},
    {"close", "closes window_close window_end time_window_end tw_end latest due_time due_date"},
    {"unsupported",
     "pickup pickups backhaul skills time_window time_windows service_sd service_std service_stdev "
     "service_std_dev service_variance",
     "", ColumnSpec::kRepeated},
});

constexpr auto kFleetColumns = std::to_array<ColumnSpec>({
    {"type", "vehicle_type vehicle"},
    {"count", "vehicles quantity qty available num_available vehicle_count"},
    {"capacity", "max_load", "", ColumnSpec::kRepeated},
    {"max_duration", "maximum_duration duration_limit shift_length shift_limit max_shift max_time"},
    {"max_travel_time", "max_driving_time"},
    {"max_distance", "maximum_distance"},
    {"shift_start", ""},
    {"shift_end", ""},
    {"fixed_cost", "fixed_costs fixed cost_per_day"},
    {"cost_per_distance", "distance_cost cost_per_km cost_per_mile cost_per_metre cost_per_meter"},
    {"cost_per_time",
     "time_cost cost_per_hour cost_per_h cost_per_minute cost_per_min cost_per_second cost_per_s"},
    {"cost_per_travel_time", "driving_cost"},
    {"overtime_cost", "overtime_rate overtime_costs overtime_per_hour"},
    {"service_factor", ""},
    {"speed_factor", ""},
    {"start", "start_place start_depot"},
    {"end", "end_place end_depot"},
    {"unsupported", "skills breaks max_stops max_tasks overtime max_overtime", "",
     ColumnSpec::kRepeated},
});

void refuse_unsupported(const Table& table, Faults& faults) {
  for (const Column* column : table.find_all("unsupported")) {
    const auto has_value = [&](const CsvRow& row) {
      return !means_nothing(Table::text(row, column)) && Table::text(row, column) != "0";
    };
    if (std::ranges::none_of(table.rows(), has_value)) continue;
    faults.add(table.where_header(),
               fmt::format("the column {} would change the answer and is not supported; remove it "
                           "to go on without it",
                           quoted(column->heading)));
  }
}

class SpreadsheetReader {
 public:
  SpreadsheetReader(const FolderFiles& files, const ReadOptions& options, Faults& faults)
      : files_(files),
        options_(options),
        faults_(faults),
        stops_(files.stops.value(), kStopColumns, faults),
        fleet_(files.fleet.value(), kFleetColumns, faults),
        times_(options.time_unit) {}

  ProblemData read() {
    const auto folder = std::filesystem::absolute(files_.stops.value().name).parent_path();
    data_.name = std::filesystem::weakly_canonical(folder).filename().string();
    refuse_unsupported(stops_, faults_);
    refuse_unsupported(fleet_, faults_);
    // The matrix comes before any other time, so that its unit becomes the problem's.
    read_ids();
    if (!files_.durations) {
      const Column* service = stops_.find("service");
      times_.prefer(
          time_unit_named(service == nullptr ? "" : service->suffix).value_or(TimeUnit::kMinutes));
    }
    metres_per_distance_ = read_folder_travel(files_, options_, times_, data_, faults_);
    match_dimensions();
    for (std::size_t i = 0; i < data_.stops.size(); ++i)
      read_stop(stops_.rows()[i], data_.stops[i]);
    read_fleet();
    data_.time_unit = times_.unit(faults_);
    return std::move(data_);
  }

 private:
  void read_ids() {
    const Column* stand_in =
        stops_.find("customer") != nullptr ? stops_.find("customer") : stops_.find("name");
    const Column& id =
        stops_.find("id") == nullptr && stand_in != nullptr ? *stand_in : stops_.require("id");
    stops_.name_rows_by(id);
    if (stops_.rows().empty())
      faults_.stop(stops_.where_header(), "there are no stops, not even a depot");
    if (stops_.rows().size() > kMaxStops) {
      faults_.stop(files_.stops.value().name,
                   fmt::format("there are {}; the limit is {}",
                               counted(stops_.rows().size(), "stop"), grouped(kMaxStops)));
    }
    for (const CsvRow& row : stops_.rows()) {
      const std::string_view text = without_formula_guard(Table::text(row, &id));
      if (text.empty()) faults_.add(stops_.where(row), "the row has no id");
      const auto [first, is_new] = by_id_.emplace(text, data_.stops.size());
      if (!is_new && !text.empty()) {
        faults_.add(stops_.where(row),
                    fmt::format("the id {} is used twice, first at {}", quoted(text),
                                data_.stops[first->second].origin));
      }
      data_.stops.push_back(
          {.id = std::string(text), .position = position_in(row), .origin = stops_.where(row)});
    }
    const auto depot = std::ranges::find(data_.stops, "depot",
                                         [](const Stop& stop) { return lowercase(stop.id); });
    depot_ = depot == data_.stops.end() ? 0 : depot - data_.stops.begin();
    data_.stops[depot_].is_depot = true;
    if (by_id_.size() != data_.stops.size() || by_id_.contains("")) faults_.raise_if_any();
  }

  std::optional<Point> position_in(const CsvRow& row) {
    data_.geographic = stops_.find("lat") != nullptr || stops_.find("lon") != nullptr;
    if (!data_.geographic && stops_.find("x") == nullptr && stops_.find("y") == nullptr)
      return std::nullopt;
    const Column& east = stops_.require(data_.geographic ? "lon" : "x");
    const Column& north = stops_.require(data_.geographic ? "lat" : "y");
    const auto x = stops_.coordinate(row, &east);
    const auto y = stops_.coordinate(row, &north);
    if (!x || !y) return std::nullopt;
    if (data_.geographic && std::abs(*x) > 180)
      stops_.reject(row, east, "it must be from -180 to 180");
    if (data_.geographic && std::abs(*y) > 90)
      stops_.reject(row, north, "it must be from -90 to 90");
    return Point{*x, *y};
  }

  /// Pairs each demand column with the capacity column that has the same last word.
  void match_dimensions() {
    demands_ = stops_.find_all("demand");
    const auto offered = fleet_.find_all("capacity");
    if (demands_.empty() && !offered.empty()) stops_.require("demand");
    if (offered.empty() && !demands_.empty()) fleet_.require("capacity");
    if (demands_.size() == 1 && offered.size() == 1 &&
        (demands_[0]->suffix.empty() || offered[0]->suffix.empty())) {
      capacities_ = offered;
      return;
    }
    for (const Column* demand : demands_) {
      const auto match = std::ranges::find(offered, demand->suffix, &Column::suffix);
      if (match == offered.end()) {
        faults_.stop(fleet_.where_header(),
                     fmt::format("no capacity column goes with the stops' {}; "
                                 "name the two alike, in the same unit",
                                 quoted(demand->heading)));
      }
      capacities_.push_back(*match);
    }
    for (const Column* capacity : offered) {
      if (std::ranges::find(capacities_, capacity) != capacities_.end()) continue;
      faults_.add(stops_.where_header(), fmt::format("no demand column goes with the fleet's {}",
                                                     quoted(capacity->heading)));
    }
  }

  void read_stop(const CsvRow& row, Stop& stop) {
    for (const Column* column : demands_)
      stop.demand.push_back(stops_.amount(row, column).value_or(0));
    const auto time = [&](std::string_view name, TimeScale::Kind kind) {
      return times_.time(stops_, row, stops_.find(name), kind);
    };
    stop.service = time("service", TimeScale::Kind::kShortDuration).value_or(0);
    stop.setup = time("setup", TimeScale::Kind::kShortDuration).value_or(0);
    stop.service_cv = stops_.ratio(row, stops_.find("service_cv"));
    const std::string_view family = Table::text(row, stops_.find("service_family"));
    if (!means_nothing(family)) stop.service_family = family;
    stop.group = without_formula_guard(Table::text(row, stops_.find("group")));
    const auto open = time("open", TimeScale::Kind::kDuration);
    const auto close = time("close", TimeScale::Kind::kDuration);
    if (open || close) stop.windows = {{open.value_or(0), close.value_or(kUnlimited)}};
  }

  void read_fleet() {
    const Column* stand_in =
        fleet_.find("name") != nullptr ? fleet_.find("name") : fleet_.find("id");
    const Column& name =
        fleet_.find("type") == nullptr && stand_in != nullptr ? *stand_in : fleet_.require("type");
    fleet_.name_rows_by(name);
    fleet_.require("count");
    warn_of_columns();
    if (fleet_.rows().size() > kMaxVehicleTypes) {
      faults_.stop(
          files_.fleet.value().name,
          fmt::format("there are {}; the limit is {}",
                      counted(fleet_.rows().size(), "vehicle type"), grouped(kMaxVehicleTypes)));
    }
    if (fleet_.rows().empty()) faults_.add(fleet_.where_header(), "there is no vehicle type");
    for (const CsvRow& row : fleet_.rows()) {
      VehicleType type{.name = std::string(without_formula_guard(Table::text(row, &name)))};
      if (type.name.empty()) faults_.add(fleet_.where(row), "the row has no type");
      if (std::ranges::find(data_.fleet, type.name, &VehicleType::name) != data_.fleet.end()) {
        fleet_.reject(row, name, "another row has the same name");
      }
      read_limits(row, type);
      read_costs(row, type);
      read_places(row, type);
      data_.fleet.push_back(std::move(type));
    }
    for (Stop& stop : data_.stops) {
      if (stop.is_depot) stop.windows.clear();  // now part of the shifts
    }
  }

  void warn_of_columns() {
    if (stops_.find("service") == nullptr)
      faults_.warn(stops_.where_header(), "there is no column \"service\"");
    if (fleet_.find("max_duration") == nullptr && !options_.max_duration)
      faults_.warn(fleet_.where_header(), "there is no column \"max_duration\"");
    for (const Column& column : fleet_.columns()) {
      if (column.known || column.name.find("cost") == std::string::npos) continue;
      faults_.warn(
          fleet_.where_header(),
          fmt::format("the column {} is ignored; the costs are fixed_cost, "
                      "cost_per_distance, cost_per_time, cost_per_travel_time and overtime_cost",
                      quoted(column.heading)));
    }
  }

  /// The column, unless this row's cell says that there is no limit.
  static const Column* limiting(const CsvRow& row, const Column* column) {
    return means_unlimited(Table::text(row, column)) ? nullptr : column;
  }

  void read_limits(const CsvRow& row, VehicleType& type) {
    const Column* count_column = fleet_.find("count");
    const auto count = fleet_.amount(row, limiting(row, count_column));
    if (means_nothing(Table::text(row, count_column)) ||
        (count && (*count != std::floor(*count) || *count > kMaxVehicles))) {
      fleet_.reject(row, *count_column,
                    fmt::format("it must be a whole number up to {}, or \"unlimited\"",
                                grouped(kMaxVehicles)));
    }
    type.count = count ? static_cast<std::size_t>(*count) : data_.stops.size();
    for (const Column* column : capacities_) {
      type.capacity.push_back(fleet_.amount(row, limiting(row, column)).value_or(kUnlimited));
    }
    const auto time = [&](std::string_view name, double fallback) {
      return times_.time(fleet_, row, limiting(row, fleet_.find(name))).value_or(fallback);
    };
    type.max_duration = time("max_duration", kUnlimited);
    type.max_travel_time = time("max_travel_time", kUnlimited);
    type.shift = {time("shift_start", 0), time("shift_end", kUnlimited)};
    const Column* reach = limiting(row, fleet_.find("max_distance"));
    if (const auto distance = fleet_.amount(row, reach))
      type.max_distance = *distance * lengths_per_unit_of(*reach);
  }

  void read_costs(const CsvRow& row, VehicleType& type) {
    type.fixed_cost = fleet_.amount(row, fleet_.find("fixed_cost")).value_or(0);
    const Column* per_distance = fleet_.find("cost_per_distance");
    if (const double rate = fleet_.amount(row, per_distance).value_or(0); rate > 0) {
      type.cost_per_distance = rate / lengths_per_unit_of(*per_distance);
      if (!data_.distances) fleet_.reject(row, *per_distance, "that needs a distances.csv");
    }
    type.cost_per_time = times_.rate(fleet_, row, fleet_.find("cost_per_time")).value_or(1);
    type.cost_per_travel_time =
        times_.rate(fleet_, row, fleet_.find("cost_per_travel_time")).value_or(0);
    type.overtime_cost = times_.rate(fleet_, row, fleet_.find("overtime_cost")).value_or(0);
    for (const auto& [name, factor] : {std::pair("service_factor", &type.service_factor),
                                       std::pair("speed_factor", &type.speed_factor)}) {
      *factor = fleet_.ratio(row, fleet_.find(name)).value_or(1);
      if (*factor < 1 / kMaxFactor || *factor > kMaxFactor) {
        fleet_.reject(row, *fleet_.find(name),
                      fmt::format("it must be from {:g} to {:g}", 1 / kMaxFactor, kMaxFactor));
      }
    }
  }

  /// How many of the distance matrix's units make the one that a heading names.
  double lengths_per_unit_of(const Column& column) {
    const auto metres = metres_in(fleet_.unit_in_heading(column, metres_in, "m, km or mi"));
    if (!metres || !data_.distances) return 1;
    if (!metres_per_distance_) {
      faults_.stop(
          fleet_.where_header(),
          fmt::format("{} names a unit but the distances have none; write \"from (km)\" or "
                      "\"from (m)\" in the corner of distances.csv, or drop the unit here",
                      quoted(column.heading)));
    }
    return *metres / *metres_per_distance_;
  }

  void read_places(const CsvRow& row, VehicleType& type) {
    const auto place = [&](std::string_view name) -> std::optional<StopIndex> {
      const std::string_view id = without_formula_guard(Table::text(row, fleet_.find(name)));
      if (const auto found = by_id_.find(id); found != by_id_.end()) {
        data_.stops[found->second].is_depot = true;
        return found->second;
      }
      if (lowercase(id) == "none") return std::nullopt;
      if (!id.empty())
        fleet_.reject(row, *fleet_.find(name), "it must be a stop's id, or \"none\"");
      return depot_;
    };
    type.start = place("start");
    type.end = place("end");
    if (type.start && !data_.stops[*type.start].windows.empty()) {
      type.shift.open = std::max(type.shift.open, data_.stops[*type.start].windows.front().open);
    }
    if (type.end && !data_.stops[*type.end].windows.empty()) {
      type.shift.close = std::min(type.shift.close, data_.stops[*type.end].windows.front().close);
    }
    if (type.shift.close < type.shift.open) {
      faults_.add(fleet_.where(row),
                  fmt::format("the shift of {} ends at {:g}, before it starts at {:g}",
                              quoted(type.name), type.shift.close, type.shift.open));
    }
  }

  const FolderFiles& files_;
  const ReadOptions& options_;
  Faults& faults_;
  Table stops_;
  Table fleet_;
  TimeScale times_;

  ProblemData data_;
  std::unordered_map<std::string_view, StopIndex> by_id_;
  StopIndex depot_ = 0;
  std::vector<const Column*> demands_;
  std::vector<const Column*> capacities_;
  std::optional<double> metres_per_distance_;
};

}  // namespace

ProblemData read_spreadsheets(const FolderFiles& files, const ReadOptions& options,
                              Faults& faults) {
  return SpreadsheetReader(files, options, faults).read();
}

}  // namespace routesim::routing
