// VROOM's problem JSON. Its times are in seconds and its distances in metres.
#include "io/vroom/vroom.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "io/common/vroom_ids.hpp"
#include "io/vroom/vroom_travel.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

std::vector<double> amounts(const std::optional<JsonNode>& list) {
  std::vector<double> values;
  for (const JsonNode& item : list ? list->items() : std::vector<JsonNode>())
    values.push_back(item.amount());
  return values;
}

Window window_in(const JsonNode& list) {
  const auto [open, close] = pair_in(list, "[start, end]");
  if (open < 0 || close < open) list.reject("it must start at 0 or later, and end no earlier");
  return {open, close};
}

std::string text_or(const JsonNode& node, std::string_view key, const char* fallback) {
  return node.find(key) ? node.at(key).text() : fallback;
}

/// VROOM multiplies travel times by the inverse, rounded to hundredths.
double speed_factor_in(const JsonNode& vehicle) {
  const double pace = std::round(100 / vehicle.amount_or("speed_factor", 1));
  if (pace < 1 || pace > 1e5) vehicle.at("speed_factor").reject("it must be from 0.001 to 200");
  return 100 / pace;
}

class VroomReader {
 public:
  VroomReader(const JsonNode& root, const Reading& options, Faults& faults)
      : root_(root), faults_(faults), travel_(root, options, faults) {}

  ProblemData read() {
    if (root_.find("routes") || root_.find("plans")) {
      faults_.stop(root_.where(), "this is a plan or a result, where a problem is needed");
    }
    check_keys(root_, {"jobs", "vehicles", "shipments", "matrices", "matrix", "options"});
    refuse(root_, {"shipments"});
    faults_.raise_if_any();
    const auto vehicles = root_.at("vehicles").items();
    if (vehicles.empty()) root_.at("vehicles").reject("it must have at least one vehicle");
    for (const JsonNode& vehicle : vehicles) read_vehicle(vehicle);
    for (const JsonNode& job : root_.at("jobs").items()) read_job(job);
    travel_.complete(data_);
    if (!own_keys_.empty())
      faults_.warn(root_.where(),
                   fmt::format("keys that VROOM does not know are ignored: {}",
                               some_of(std::vector(own_keys_.begin(), own_keys_.end()), 8)));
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

  /// VROOM ignores other keys, and people add their own. One that is nearly VROOM's is a mistake.
  void check_keys(const JsonNode& node, std::initializer_list<std::string_view> known) {
    for (const std::string& key : node.keys()) {
      if (std::ranges::find(known, key) != known.end()) continue;
      if (likely_meaning(key, known).empty()) {
        own_keys_.insert(key);
      } else {
        faults_.add(node.where(), unknown_name("key", key, known));
      }
    }
  }

  /// The depot at a vehicle's start or end, made when it is first needed.
  std::optional<StopIndex> depot_of(const JsonNode& vehicle, const std::string& which) {
    if (!vehicle.find(which) && !vehicle.find(which + "_index")) return std::nullopt;
    Stop stop{.is_depot = true, .origin = vehicle.where()};
    travel_.locate(vehicle, which, stop);
    stop.id = fmt::format("depot {}", stop.place.value());
    const auto [depot, is_new] = depots_.try_emplace(stop.place.value(), data_.stops.size());
    if (is_new) data_.stops.push_back(std::move(stop));
    return depot->second;
  }

  void read_vehicle(const JsonNode& vehicle) {
    check_keys(vehicle, {"id", "profile", "description", "start", "start_index", "end", "end_index",
                         "capacity", "costs", "skills", "type", "time_window", "breaks",
                         "speed_factor", "max_tasks", "max_travel_time", "max_distance", "steps"});
    refuse(vehicle, {"breaks"});
    if (vehicle.amount_or("max_tasks", kUnlimited) <
        static_cast<double>(root_.at("jobs").value().size())) {
      faults_.add(vehicle.where(), "\"max_tasks\" would change the answer and is not supported");
    }
    const std::string id = vehicle.at("id").text();
    VehicleType type{.name = name_of_vehicle(id, ++vehicles_with_id_[id]),
                     .capacity = amounts(vehicle.find("capacity")),
                     .max_travel_time = vehicle.amount_or("max_travel_time", kUnlimited),
                     .max_distance = vehicle.amount_or("max_distance", kUnlimited),
                     .cost_per_time = 0,
                     .cost_per_travel_time = 1,
                     .speed_factor = speed_factor_in(vehicle),
                     .start = depot_of(vehicle, "start"),
                     .end = depot_of(vehicle, "end"),
                     .profile = text_or(vehicle, "profile", "car"),
                     .kind = text_or(vehicle, "type", "")};
    kinds_.insert(type.kind);
    if (!type.start && !type.end) faults_.add(vehicle.where(), "it needs a start or an end");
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

  /// The kinds' service times are multiples of the stop's, which therefore cannot stay 0.
  void read_times_by_kind(const JsonNode& job, Stop& stop) const {
    const auto services = job.find("service_per_type");
    const auto setups = job.find("setup_per_type");
    if (!services && !setups) return;
    const double usual = stop.service;
    const auto service_with = [&](const std::string& kind) {
      return services ? services->amount_or(kind, usual) : usual;
    };
    for (const std::string& kind : kinds_)
      stop.service = usual > 0 ? usual : std::max(stop.service, service_with(kind));
    for (const std::string& kind : kinds_) {
      const WorkTimes times{stop.service > 0 ? service_with(kind) / stop.service : 1,
                            setups ? setups->amount_or(kind, stop.setup) : stop.setup};
      if (times.service_factor != 1 || times.setup != stop.setup) stop.by_kind[kind] = times;
    }
  }

  void read_job(const JsonNode& job) {
    check_keys(job, {"id", "description", "location", "location_index", "setup", "service",
                     "setup_per_type", "service_per_type", "amount", "delivery", "pickup", "skills",
                     "priority", "time_windows"});
    refuse(job, {"pickup", "skills", "priority"});
    Stop stop{.id = job.at("id").text(),
              .demand = amounts(
                  job.find(job.find("delivery") || job.find("pickup") ? "delivery" : "amount")),
              .service = job.amount_or("service", 0),
              .setup = job.amount_or("setup", 0),
              .origin = job.where()};
    travel_.locate(job, "location", stop);
    if (job.find("description"))
      stop.details.push_back({"description", job.at("description").text()});
    read_times_by_kind(job, stop);
    if (const auto windows = job.find("time_windows")) {
      for (const JsonNode& window : windows->items()) stop.windows.push_back(window_in(window));
      std::ranges::stable_sort(stop.windows, {}, &Window::open);
    }
    data_.stops.push_back(std::move(stop));
  }

  const JsonNode& root_;
  Faults& faults_;
  VroomTravel travel_;
  ProblemData data_;
  std::set<std::string> own_keys_;
  std::set<std::string> kinds_;
  std::map<std::string, std::size_t> vehicles_with_id_;
  std::map<std::size_t, StopIndex> depots_;  // by place
};

}  // namespace

ProblemData read_vroom_problem(const JsonNode& root, const Reading& options, Faults& faults) {
  return VroomReader(root, options, faults).read();
}

}  // namespace routesim::routing
