// VRPLIB and TSPLIB problems, with PyVRP's sections for mixed fleets and LKH's metrics.
#include "io/vrplib/vrplib.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "io/matrices/matrices.hpp"
#include "io/vrplib/vrplib_entries.hpp"
#include "io/vrplib/vrplib_rules.hpp"
#include "routing/problem/limits.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

using Mode = Rounding::Mode;
using Row = VrplibEntries::Row;

struct WeightType {
  std::string_view name;
  Metric metric;
  Mode rounding;
};

constexpr auto kWeightTypes = std::to_array<WeightType>({
    {"EUC_2D", Metric::kEuclidean, Mode::kNearest},
    {"EUC_3D", Metric::kEuclidean, Mode::kNearest},
    {"MAN_2D", Metric::kManhattan, Mode::kNearest},
    {"MAN_3D", Metric::kManhattan, Mode::kNearest},
    {"MAX_2D", Metric::kMaximum, Mode::kNearest},
    {"MAX_3D", Metric::kMaximum, Mode::kNearest},
    {"CEIL_2D", Metric::kEuclidean, Mode::kUp},
    {"FLOOR_2D", Metric::kEuclidean, Mode::kDown},
    {"EXACT_2D", Metric::kEuclidean, Mode::kNone},
    {"ATT", Metric::kTsplibAtt, Mode::kUp},
    {"GEO", Metric::kTsplibGeo, Mode::kNone},
});

/// Which cells a weight format lists, row by row. A triangle by columns is the other one by rows.
struct WeightFormat {
  std::string_view name;
  bool lower;
  bool diagonal;
  bool upper;
};

constexpr auto kWeightFormats = std::to_array<WeightFormat>({
    {"FULL_MATRIX", true, true, true},
    {"LOWER_ROW", true, false, false},
    {"UPPER_COL", true, false, false},
    {"LOWER_DIAG_ROW", true, true, false},
    {"UPPER_DIAG_COL", true, true, false},
    {"UPPER_ROW", false, false, true},
    {"LOWER_COL", false, false, true},
    {"UPPER_DIAG_ROW", false, true, true},
    {"LOWER_DIAG_COL", false, true, true},
});

constexpr auto kProblemTypes = std::to_array<std::string_view>(
    {"",       "CVRP",     "ACVRP",   "DCVRP",    "ADCVRP",  "VRP",     "OVRP",     "HFVRP",
     "HVRP",   "AHVRP",    "VRPTW",   "CVRPTW",   "HFVRPTW", "MDVRP",   "MDVRPTW",  "TSP",
     "ATSP",   "TSPTW",    "SDVRPTW", "PCVRP",    "PCVRPTW", "VRPB",    "VRPBTW",   "MVRPB",
     "VRPSPD", "VRPSPDTW", "VRPMPD",  "VRPMPDTW", "MTVRP",   "MTVRPTW", "MTVRPTWR", "PDPTW"});

class VrplibReader {
 public:
  VrplibReader(const TextFile& file, Faults& faults) : faults_(faults), entries_(file, faults) {}

  ProblemData read() {
    if (const auto* name = entries_.find("NAME")) data_.name = name->text;
    for (const char* harmless : {"COMMENT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE",
                                 "EDGE_WEIGHT_FORMAT", "BEST_KNOWN", "OPTIMAL_VALUE"}) {
      entries_.find(harmless);
    }
    type_ = entries_.word("TYPE");
    type_ = type_.substr(0, type_.find_first_of(" \t("));  // a remark may follow
    if (std::ranges::find(kProblemTypes, type_) == kProblemTypes.end()) {
      faults_.add(where("TYPE"), fmt::format("TYPE {} is not supported", quoted(type_)));
    }
    entries_.require("DIMENSION");
    const std::size_t size = count("DIMENSION", kMaxStops).value_or(0);
    for (std::size_t node = 1; node <= size; ++node)
      data_.stops.push_back({.id = std::to_string(node)});
    read_travel();
    read_stops();
    read_stop_rules(entries_, type_, data_, faults_);
    read_fleet(read_depots());
    allow_by_skills(entries_, data_, faults_);
    entries_.refuse_the_rest();
    return std::move(data_);
  }

 private:
  std::string where(std::string_view name) { return entries_.where(entries_.require(name).line); }

  std::optional<std::size_t> count(std::string_view name, std::size_t limit) {
    const auto value = entries_.amount(name);
    if (!value) return std::nullopt;
    if (*value < 1 || *value != std::floor(*value) || *value > static_cast<double>(limit)) {
      faults_.stop(where(name),
                   fmt::format("{} is {:.12g}; it must be a whole number from 1 to the limit of {}",
                               name, *value, grouped(static_cast<double>(limit))));
    }
    return static_cast<std::size_t>(*value);
  }

