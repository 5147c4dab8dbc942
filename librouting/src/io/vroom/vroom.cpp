// VROOM's problem JSON, with matrices. Its times are in seconds and its distances in metres.
#include "io/vroom/vroom.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "io/matrices/matrices.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

std::vector<double> amounts(const std::optional<JsonNode>& list) {
  std::vector<double> values;
  for (const JsonNode& item : list ? list->items() : std::vector<JsonNode>())
    values.push_back(item.amount());
  return values;
}

std::pair<double, double> pair_in(const JsonNode& list, std::string_view form) {
  const auto items = list.items();
  if (items.size() != 2) list.reject(fmt::format("it must be {}", form));
  return {items[0].number(), items[1].number()};
}

Window window_in(const JsonNode& list) {
  const auto [open, close] = pair_in(list, "[start, end]");
  if (open < 0 || close < open) list.reject("it must start at 0 or later, and end no earlier");
  return {open, close};
}

std::optional<Point> position_in(const std::optional<JsonNode>& list) {
  if (!list) return std::nullopt;
  const auto [longitude, latitude] = pair_in(*list, "[lon, lat]");
  return Point{longitude, latitude};
}

class VroomReader {
 public:
  VroomReader(const JsonNode& root, Faults& faults) : root_(root), faults_(faults) {}

  ProblemData read() {
    if (root_.find("routes") || root_.find("plans")) {
      faults_.stop(root_.where(), "this is a plan or a result, where a problem is needed");
    }
    root_.allow_only({"jobs", "vehicles", "shipments", "matrices", "matrix", "options"});
    refuse(root_, {"shipments"});
    faults_.raise_if_any();
    const auto vehicles = root_.at("vehicles").items();
    if (vehicles.empty()) root_.at("vehicles").reject("it must have at least one vehicle");
    read_matrices(vehicles);
    for (const JsonNode& vehicle : vehicles) read_vehicle(vehicle);
    for (const JsonNode& job : root_.at("jobs").items()) read_job(job);
    data_.time_unit = TimeUnit::kSeconds;
    data_.geographic = true;
    return std::move(data_);
  }

 private:
  void refuse(const JsonNode& node, std::initializer_list<std::string_view> keys) {
    for (const std::string_view key : keys) {
      const auto found = node.find(key);
      const bool is_zero = found && key != "skills" && found->is_nothing();
      if (!found || is_zero || found->value().empty()) continue;
      faults_.add(found->where(),
                  fmt::format("{} would change the answer and is not supported", quoted(key)));
    }
  }

  void read_matrices(const std::vector<JsonNode>& vehicles) {
    const auto profile_of = [](const JsonNode& vehicle) {
      const auto profile = vehicle.find("profile");
      return profile ? profile->text() : "car";
    };
    const std::string profile = profile_of(vehicles.front());
    for (const JsonNode& vehicle : vehicles) {
      if (profile_of(vehicle) == profile) continue;
      faults_.stop(
          vehicle.where(),
          fmt::format(
              "its profile is {} and another vehicle's is {}; several profiles are not supported",
              quoted(profile_of(vehicle)), quoted(profile)));
    }
    if (const auto matrices = root_.find("matrices")) {
      const JsonNode chosen = matrices->at(profile);
      chosen.allow_only({"durations", "distances", "costs"});
      refuse(chosen, {"costs"});
      data_.durations = read_json_matrix(chosen.at("durations"), faults_);
      if (const auto distances = chosen.find("distances"))
        data_.distances = read_json_matrix(*distances, faults_);
    } else if (const auto matrix = root_.find("matrix")) {
      data_.durations = read_json_matrix(*matrix, faults_);
    } else {
      faults_.stop(root_.where(),
                   "there are no \"matrices\"; routesim asks no routing engine, so add them");
    }
  }

  [[nodiscard]] std::size_t place_in(const JsonNode& index) const {
    if (index.index() >= data_.durations.size()) {
      index.reject(fmt::format("the matrix has only {}", counted(data_.durations.size(), "row")));
    }
    return index.index();
  }

