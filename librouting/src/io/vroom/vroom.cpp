// VROOM's problem JSON. Its times are in seconds and its distances in metres.
#include "io/vroom/vroom.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <fmt/format.h>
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

std::vector<JsonNode> items_under(const JsonNode& node, std::string_view key) {
  return node.find(key) ? node.at(key).items() : std::vector<JsonNode>();
}

std::vector<Window> windows_of(const JsonNode& node) {
  std::vector<Window> windows;
  std::ranges::transform(items_under(node, "time_windows"), std::back_inserter(windows), window_in);
  std::ranges::stable_sort(windows, {}, &Window::open);
  return windows;
}

std::vector<std::string> skills_of(const JsonNode& node) {
  std::vector<std::string> skills;
  std::ranges::transform(items_under(node, "skills"), std::back_inserter(skills), &JsonNode::text);
  return skills;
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
    faults_.raise_if_any();
    const auto vehicles = root_.at("vehicles").items();
    if (vehicles.empty()) root_.at("vehicles").reject("it must have at least one vehicle");
    for (const JsonNode& vehicle : vehicles) read_vehicle(vehicle);
    if (!root_.find("jobs") && !root_.find("shipments"))
      faults_.stop(root_.where(), R"("jobs" is missing, and so is "shipments")");
    for (const JsonNode& job : items_under(root_, "jobs")) read_job(job);
    for (const JsonNode& shipment : items_under(root_, "shipments")) read_shipment(shipment);
    tell_ids_apart();
    read_steps(vehicles);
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
  /// VROOM ignores other keys, and people add their own. One that is nearly VROOM's is a mistake,
  /// unless that one is there too.
  void check_keys(const JsonNode& node, std::initializer_list<std::string_view> known) {
    for (const std::string& key : node.keys()) {
      if (std::ranges::find(known, key) != known.end()) continue;
      if (const std::string meant = likely_meaning(key, known); meant.empty() || node.find(meant)) {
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
    read_rules(vehicle, type);
    if (!type.start && !type.end) faults_.add(vehicle.where(), "it needs a start or an end");
    if (const auto window = vehicle.find("time_window")) type.shift = window_in(*window);
    if (const auto costs = vehicle.find("costs")) {
      costs->allow_only({"fixed", "per_hour", "per_task_hour", "per_km"});
      if (costs->amount_or("per_task_hour", 0) > 0)
        faults_.add(costs->at("per_task_hour").where(),
                    R"("per_task_hour" would change the answer and is not supported)");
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

  void read_rules(const JsonNode& vehicle, VehicleType& type) {
    type.skills = skills_of(vehicle);
    if (const auto most = vehicle.find("max_tasks")) type.max_stops = most->index();
    for (const JsonNode& rest : items_under(vehicle, "breaks")) {
      check_keys(rest, {"id", "time_windows", "service", "description", "max_load"});
      type.breaks.push_back({rest.at("id").text(), rest.amount_or("service", 0), windows_of(rest),
                             amounts(rest.find("max_load"))});
    }
    // As VROOM orders them.
    std::ranges::stable_sort(type.breaks, {}, [](const Break& rest) {
      const Window first = rest.windows.empty() ? Window() : rest.windows.front();
      return std::pair(first.open, first.close);
    });
  }

  /// `terms` is the job itself, or the shipment that the task is an end of.
  Stop& read_task(const JsonNode& task, const JsonNode& terms) {
    Stop stop{.id = task.at("id").text(),
              .service = task.amount_or("service", 0),
              .setup = task.amount_or("setup", 0),
              .windows = windows_of(task),
              .origin = task.where(),
              .skills = skills_of(terms),
              .priority = terms.amount_or("priority", 0)};
    travel_.locate(task, "location", stop);
    if (task.find("description"))
      stop.details.push_back({"description", task.at("description").text()});
    read_times_by_kind(task, stop);
    data_.allows_leaving_out = data_.allows_leaving_out || stop.priority > 0;
    ++tasks_with_id_[stop.id];
    return data_.stops.emplace_back(std::move(stop));
  }

  void read_job(const JsonNode& job) {
    check_keys(job, {"id", "description", "location", "location_index", "setup", "service",
                     "setup_per_type", "service_per_type", "amount", "delivery", "pickup", "skills",
                     "priority", "time_windows"});
    Stop& stop = read_task(job, job);
    stop.demand =
        amounts(job.find(job.find("delivery") || job.find("pickup") ? "delivery" : "amount"));
    stop.pickup = amounts(job.find("pickup"));
  }

  void read_shipment(const JsonNode& shipment) {
    check_keys(shipment, {"pickup", "delivery", "amount", "skills", "priority"});
    data_.shipments.push_back(
        {data_.stops.size(), data_.stops.size() + 1, amounts(shipment.find("amount"))});
    for (const char* end : {"pickup", "delivery"}) {
      check_keys(shipment.at(end),
                 {"id", "description", "location", "location_index", "setup", "service",
                  "setup_per_type", "service_per_type", "time_windows"});
      read_task(shipment.at(end), shipment);
    }
  }

  /// VROOM numbers jobs, pickups and deliveries apart.
  void tell_ids_apart() {
    for (const Shipment& shipment : data_.shipments) {
      for (const auto& [index, kind] :
           {std::pair(shipment.pickup, "pickup"), std::pair(shipment.delivery, "delivery")}) {
        std::string& id = data_.stops[index].id;
        if (tasks_with_id_[id] > 1) id = name_of_task(kind, id);
      }
    }
  }

  void read_steps(const std::vector<JsonNode>& vehicles) {
    std::map<std::string, StopIndex> by_id;
    for (const Stop& stop : data_.stops) by_id.emplace(stop.id, &stop - data_.stops.data());
    const auto is_a_stop = [&](const std::string& id) { return by_id.contains(id); };
    for (std::size_t type = 0; type < vehicles.size(); ++type) {
      for (const JsonNode& step : tasks_among_steps(vehicles[type])) {
        data_.steps.resize(vehicles.size());
        if (const std::string id = id_of_step(step, is_a_stop); is_a_stop(id)) {
          data_.steps[type].push_back(by_id[id]);
        } else {
          faults_.warn(step.where(),
                       fmt::format("the step is ignored: the problem has no task {}", quoted(id)));
        }
      }
    }
  }

  const JsonNode& root_;
  Faults& faults_;
  VroomTravel travel_;
  ProblemData data_;
  std::set<std::string> own_keys_;
  std::set<std::string> kinds_;
  std::map<std::string, std::size_t> vehicles_with_id_;
  std::map<std::string, std::size_t> tasks_with_id_;
  std::map<std::size_t, StopIndex> depots_;  // by place
};

}  // namespace

ProblemData read_vroom_problem(const JsonNode& root, const Reading& options, Faults& faults) {
  return VroomReader(root, options, faults).read();
}

}  // namespace routesim::routing