  void read_travel() {
    const std::size_t size = data_.stops.size();
    entries_.require("EDGE_WEIGHT_TYPE");
    const std::string name = entries_.word("EDGE_WEIGHT_TYPE");
    const std::size_t axes = name.ends_with("3D") ? 3 : 2;
    std::vector<Point> points;
    for (const char* section : {"DISPLAY_DATA_SECTION", "NODE_COORD_SECTION"}) {
      const auto rows = entries_.rows(section, size, axes, name == "EXPLICIT" ? 3 : axes);
      if (!rows.empty()) points.clear();
      for (const Row& row : rows) {
        points.push_back({row.values[0], row.values[1], axes == 3 ? row.values[2] : 0});
        data_.stops[points.size() - 1].position = points.back();
      }
    }
    const double steps = entries_.amount("SCALE").value_or(1);
    if (steps < 1)
      faults_.stop(where("SCALE"), fmt::format("SCALE is {:g}; it must be 1 or more", steps));
    const auto* const type = std::ranges::find(kWeightTypes, name, &WeightType::name);
    if (name == "EXPLICIT") {
      data_.durations = explicit_weights();
    } else if (type != kWeightTypes.end()) {
      entries_.require("NODE_COORD_SECTION");
      data_.durations = Matrix::from_points(points, type->metric).rounded({type->rounding, steps});
    } else {
      faults_.stop(where("EDGE_WEIGHT_TYPE"),
                   fmt::format("EDGE_WEIGHT_TYPE {} is not supported", quoted(name)));
    }
    data_.distances = data_.durations;
  }

  Matrix explicit_weights() {
    const std::size_t size = data_.stops.size();
    require_matrix_within_limit(size, where("DIMENSION"), faults_);
    const std::string name = entries_.word("EDGE_WEIGHT_FORMAT");
    const auto* const format = std::ranges::find(kWeightFormats, name, &WeightFormat::name);
    if (format == kWeightFormats.end()) {
      faults_.stop(where("EDGE_WEIGHT_FORMAT"),
                   fmt::format("EDGE_WEIGHT_FORMAT {} is not supported", quoted(name)));
    }
    const bool is_full = format->lower && format->upper;
    const std::size_t expected =
        is_full ? size * size : size * (size - 1) / 2 + (format->diagonal ? size : 0);
    const auto& section = entries_.require("EDGE_WEIGHT_SECTION");
    const std::string place = entries_.where(section.line);
    std::vector<double> listed = entries_.numbers(section, expected);
    if (listed.size() != expected) {
      faults_.stop(place, fmt::format("EDGE_WEIGHT_SECTION has {}; {} for {} needs {}",
                                      counted(listed.size(), "value"), name, counted(size, "node"),
                                      expected));
    }
    if (is_full) return finish_matrix(size, std::move(listed), place, faults_);
    std::vector<double> cells(size * size);
    auto next = listed.begin();
    for (std::size_t row = 0; row < size; ++row) {
      for (std::size_t column = 0; column < size; ++column) {
        if (column == row ? format->diagonal : (column < row) == format->lower) {
          cells[row * size + column] = cells[column * size + row] = *next++;
        }
      }
    }
    return finish_matrix(size, std::move(cells), place, faults_);
  }

  /// Values that may be given once for all by a key, or one by one in the section of the same name.
  std::vector<Row> for_each_of(const std::string& name, std::size_t count,
                               std::size_t most_values = 1) {
    const auto* const key = entries_.find(name);
    const std::vector<double> common =
        key == nullptr ? std::vector<double>() : entries_.numbers(*key, most_values);
    if (key != nullptr && common.empty()) faults_.stop(where(name), name + " has no value");
    std::vector<Row> rows = entries_.rows(name + "_SECTION", count, 1, most_values);
    if (common.empty()) return rows;
    for (const Row& row : rows) {
      const bool is_depot = name == "SERVICE_TIME" && row.values[0] == 0;
      if (row.values == common || is_depot) continue;
      faults_.stop(entries_.where(row.line), fmt::format("{} is {:g} here but {:g} at {}", name,
                                                         row.values[0], common[0], where(name)));
    }
    return rows.empty() ? std::vector(count, Row{common}) : rows;
  }

  void read_stops() {
    std::vector<Stop>& stops = data_.stops;
    const char* const loads =
        entries_.find("LINEHAUL_SECTION") == nullptr ? "DEMAND_SECTION" : "LINEHAUL_SECTION";
    if (type_.find("TSP") == std::string::npos &&
        entries_.find("PICKUP_AND_DELIVERY_SECTION") == nullptr)
      entries_.require(loads);
    const auto demands = entries_.rows(loads, stops.size(), 1, kMaxDimensions);
    const auto services = for_each_of("SERVICE_TIME", stops.size());
    const auto windows = entries_.rows("TIME_WINDOW_SECTION", stops.size(), 2, 2);
    for (std::size_t i = 0; i < stops.size(); ++i) {
      if (!demands.empty()) stops[i].demand = demands[i].values;
      if (!services.empty()) stops[i].service = services[i].values[0];
      if (!windows.empty()) stops[i].windows = {{windows[i].values[0], windows[i].values[1]}};
      const std::vector<Row>& located = windows.empty() ? demands : windows;
      stops[i].origin = entries_.where(located.empty() ? 1 : located[i].line);
    }
  }

