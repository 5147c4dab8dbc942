#include <algorithm>
#include <cmath>
#include <iterator>

#include "routing/problem/break_terms.hpp"
#include "routing/problem/drivers.hpp"
#include "routing/problem/lateness.hpp"
#include "value_check.hpp"

namespace routesim::routing {
namespace {

template <class Value>
void make_a_set(std::vector<Value>& values) {
  std::ranges::sort(values);
  values.erase(std::ranges::unique(values).begin(), values.end());
}

void check_amounts(const ValueCheck& check, std::string_view name,
                   const std::vector<double>& amounts, std::size_t dimensions) {
  for (const double amount : amounts) check.amount(name, amount);
  if (amounts.empty() || amounts.size() == dimensions) return;
  check.faults.add(check.origin, fmt::format("the {} of {} has {} but the vehicles have {}", name,
                                             quoted(check.owner), counted(amounts.size(), "amount"),
                                             counted(dimensions, "capacity", "capacities")));
}

void check_lateness(const Stop& stop, const ValueCheck& check) {
  check.amount("late_cost", stop.late_cost.value_or(0));
  check.amount("late_fee", stop.late_fee.value_or(0));
  check.amount("due", stop.due.value_or(0));
  if (const LateTerms terms(stop); terms.due() > terms.close())
    check.fail("due", terms.due(), fmt::format("no later than its close, {:g}", terms.close()));
}

void check_moving_breaks(const VehicleType& type, const ValueCheck& check) {
  for (const Break& rest : type.breaks) {
    for (const auto& [name, after] : {std::pair("break_after", rest.after_work),
                                      std::pair("break_after_driving", rest.after_driving)}) {
      check.limit(name, after);
      if (after >= 0 && 10 * after <= rest.duration)
        check.fail(name, after, "over a tenth of the break's own length");
    }
    for (const double before : {rest.work_before, rest.driving_before}) {
      if (!std::isfinite(before)) check.fail("the time before a break", before, "a finite number");
    }
    if (breaks_move(type) && !rest.max_load.empty())
      check.faults.add("", fmt::format("a break of {} has a max_load, which cannot be kept by "
                                       "breaks that are flexible or have break_after",
                                       quoted(type.name)));
  }
  if (breaks_move(type) && type.breaks.size() > kMaxMovingBreaks) {
    check.fail(
        "the number of breaks", static_cast<double>(type.breaks.size()),
        fmt::format("at most {} where they are flexible or have break_after", kMaxMovingBreaks));
  }
}

void settle_stop(Stop& stop, std::size_t types, std::size_t dimensions, Faults& faults) {
  const ValueCheck check{faults, stop.origin, stop.id};
  check_amounts(check, "pickup", stop.pickup, dimensions);
  if (std::ranges::all_of(stop.pickup, [](double amount) { return amount == 0; }))
    stop.pickup.clear();
  check.amount("release", stop.release);
  check.amount("prize", stop.prize.value_or(0));
  check.amount("priority", stop.priority);
  check.amount("usual_driver_cost", stop.usual_driver_cost);
  check_lateness(stop, check);
  make_a_set(stop.skills);
  make_a_set(stop.vehicles);
  if (!stop.vehicles.empty() && stop.vehicles.back() >= types) {
    faults.add(stop.origin, fmt::format("{} allows vehicle type {}, but the fleet has only {}",
                                        quoted(stop.id), stop.vehicles.back(), types));
  }
  if (stop.is_depot && !stop.pickup.empty())
    faults.add(stop.origin, fmt::format("{} is a depot but has a pickup", quoted(stop.id)));
}

void settle_type(VehicleType& type, const std::vector<Stop>& stops, std::size_t dimensions,
                 Faults& faults) {
  const ValueCheck check{faults, "", type.name};
  make_a_set(type.skills);
  check.amount("reload_time", type.reload_time);
  if (type.max_trips == 0U) check.fail("max_trips", 0, "1 or more");
  if (type.breaks.size() > kMaxBreaks) {
    check.fail("the number of breaks", static_cast<double>(type.breaks.size()),
               fmt::format("at most {}", kMaxBreaks));
  }
  for (std::size_t index = 0; index < type.breaks.size(); ++index) {
    Break& rest = type.breaks[index];
    if (rest.id.empty()) rest.id = std::to_string(index + 1);
    check.amount("break", rest.duration);
    check.windows("break's window", rest.windows);
    check_amounts(check, "break's max_load", rest.max_load, dimensions);
  }
  check_moving_breaks(type, check);
  for (const StopIndex depot : type.reload_depots) {
    if (depot < stops.size() && stops[depot].is_depot) continue;
    faults.add(
        "", fmt::format("{} reloads at stop {}, which is not a depot", quoted(type.name), depot));
  }
  if (type.max_trips.value_or(1) > 1 && !type.start && !type.end && type.reload_depots.empty())
    faults.add("", fmt::format("{} may make several trips, but has no depot to reload at",
                               quoted(type.name)));
}

/// A vehicle serves both ends or neither, so what one end asks for holds for the other.
void share_terms(Stop& pickup, Stop& delivery, Faults& faults) {
  pickup.skills.insert(pickup.skills.end(), delivery.skills.begin(), delivery.skills.end());
  make_a_set(pickup.skills);
  delivery.skills = pickup.skills;
  if (pickup.vehicles.empty()) pickup.vehicles = delivery.vehicles;
  if (!delivery.vehicles.empty()) {
    std::erase_if(pickup.vehicles, [&](std::size_t type) {
      return !std::ranges::binary_search(delivery.vehicles, type);
    });
    if (pickup.vehicles.empty()) {
      faults.add(delivery.origin, fmt::format("{} and its pickup {} allow no vehicle in common",
                                              quoted(delivery.id), quoted(pickup.id)));
    }
  }
  delivery.vehicles = pickup.vehicles;
  if (pickup.required_driver.empty()) pickup.required_driver = delivery.required_driver;
  if (!delivery.required_driver.empty() &&
      !is_same_driver(pickup.required_driver, delivery.required_driver))
    faults.add(delivery.origin, fmt::format("{} and its pickup {} require different drivers",
                                            quoted(delivery.id), quoted(pickup.id)));
  delivery.required_driver = pickup.required_driver;
  pickup.priority = delivery.priority = std::max(pickup.priority, delivery.priority);
  if (!pickup.prize && !delivery.prize) return;
  pickup.prize = pickup.prize.value_or(0);
  delivery.prize = delivery.prize.value_or(0);
}

void settle_shipments(ProblemData& data, std::size_t dimensions, Faults& faults) {
  std::vector<bool> is_taken(data.stops.size());
  for (Shipment& shipment : data.shipments) {
    for (const StopIndex end : {shipment.pickup, shipment.delivery}) {
      if (end >= data.stops.size() || data.stops[end].is_depot)
        faults.stop(
            "", fmt::format("a shipment starts or ends at stop {}, which is not a customer", end));
      if (is_taken[end]) {
        faults.add(data.stops[end].origin,
                   fmt::format("{} is an end of a shipment twice; give each pickup and each "
                               "delivery a stop of its own",
                               quoted(data.stops[end].id)));
      }
      is_taken[end] = true;
      if (LateTerms(data.stops[end]).turns_away()) {
        faults.add(data.stops[end].origin,
                   fmt::format("{} is an end of a shipment, so its when_late cannot be skip",
                               quoted(data.stops[end].id)));
      }
    }
    Stop& delivery = data.stops[shipment.delivery];
    check_amounts({faults, delivery.origin, delivery.id}, "shipment", shipment.amount, dimensions);
    shipment.amount.resize(dimensions);
    share_terms(data.stops[shipment.pickup], delivery, faults);
  }
}

}  // namespace

void settle_rules(ProblemData& data, std::size_t dimensions, Faults& faults) {
  for (Stop& stop : data.stops) settle_stop(stop, data.fleet.size(), dimensions, faults);
  for (VehicleType& type : data.fleet) settle_type(type, data.stops, dimensions, faults);
  settle_shipments(data, dimensions, faults);
  const auto is_unknown = [&](StopIndex stop) {
    return stop >= data.stops.size() || data.stops[stop].is_depot;
  };
  for (std::size_t type = 0; type < data.steps.size(); ++type) {
    if (type >= data.fleet.size() || std::ranges::any_of(data.steps[type], is_unknown))
      faults.add(
          "",
          fmt::format("the steps of vehicle type {} are not of this problem's fleet and customers",
                      type));
  }
}

}  // namespace routesim::routing
