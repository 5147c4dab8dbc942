#include "io/vrplib/vrplib_rules.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "routing/problem/limits.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

constexpr std::string_view kAllowedClients = "VEHICLES_ALLOWED_CLIENTS_SECTION";

std::optional<StopIndex> stop_at(double position, std::size_t stops) {
  const bool is_one =
      position >= 0 && position < static_cast<double>(stops) && position == std::floor(position);
  return is_one ? std::optional(static_cast<StopIndex>(position)) : std::nullopt;
}

StopIndex node_numbered(double number, std::size_t stops, const std::string& where,
                        Faults& faults) {
  if (const auto stop = stop_at(number - 1, stops)) return *stop;
  faults.stop(where, fmt::format("{:g} is not a node from 1 to {}", number, stops));
}

/// LKH lists the nodes whose demand is a pickup, up to a -1. PyVRP gives each node's amount.
void read_backhauls(VrplibEntries& entries, std::string_view type, ProblemData& data,
                    Faults& faults) {
  const auto* section = entries.find("BACKHAUL_SECTION");
  if (section == nullptr) return;
  std::vector<Stop>& stops = data.stops;
  if (trimmed(section->text).ends_with("-1")) {
    const std::vector<double> nodes = entries.numbers(*section, stops.size() + 1);
    for (const double node : std::span(nodes).first(nodes.size() - 1)) {
      Stop& stop = stops[node_numbered(node, stops.size(), entries.where(section->line), faults)];
      if (stop.pickup.empty()) std::swap(stop.pickup, stop.demand);
    }
  } else {
    const auto rows = entries.rows(section->name, stops.size(), 1, kMaxDimensions);
    for (std::size_t i = 0; i < stops.size(); ++i) stops[i].pickup = rows[i].values;
  }
  if (!type.starts_with("VRPB")) return;
  data.trips_start_with_a_delivery = type == "VRPB";
  for (Stop& stop : stops)
    stop.is_backhaul = std::ranges::any_of(stop.pickup, [](double amount) { return amount > 0; });
}

/// LKH's last two values are the ends of a shipment in a PDPTW file, and amounts in any other.
void read_pickups_and_deliveries(VrplibEntries& entries, std::string_view type, ProblemData& data,
                                 Faults& faults) {
  std::vector<ShipmentEnd> ends;
  for (const auto& [values, line] :
       entries.rows("PICKUP_AND_DELIVERY_SECTION", data.stops.size(), 6, 6)) {
    Stop& stop = data.stops[ends.size()];
    ends.push_back({values[0], values[4], values[5]});
    stop.origin = entries.where(line);
    if (values[2] > 0) stop.windows = {{values[1], values[2]}};
    stop.service = values[3];
    if (type == "PDPTW") continue;
    stop.pickup = {values[4]};
    stop.demand = {values[5]};
  }
  if (type == "PDPTW") pair_up(ends, 1, data, faults);
}

}  // namespace

void pair_up(const std::vector<ShipmentEnd>& ends, double first_number, ProblemData& data,
             Faults& faults) {
  for (StopIndex stop = 0; stop < ends.size(); ++stop) {
    const ShipmentEnd& end = ends[stop];
    if (end.pickup == 0 && end.delivery == 0 && end.amount == 0) continue;
    const bool is_pickup = end.pickup == 0;
    const double named = is_pickup ? end.delivery : end.pickup;
    const auto other = stop_at(named - first_number, ends.size());
    const double own_number = static_cast<double>(stop) + first_number;
    if (!other || (is_pickup ? ends[*other].pickup : ends[*other].delivery) != own_number ||
        ends[*other].amount != -end.amount) {
      faults.add(data.stops[stop].origin,
                 fmt::format("the other end of its shipment is {:g}, which must name it back and "
                             "have the amount {:g}",
                             named, -end.amount));
    } else if (is_pickup) {
      data.shipments.push_back({stop, *other, {end.amount}});
    }
  }
}

void read_stop_rules(VrplibEntries& entries, std::string_view type, ProblemData& data,
                     Faults& faults) {
  read_backhauls(entries, type, data, faults);
  read_pickups_and_deliveries(entries, type, data, faults);
  const auto prizes = entries.rows("PRIZE_SECTION", data.stops.size(), 1, 1);
  for (std::size_t i = 0; i < prizes.size(); ++i) {
    if (prizes[i].values[0] > 0) data.stops[i].prize = prizes[i].values[0];
  }
  const auto releases = entries.rows("RELEASE_TIME_SECTION", data.stops.size(), 1, 1);
  for (std::size_t i = 0; i < releases.size(); ++i) data.stops[i].release = releases[i].values[0];
}

void read_vehicle_rules(VrplibEntries& entries, const std::vector<Stop>& stops,
                        std::vector<VehicleType>& vehicles, Faults& faults) {
  const auto depots = entries.lists("VEHICLES_RELOAD_DEPOT_SECTION", vehicles.size(), stops.size());
  const auto reloads = entries.rows("VEHICLES_MAX_RELOADS_SECTION", vehicles.size(), 1, 1);
  const double usual_reloads = entries.amount("VEHICLES_MAX_RELOADS").value_or(kMaxStops);
  for (std::size_t i = 0; i < depots.size(); ++i) {
    for (const double node : depots[i].values) {
      vehicles[i].reload_depots.push_back(
          node_numbered(node, stops.size(), entries.where(depots[i].line), faults));
      if (!stops[vehicles[i].reload_depots.back()].is_depot)
        faults.stop(entries.where(depots[i].line), fmt::format("node {:g} is not a depot", node));
    }
    const double most =
        std::min<double>(reloads.empty() ? usual_reloads : reloads[i].values[0], kMaxStops);
    vehicles[i].max_trips = 1 + (depots[i].values.empty() ? 0 : static_cast<std::size_t>(most));
  }
  const auto allowed = entries.lists(kAllowedClients, vehicles.size(), stops.size());
  for (std::size_t i = 0; i < allowed.size(); ++i) {
    std::string& marks = vehicles[i].skills.emplace_back(stops.size(), '0');
    for (const double node : allowed[i].values)
      marks[node_numbered(node, stops.size(), entries.where(allowed[i].line), faults)] = '1';
  }
}

void allow_by_skills(VrplibEntries& entries, ProblemData& data, Faults& faults) {
  const auto* section = entries.find(kAllowedClients);
  if (section == nullptr) return;
  for (StopIndex index = 0; index < data.stops.size(); ++index) {
    Stop& stop = data.stops[index];
    for (std::size_t type = 0; type < data.fleet.size() && !stop.is_depot; ++type) {
      if (data.fleet[type].skills.front()[index] == '1') stop.vehicles.push_back(type);
    }
    if (stop.vehicles.empty() && !stop.is_depot)
      faults.add(entries.where(section->line),
                 fmt::format("no vehicle is allowed to serve node {}", stop.id));
    if (stop.vehicles.size() == data.fleet.size()) stop.vehicles.clear();
  }
  for (VehicleType& type : data.fleet) type.skills.clear();
}

}  // namespace routesim::routing
