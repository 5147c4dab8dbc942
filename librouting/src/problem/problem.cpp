#include "routesim/routing/problem.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "routing/problem/drivers.hpp"
#include "routing/problem/limits.hpp"
#include "support/faults.hpp"
#include "support/wording.hpp"
#include "value_check.hpp"

namespace routesim::routing {
namespace {

void check_stop(const Stop& stop, std::size_t dimensions, Faults& faults) {
  const ValueCheck check{faults, stop.origin, stop.id};
  if (stop.id.empty()) faults.add(stop.origin, "a stop has no id");
  if (stop.demand.size() != dimensions) {
    faults.add(stop.origin, fmt::format("{} has {} but the vehicles have {}", quoted(stop.id),
                                        counted(stop.demand.size(), "demand"),
                                        counted(dimensions, "capacity", "capacities")));
  }
  for (const double amount : stop.demand) check.amount("demand", amount);
  check.amount("service", stop.service);
  check.amount("setup", stop.setup);
  check.amount("service_cv", stop.service_cv.value_or(0));
  for (const auto& [kind, times] : stop.by_kind) {
    check.amount("a service factor", times.service_factor);
    check.amount("setup", times.setup);
  }
  check.windows("time window", stop.windows);
  if (stop.is_depot && !stop.windows.empty()) {
    faults.add(stop.origin, fmt::format("{} is a depot but has a window; give that as the shift of "
                                        "the vehicles that use it",
                                        quoted(stop.id)));
  }
  const bool works = stop.service + stop.setup > 0;
  if (stop.is_depot &&
      (works || std::ranges::any_of(stop.demand, [](double x) { return x > 0; }))) {
    faults.add(stop.origin,
               fmt::format("{} is a depot but has a {}; a depot can have none. If this is a "
                           "customer, add a row for the depot or give `depot`",
                           quoted(stop.id), works ? "service time" : "demand"));
  }
}

Profile profile_of(const VehicleType& type, const ProblemData& data, Faults& faults) {
  if (type.profile.empty()) return {data.durations, data.distances};
  const auto found = data.profiles.find(type.profile);
  if (found == data.profiles.end())
    faults.stop("", fmt::format("{} has the profile {}, which the problem lacks", quoted(type.name),
                                quoted(type.profile)));
  const auto& [durations, distances] = found->second;
  if (durations.size() != data.durations.size() ||
      distances.value_or(durations).size() != durations.size())
    faults.stop("",
                fmt::format("the matrices of the profile {} must have {} rows, as the others do",
                            quoted(type.profile), data.durations.size()));
  return found->second;
}

void check_vehicle_type(const VehicleType& type, const ProblemData& data, Faults& faults) {
  const ValueCheck check{faults, "", type.name};
  const Profile profile = profile_of(type, data, faults);
  if (type.name.empty()) faults.add("", "a vehicle type has no name");
  for (const double amount : type.capacity) check.limit("capacity", amount);
  check.limit("max_duration", type.max_duration);
  check.limit("max_travel_time", type.max_travel_time);
  check.limit("max_distance", type.max_distance);
  check.window("shift", type.shift);
  check.amount("fixed_cost", type.fixed_cost);
  check.amount("cost_per_distance", type.cost_per_distance);
  check.amount("cost_per_time", type.cost_per_time);
  check.amount("cost_per_travel_time", type.cost_per_travel_time);
  check.amount("overtime_cost", type.overtime_cost);
  check.factor("service_factor", type.service_factor);
  check.factor("speed_factor", type.speed_factor);
  if (type.count > kMaxVehicles) {
    check.fail("count", static_cast<double>(type.count), fmt::format("at most {}", kMaxVehicles));
  }
  if (!profile.distances && (type.cost_per_distance > 0 || type.max_distance != kUnlimited)) {
    faults.add("", fmt::format("{} has a cost or a limit on distance, but the problem has no "
                               "distances; add a distance matrix",
                               quoted(type.name)));
  }
  for (const auto& place : {type.start, type.end}) {
    if (place && (*place >= data.stops.size() || !data.stops[*place].is_depot)) {
      faults.add("", fmt::format("{} starts or ends at stop {}, which is not a depot",
                                 quoted(type.name), *place));
    }
  }
}

/// Gives every demand and capacity that was left empty the common size, which it returns.
std::size_t fill_dimensions(ProblemData& data) {
  std::size_t dimensions = 0;
  for (const VehicleType& type : data.fleet)
    dimensions = std::max(dimensions, type.capacity.size());
  if (dimensions == 0) {
    for (const Stop& stop : data.stops)
      dimensions = std::max({dimensions, stop.demand.size(), stop.pickup.size()});
    for (const Shipment& shipment : data.shipments)
      dimensions = std::max(dimensions, shipment.amount.size());
  }
  dimensions = std::max<std::size_t>(dimensions, 1);
  for (Stop& stop : data.stops) {
    if (stop.demand.empty()) stop.demand.resize(dimensions);
  }
  for (VehicleType& type : data.fleet) {
    if (type.capacity.empty()) type.capacity.resize(dimensions, kUnlimited);
  }
  return dimensions;
}

void check_fleet(const ProblemData& data, std::size_t dimensions, Faults& faults) {
  if (data.fleet.empty()) faults.add("", "the fleet has no vehicle type");
  if (data.fleet.size() > kMaxVehicleTypes) {
    faults.stop("", fmt::format("there are {} vehicle types; the limit is {}", data.fleet.size(),
                                kMaxVehicleTypes));
  }
  if (dimensions > kMaxDimensions) {
    faults.add("", fmt::format("there are {} capacity dimensions; the limit is {}", dimensions,
                               kMaxDimensions));
  }
  std::set<std::string_view> names;
  for (const VehicleType& type : data.fleet) {
    check_vehicle_type(type, data, faults);
    if (type.one_of && (*type.one_of >= data.fleet.size() || data.fleet[*type.one_of].one_of))
      faults.add("", fmt::format("{} is one of type {}, which the fleet does not have",
                                 quoted(type.name), *type.one_of));
    if (!type.one_of && !names.insert(type.name).second) {
      faults.add("", fmt::format("two vehicle types are named {}", quoted(type.name)));
    }
    if (type.capacity.size() != dimensions) {
      faults.add("",
                 fmt::format("{} has {} but another vehicle type has {}", quoted(type.name),
                             counted(type.capacity.size(), "capacity", "capacities"), dimensions));
    }
  }
}

}  // namespace

double VehicleType::limit(double departure) const {
  return std::min(max_duration, shift.close - departure);
}

Problem::Problem(ProblemData data) : data_(std::move(data)) {
  if (data_.stops.size() > kMaxStops) {
    throw InputError(
        fmt::format("there are {} stops; the limit is {}", data_.stops.size(), kMaxStops));
  }
  Faults faults;
  const std::size_t dimensions = fill_dimensions(data_);
  const std::size_t places = data_.durations.size();
  if (data_.distances && data_.distances->size() != places) {
    faults.add("", fmt::format("the distance matrix has {} rows but the duration matrix has {}",
                               data_.distances->size(), places));
  }
  for (StopIndex index = 0; index < data_.stops.size(); ++index) {
    const Stop& stop = data_.stops[index];
    check_stop(stop, dimensions, faults);
    places_.push_back(stop.place.value_or(index));
    if (places_.back() >= places) {
      faults.add(stop.origin, fmt::format("{} is at place {}, but the matrix has only {}",
                                          quoted(stop.id), places_.back(), counted(places, "row")));
    }
    if (const auto [first, is_new] = by_id_.emplace(stop.id, index); !is_new) {
      const std::string& before = data_.stops[first->second].origin;
      faults.add(stop.origin, fmt::format("the id {} is used twice{}{}", quoted(stop.id),
                                          before.empty() ? "" : ", first at ", before));
    }
    if (!stop.is_depot) customers_.push_back(index);
  }
  check_fleet(data_, dimensions, faults);
  settle_rules(data_, dimensions, faults);
  faults.raise_if_any();
  check_traffic(data_, faults);
  for (std::size_t index = 0; index < data_.shipments.size(); ++index)
    shipment_at_[data_.shipments[index].pickup] = shipment_at_[data_.shipments[index].delivery] =
        index;
  for (const VehicleType& type : data_.fleet) profiles_.push_back(profile_of(type, data_, faults));
}

bool Problem::has_windows() const {
  return std::ranges::any_of(customers_, [&](StopIndex i) { return !stops()[i].windows.empty(); });
}

double Problem::travel_time(StopIndex from, StopIndex to) const {
  return from == to ? 0 : data_.durations(places_[from], places_[to]);
}

double Problem::distance(StopIndex from, StopIndex to) const {
  return data_.distances && from != to ? (*data_.distances)(places_[from], places_[to]) : 0;
}

double Problem::travel_time(StopIndex from, StopIndex to, std::size_t vehicle_type) const {
  return from == to ? 0 : profiles_[vehicle_type].durations(places_[from], places_[to]);
}

double Problem::distance(StopIndex from, StopIndex to, std::size_t vehicle_type) const {
  const std::optional<Matrix>& distances = profiles_[vehicle_type].distances;
  return distances && from != to ? (*distances)(places_[from], places_[to]) : 0;
}

WorkTimes Problem::work_times(StopIndex stop, std::size_t vehicle_type) const {
  const VehicleType& type = data_.fleet[vehicle_type];
  const auto own = data_.stops[stop].by_kind.find(type.kind);
  if (own == data_.stops[stop].by_kind.end()) return {type.service_factor, data_.stops[stop].setup};
  return {type.service_factor * own->second.service_factor, own->second.setup};
}

bool Problem::may_serve(StopIndex stop, std::size_t vehicle_type) const {
  const Stop& customer = data_.stops[stop];
  const std::vector<std::string>& skills = data_.fleet[vehicle_type].skills;
  return (customer.vehicles.empty() ||
          std::ranges::binary_search(customer.vehicles, parent_of(*this, vehicle_type))) &&
         (customer.required_driver.empty() ||
          is_same_driver(customer.required_driver, data_.fleet[vehicle_type].driver)) &&
         std::ranges::includes(skills, customer.skills);
}

const Shipment* Problem::shipment_of(StopIndex stop) const {
  const auto found = shipment_at_.find(stop);
  return found == shipment_at_.end() ? nullptr : &data_.shipments[found->second];
}

std::optional<StopIndex> Problem::find_stop(std::string_view id) const {
  const auto found = by_id_.find(std::string(id));
  return found == by_id_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<std::size_t> Problem::find_vehicle_type(std::string_view name) const {
  const auto found = std::ranges::find(data_.fleet, name, &VehicleType::name);
  if (found == data_.fleet.end()) return std::nullopt;
  return found - data_.fleet.begin();
}

}  // namespace routesim::routing
