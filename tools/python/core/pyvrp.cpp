#include "python/core/pyvrp.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <pybind11/numpy.h>
#include <pybind11/stl.h>

#include "routing/problem/limits.hpp"
#include "support/faults.hpp"

namespace routesim::python {
namespace {

namespace py = pybind11;
using routing::kUnlimited;

constexpr std::string_view kPyVrp = "PyVRP";

/// PyVRP has huge numbers for "no limit" and "no road".
double bounded(double value) {
  if (value > kMaxValue) return kUnlimited;
  return value;
}

double number_at(py::handle object, const char* name) {
  return bounded(object.attr(name).cast<double>());
}
std::size_t index_at(py::handle object, const char* name) {
  return object.attr(name).cast<std::size_t>();
}

std::vector<double> amounts_at(py::handle object, const char* name) {
  auto amounts = object.attr(name).cast<std::vector<double>>();
  std::ranges::transform(amounts, amounts.begin(), bounded);
  return amounts;
}

/// The objects' own names if they are short and tell all apart; else `kind` and the index.
std::vector<std::string> names_of(const py::list& objects, std::string_view kind,
                                  std::set<std::string>& taken) {
  constexpr std::size_t kLongestName = 60;
  std::vector<std::string> names;
  std::set<std::string> with_these = taken;
  for (const py::handle object : objects) names.push_back(object.attr("name").cast<std::string>());
  const bool are_usable = std::ranges::all_of(names, [&](const std::string& name) {
    return !name.empty() && name.size() <= kLongestName && with_these.insert(name).second;
  });
  for (std::size_t i = 0; i < names.size() && !are_usable; ++i)
    names[i] = fmt::format("{} {}", kind, i);
  taken.insert(names.begin(), names.end());
  return names;
}

class PyVrpReader {
 public:
  explicit PyVrpReader(py::handle data) : source_(data), depots_(data.attr("depots")()) {}

  routing::ProblemData read() {
    data_.name = kPyVrp;
    if (index_at(source_, "num_groups") > 0) faults_.add(kPyVrp, "client groups are not supported");
    for (const std::string& name : names_of(depots_, "depot", ids_))
      add_stop(name, depots_[data_.stops.size()]).is_depot = true;
    read_clients();
    read_shipments();
    std::set<std::string> taken;
    const py::list types = source_.attr("vehicle_types")();
    for (const std::string& name : names_of(types, "type", taken))
      data_.fleet.push_back(vehicle_type(name, types[data_.fleet.size()]));
    faults_.raise_if_any();

    for (std::size_t i = 0; i < index_at(source_, "num_profiles"); ++i) {
      routing::Profile profile{matrix("duration_matrix", i, true),
                               matrix("distance_matrix", i, false)};
      if (i > 0) {
        data_.profiles[std::to_string(i)] = profile;
      } else {
        data_.durations = profile.durations;
        data_.distances = profile.distances;
      }
    }
    return std::move(data_);
  }

 private:
  routing::Stop& add_stop(const std::string& id, py::handle object) {
    locations_.push_back(index_at(object, "location"));
    const py::object location = source_.attr("location")(locations_.back());
    return data_.stops.emplace_back(routing::Stop{
        .id = id,
        .position =
            routing::Point{location.attr("x").cast<double>(), location.attr("y").cast<double>()},
        .origin = std::string(kPyVrp)});
  }

  routing::Stop& add_customer(const std::string& id, py::handle object) {
    routing::Stop& stop = add_stop(id, object);
    stop.service = number_at(object, "service_duration");
    const routing::Window window{number_at(object, "tw_early"), number_at(object, "tw_late")};
    if (window != routing::Window()) stop.windows = {window};
    return stop;
  }

  void read_clients() {
    const py::list clients = source_.attr("clients")();
    const std::vector<std::string> names = names_of(clients, "client", ids_);
    for (std::size_t i = 0; i < names.size(); ++i) {
      const py::object client = clients[i];
      routing::Stop& stop = add_customer(names[i], client);
      stop.demand = amounts_at(client, "delivery");
      stop.pickup = amounts_at(client, "pickup");
      if (std::ranges::count(stop.pickup, 0) == std::ssize(stop.pickup)) stop.pickup.clear();
      stop.release = number_at(client, "release_time");
      if (!client.attr("required").cast<bool>()) stop.prize = number_at(client, "prize");
    }
  }

  void read_shipments() {
    const py::list shipments = source_.attr("shipments")();
    for (const std::string& name : names_of(shipments, "shipment", ids_)) {
      const py::object shipment = shipments[data_.shipments.size()];
      const routing::StopIndex pickup = data_.stops.size();
      add_customer(name + " pickup", shipment.attr("pickup"));
      add_customer(name + " delivery", shipment.attr("delivery"));
      data_.shipments.push_back({pickup, pickup + 1, amounts_at(shipment, "amount")});
      if (shipment.attr("required").cast<bool>()) continue;
      data_.stops[pickup].prize = number_at(shipment, "prize");
      data_.stops[pickup + 1].prize = 0;
    }
  }