  std::vector<StopIndex> read_depots() {
    std::vector<StopIndex> depots;
    if (const auto* section = entries_.find("DEPOT_SECTION")) {
      for (const double node : entries_.numbers(*section, data_.stops.size() + 1)) {
        if (node == -1) break;
        if (node < 1 || node > static_cast<double>(data_.stops.size()) ||
            node != std::floor(node)) {
          faults_.stop(
              entries_.where(section->line),
              fmt::format("the depot {:g} is not a node from 1 to {}", node, data_.stops.size()));
        }
        depots.push_back(static_cast<StopIndex>(node) - 1);
      }
      if (depots.empty())
        faults_.stop(entries_.where(section->line), "DEPOT_SECTION names no depot");
    }
    if (depots.empty()) depots = {0};
    for (const StopIndex depot : depots) {
      data_.stops[depot].is_depot = true;
      if (entries_.find("SERVICE_TIME_SECTION") == nullptr) data_.stops[depot].service = 0;
    }
    return depots;
  }

  void read_fleet(const std::vector<StopIndex>& depots) {
    const std::size_t usual = type_.find("TSP") != std::string::npos ? 1 : data_.stops.size();
    std::vector<VehicleType> vehicles(
        count("VEHICLES", kMaxVehicles).value_or(usual),
        {.cost_per_distance = 1, .cost_per_time = 0, .start = depots.front()});
    const auto set = [&](const std::string& name, double VehicleType::*member) {
      const auto rows = for_each_of(name, vehicles.size());
      for (std::size_t i = 0; i < rows.size(); ++i) {
        const bool is_second_limit = member == &VehicleType::max_duration;
        vehicles[i].*member =
            std::min(rows[i].values[0], is_second_limit ? vehicles[i].*member : kUnlimited);
      }
    };
    set("DISTANCE", &VehicleType::max_duration);
    set("VEHICLES_MAX_DURATION", &VehicleType::max_duration);
    set("VEHICLES_MAX_DISTANCE", &VehicleType::max_distance);
    set("VEHICLES_FIXED_COST", &VehicleType::fixed_cost);
    set("VEHICLES_UNIT_DISTANCE_COST", &VehicleType::cost_per_distance);
    const auto capacities = for_each_of("CAPACITY", vehicles.size(), kMaxDimensions);
    if (capacities.empty() && !data_.stops.front().demand.empty())
      data_.assumptions.push_back({"no_capacity", "No capacity is given, so any load fits."});
    read_vehicle_rules(entries_, data_.stops, vehicles, faults_);
    const auto homes = for_each_of("VEHICLES_DEPOT", vehicles.size());
    if (homes.empty() && depots.size() > 1) {
      faults_.stop(where("DEPOT_SECTION"), "several depots need a VEHICLES_DEPOT_SECTION");
    }
    for (std::size_t i = 0; i < vehicles.size(); ++i) {
      if (!capacities.empty()) vehicles[i].capacity = capacities[i].values;
      const auto home =
          homes.empty() ? depots.begin() : std::ranges::find_if(depots, [&](StopIndex depot) {
            return static_cast<double>(depot + 1) == homes[i].values[0];
          });
      if (home == depots.end()) {
        faults_.stop(entries_.where(homes[i].line),
                     fmt::format("node {:g} is not a depot", homes[i].values[0]));
      }
      add_vehicle(std::move(vehicles[i]), *home);
    }
    for (const StopIndex depot : depots) data_.stops[depot].windows.clear();
    for (std::size_t i = 0; i < data_.fleet.size(); ++i) {
      data_.fleet[i].name = data_.fleet.size() == 1 ? "vehicle" : fmt::format("type{}", i + 1);
    }
  }

  /// A run of equal vehicles is one type, so that vehicle k is still the kth down the fleet.
  void add_vehicle(VehicleType vehicle, StopIndex home) {
    vehicle.start = home;
    vehicle.end = type_ == "OVRP" ? std::nullopt : vehicle.start;
    if (!data_.stops[home].windows.empty()) vehicle.shift = data_.stops[home].windows.front();
    vehicle.delays_departure =
        vehicle.max_duration != kUnlimited && !data_.stops[home].windows.empty();
    if (!data_.fleet.empty()) vehicle.count = data_.fleet.back().count;
    if (!data_.fleet.empty() && data_.fleet.back() == vehicle) {
      ++data_.fleet.back().count;
    } else {
      vehicle.count = 1;
      data_.fleet.push_back(std::move(vehicle));
    }
  }

  Faults& faults_;
  VrplibEntries entries_;
  std::string type_;
  ProblemData data_;
};

}  // namespace

ProblemData read_vrplib(const TextFile& file, Faults& faults) {
  return VrplibReader(file, faults).read();
}

}  // namespace routesim::routing