  /// The depot at a vehicle's start or end, made when it is first needed.
  std::optional<StopIndex> depot_of(const JsonNode& vehicle, const std::string& which) {
    if (!vehicle.find(which) && !vehicle.find(which + "_index")) return std::nullopt;
    const std::size_t place = place_in(vehicle.at(which + "_index"));
    const auto [depot, is_new] = depots_.try_emplace(place, data_.stops.size());
    if (is_new) {
      data_.stops.push_back({.id = fmt::format("depot {}", place),
                             .is_depot = true,
                             .place = place,
                             .position = position_in(vehicle.find(which)),
                             .origin = vehicle.where()});
    }
    return depot->second;
  }

  void read_vehicle(const JsonNode& vehicle) {
    vehicle.allow_only({"id", "profile", "description", "start", "start_index", "end", "end_index",
                        "capacity", "costs", "skills", "type", "time_window", "breaks",
                        "speed_factor", "max_tasks", "max_travel_time", "max_distance", "steps"});
    refuse(vehicle, {"breaks"});
    if (vehicle.amount_or("max_tasks", kUnlimited) <
        static_cast<double>(root_.at("jobs").value().size())) {
      faults_.add(vehicle.where(), "\"max_tasks\" would change the answer and is not supported");
    }
    VehicleType type{.name = vehicle.at("id").text(),
                     .capacity = amounts(vehicle.find("capacity")),
                     .max_travel_time = vehicle.amount_or("max_travel_time", kUnlimited),
                     .max_distance = vehicle.amount_or("max_distance", kUnlimited),
                     .cost_per_time = 0,
                     .cost_per_travel_time = 1,
                     .speed_factor = vehicle.amount_or("speed_factor", 1),
                     .start = depot_of(vehicle, "start"),
                     .end = depot_of(vehicle, "end")};
    if (!type.start && !type.end)
      faults_.add(vehicle.where(), "it needs a start_index or an end_index");
    if (const auto window = vehicle.find("time_window")) type.shift = window_in(*window);
    if (const auto costs = vehicle.find("costs")) {
      costs->allow_only({"fixed", "per_hour", "per_task_hour", "per_km"});
      refuse(*costs, {"per_task_hour"});
      type.fixed_cost = costs->amount_or("fixed", 0);
      type.cost_per_travel_time = costs->amount_or("per_hour", 3600) / 3600;
      type.cost_per_distance = costs->amount_or("per_km", 0) / 1000;
    }
    data_.fleet.push_back(std::move(type));
  }

  void read_job(const JsonNode& job) {
    job.allow_only({"id", "description", "location", "location_index", "setup", "service",
                    "setup_per_type", "service_per_type", "amount", "delivery", "pickup", "skills",
                    "priority", "time_windows"});
    refuse(job, {"pickup", "skills", "priority", "setup_per_type", "service_per_type"});
    Stop stop{.id = job.at("id").text(),
              .demand = amounts(job.find(job.find("delivery") ? "delivery" : "amount")),
              .service = job.amount_or("service", 0),
              .setup = job.amount_or("setup", 0),
              .place = place_in(job.at("location_index")),
              .position = position_in(job.find("location")),
              .origin = job.where()};
    if (const auto windows = job.find("time_windows")) {
      for (const JsonNode& window : windows->items()) stop.windows.push_back(window_in(window));
      std::ranges::stable_sort(stop.windows, {}, &Window::open);
    }
    data_.stops.push_back(std::move(stop));
  }

  const JsonNode& root_;
  Faults& faults_;
  ProblemData data_;
  std::map<std::size_t, StopIndex> depots_;  // by place
};

}  // namespace

ProblemData read_vroom_problem(const JsonNode& root, Faults& faults) {
  return VroomReader(root, faults).read();
}

}  // namespace routesim::routing