  routing::VehicleType vehicle_type(const std::string& name, py::handle object) {
    const std::size_t start = index_at(object, "start_depot");
    const std::size_t end = index_at(object, "end_depot");
    const std::size_t profile = index_at(object, "profile");
    routing::VehicleType type{
        .name = name,
        .count = index_at(object, "num_available"),
        .capacity = amounts_at(object, "capacity"),
        .max_duration = number_at(object, "max_duration"),
        .max_distance = number_at(object, "max_distance"),
        .shift = {std::max(number_at(object, "tw_early"), number_at(depots_[start], "tw_early")),
                  std::min(number_at(object, "tw_late"), number_at(depots_[end], "tw_late"))},
        .fixed_cost = number_at(object, "fixed_cost"),
        .cost_per_distance = number_at(object, "unit_distance_cost"),
        .cost_per_time = number_at(object, "unit_duration_cost"),
        .start = start,
        .end = end,
        .delays_departure = true,
        .profile = profile == 0 ? "" : std::to_string(profile),
        .reload_depots = object.attr("reload_depots").cast<std::vector<std::size_t>>()};
    if (!type.reload_depots.empty()) {
      type.max_trips = static_cast<std::size_t>(
          std::min(number_at(object, "max_reloads") + 1, static_cast<double>(data_.stops.size())));
    }
    const auto refuse_if = [&](bool is_used, std::string_view what) {
      if (is_used)
        faults_.add(kPyVrp,
                    fmt::format("vehicle type {}: {} is not supported", data_.fleet.size(), what));
    };
    refuse_if(number_at(object, "max_overtime") > 0 && number_at(object, "unit_overtime_cost") > 0,
              "unit_overtime_cost");
    refuse_if(std::min(number_at(object, "start_late"), number_at(depots_[start], "tw_late")) <
                  type.shift.close,
              "a latest start before its latest return");
    refuse_if(
        std::ranges::any_of(amounts_at(object, "initial_load"), [](double x) { return x > 0; }),
        "initial_load");
    refuse_if(number_at(depots_[end], "tw_early") > type.shift.open,
              "an end depot that opens after the shift starts");
    refuse_if(std::ranges::any_of(type.reload_depots,
                                  [&](std::size_t depot) {
                                    return number_at(depots_[depot], "tw_early") >
                                               type.shift.open ||
                                           number_at(depots_[depot], "tw_late") < type.shift.close;
                                  }),
              "a reload depot that is closed for part of the shift");
    return type;
  }

  /// Among the stops. The time spent loading at a depot becomes part of each trip from it.
  [[nodiscard]] routing::Matrix matrix(const char* method, std::size_t profile,
                                       bool adds_loading) const {
    const auto array = source_.attr(method)(profile).cast<py::array_t<std::int64_t>>();
    const auto lengths = array.unchecked<2>();
    std::vector<double> cells;
    cells.reserve(locations_.size() * locations_.size());
    for (std::size_t from = 0; from < locations_.size(); ++from) {
      const double loading =
          adds_loading && from < depots_.size() ? number_at(depots_[from], "service_duration") : 0;
      for (const std::size_t to : locations_)
        cells.push_back(loading + bounded(static_cast<double>(lengths(locations_[from], to))));
    }
    return routing::Matrix::from_cells(locations_.size(), std::move(cells));
  }

  py::handle source_;
  py::list depots_;
  Faults faults_;
  routing::ProblemData data_;
  std::set<std::string> ids_;
  std::vector<std::size_t> locations_;  // for each stop
};

routing::Route route_of_pyvrp(const routing::Problem& problem, py::handle source) {
  const std::size_t depots = problem.stops().size() - problem.customers().size();
  const std::size_t first_pickup = problem.stops().size() - 2 * problem.data().shipments.size();
  const auto below = [](std::size_t index, std::size_t end) {
    if (index >= end) Faults().stop(kPyVrp, "the solution is for another problem");
    return index;
  };
  routing::Route route{.vehicle_type = below(source.attr("vehicle_type")().cast<std::size_t>(),
                                             problem.fleet().size()),
                       .departure = source.attr("start_time")().cast<double>()};
  const py::list activities = source.attr("schedule")();
  for (std::size_t i = 1; i + 1 < activities.size(); ++i) {
    const auto is = [&](const char* question) {
      return activities[i].attr(question)().cast<bool>();
    };
    const std::size_t index = index_at(activities[i], "idx");
    if (is("is_depot")) {
      route.reloads.push_back({route.stops.size(), below(index, depots)});
    } else if (is("is_client")) {
      route.stops.push_back(below(depots + index, first_pickup));
    } else {
      route.stops.push_back(
          below(first_pickup + 2 * index + (is("is_pickup") ? 0 : 1), problem.stops().size()));
    }
  }
  return route;
}

}  // namespace

routing::ProblemData data_of_pyvrp(py::handle data) {
  if (!py::hasattr(data, "shipments")) Faults().stop(kPyVrp, "version 0.14 or later is needed");
  return PyVrpReader(data).read();
}

routing::Plan plan_of_pyvrp(const routing::Problem& problem, py::handle solution) {
  if (problem.stops().front().origin != kPyVrp || !py::hasattr(solution, "routes"))
    Faults().stop(kPyVrp, "a plan must be a Solution, and the problem its ProblemData");
  routing::Plan plan{.source = std::string(kPyVrp)};
  for (const py::handle route : py::list(solution.attr("routes")()))
    plan.routes.push_back(route_of_pyvrp(problem, route));
  return plan;
}

}  // namespace routesim::python
