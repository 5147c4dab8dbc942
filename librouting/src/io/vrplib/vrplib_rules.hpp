// The sections of a VRPLIB file that go beyond demands and windows, as PyVRP and LKH write them.
#pragma once

#include <string_view>
#include <vector>

#include "io/vrplib/vrplib_entries.hpp"
#include "routesim/routing/problem.hpp"

namespace routesim::routing {

/// Backhauls, pickups, shipments, prizes and releases. `type` is the file's TYPE.
void read_stop_rules(VrplibEntries& entries, std::string_view type, ProblemData& data,
                     Faults& faults);

/// Reloads, and whom each vehicle may serve. A vehicle gets a skill that names those customers, and
/// `allow_by_skills` turns these into each stop's vehicles once equal vehicles are merged.
void read_vehicle_rules(VrplibEntries& entries, const std::vector<Stop>& stops,
                        std::vector<VehicleType>& vehicles, Faults& faults);
void allow_by_skills(VrplibEntries& entries, ProblemData& data, Faults& faults);

/// A row of Li and Lim's files, and of LKH's section, names the other end of its shipment.
struct ShipmentEnd {
  double amount;    ///< below 0 at a delivery
  double pickup;    ///< 0 at a pickup
  double delivery;  ///< 0 at a delivery
};
/// `first_number` is that of the first stop.
void pair_up(const std::vector<ShipmentEnd>& ends, double first_number, ProblemData& data,
             Faults& faults);

}  // namespace routesim::routing
