#include "python/core/toolkit.hpp"

#include <mutex>

#include <fmt/format.h>
#include <pybind11/numpy.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>
#include <pybind11/typing.h>

#include "models/io/days_text.hpp"
#include "models/timetable/departures.hpp"
#include "models/uncertainty/day_collector.hpp"
#include "python/core/model_source.hpp"
#include "support/wording.hpp"

namespace routesim::python {
namespace {

namespace py = pybind11;

models::RecordedDays days_of_table(Session& session, const ReadProblem& read,
                                   const TableSource& table) {
  if (const auto* const path = std::get_if<std::filesystem::path>(&table))
    return models::read_days(*path, read.problem, session.warn());
  Faults faults(session.warn());
  return models::days_in(text_of(table, "", faults), read.problem, faults);
}

models::RecordedDays days_of_array(Session& session, const ReadProblem& read,
                                   const std::vector<std::string>& headings,
                                   const py::array_t<float, py::array::c_style>& cells) {
  const std::span values(cells.data(), cells.size());
  const auto columns = static_cast<std::size_t>(cells.shape(1));
  const py::gil_scoped_release unlocked;
  Faults faults(session.warn());
  models::DayCollector collector(
      read.problem, "days", 0,
      headings.empty() ? models::usual_headings(read.problem, columns, "days") : headings, faults);
  collector.add_rows(values);
  return std::move(collector).finish();
}

/// The array takes over the vector's memory.
template <class Number>
py::array_t<Number> array_of(std::vector<Number>& values) {
  auto kept = std::make_unique<std::vector<Number>>(std::move(values));
  const std::span<Number> cells(*kept);
  const py::capsule owner(kept.release(), [](void* held) {
    std::default_delete<std::vector<Number>>()(static_cast<std::vector<Number>*>(held));
  });
  return py::array_t<Number>(std::ssize(cells), cells.data(), owner);
}

using Arrays = std::map<std::string, py::array>;

/// The stops' ids, the headings of the times, and each array in one dimension.
std::tuple<std::vector<std::string>, std::vector<std::string>, Arrays> outcomes_of(
    const models::Result& result, std::size_t rank, std::uint64_t first_day,
    std::uint64_t most_days) {
  models::Outcomes all = [&] {
    const py::gil_scoped_release unlocked;
    return models::outcomes(result, {rank, first_day, most_days});
  }();
  std::vector<std::string> ids(all.stops.size());
  std::ranges::transform(all.stops, ids.begin(),
                         [&](routing::StopIndex stop) { return result.problem.stops()[stop].id; });
  return {ids, all.columns,
          Arrays{{"cost", array_of(all.cost)},
                 {"on_time", array_of(all.on_time)},
                 {"route_cost", array_of(all.route_cost)},
                 {"route_duration", array_of(all.route_duration)},
                 {"route_on_time", array_of(all.route_on_time)},
                 {"arrival", array_of(all.arrival)},
                 {"lateness", array_of(all.lateness)},
                 {"times", array_of(all.times)}}};
}

/// Takes routes as lists of ids, and gives a row of five numbers for each Score.
class BoundEvaluator {
 public:
  using Routes = py::typing::Iterable<py::object>;
  /// Each has one entry for all routes, or one for each.
  using Types = std::vector<std::string>;
  using Departures = std::vector<std::optional<double>>;

  BoundEvaluator(const ReadProblem& read, const ModelSource& source, const std::string& departure,
                 int threads)
      : problem_(read.problem),
        evaluator_(read.problem, source.model, {departure_named(departure), threads}) {
    for (routing::StopIndex stop = 0; stop < problem_.stops().size(); ++stop)
      stops_[py::str(problem_.stops()[stop].id)] = stop;
  }

  py::array_t<double> guess(const Routes& given, const Types& types) {
    const std::vector<routing::Route> routes = routes_of(given, types, {std::nullopt});
    if (routes.size() == 1) return rows_of({evaluator_.guess(routes.front())});
    return rows_of(unlocked([&] { return evaluator_.guess(routes); }));
  }

  py::array_t<double> exact(const Routes& given, const Types& types, const Departures& departures) {
    const std::vector<routing::Route> routes = routes_of(given, types, departures);
    return rows_of(unlocked([&] { return evaluator_.exact(routes); }));
  }

  py::array_t<double> exact_together(const Routes& given, const Types& types,
                                     const Departures& departures) {
    return exact_plan({routes_of(given, types, departures)});
  }

  py::array_t<double> exact_plan(const routing::Plan& plan) {
    return rows_of(unlocked([&] { return std::vector{evaluator_.exact(plan)}; }));
  }

 private:
  static models::Departure departure_named(const std::string& name) {
    const auto* const found = std::ranges::find(models::kDepartureNames, name);
    if (found == models::kDepartureNames.end())
      throw routing::InputError(unknown_name("departure", name, models::kDepartureNames));
    return static_cast<models::Departure>(found - models::kDepartureNames.begin());
  }

  std::vector<models::Score> unlocked(const std::function<std::vector<models::Score>()>& work) {
    const py::gil_scoped_release release;
    const std::scoped_lock lock(mutex_);
    return work();
  }

  static py::array_t<double> rows_of(const std::vector<models::Score>& scores) {
    py::array_t<double> rows({scores.size(), std::size_t{5}});
    double* cell = rows.mutable_data();
    for (const auto& [cost, on_time, late_customers, error, is_feasible] : scores)
      cell = std::ranges::copy(
                 std::array{cost, on_time, late_customers, error, is_feasible ? 1.0 : 0.0}, cell)
                 .out;
    return rows;
  }

  /// An id that is no text, such as 7, is looked up as text once, and then remembered.
  routing::StopIndex stop_of(py::handle id, std::size_t route) {
    if (PyObject* const known = PyDict_GetItem(stops_.ptr(), id.ptr()))
      return PyLong_AsSize_t(known);
    const std::string text = py::str(id);
    const auto stop = problem_.find_stop(text);
    if (!stop)
      throw routing::InputError(
          fmt::format("route {} has {}, which is no stop of the problem", route + 1, quoted(text)));
    stops_[id] = *stop;
    return *stop;
  }

  [[nodiscard]] std::size_t type_named(const std::string& name) const {
    if (const auto type = problem_.find_vehicle_type(name)) return *type;
    std::vector<std::string_view> known;
    for (const routing::VehicleType& type : problem_.fleet()) known.emplace_back(type.name);
    throw routing::InputError(unknown_name("vehicle type", name, known));
  }

  /// A depot between two customers is a reload.
  std::vector<routing::Route> routes_of(const Routes& given, const Types& types,
                                        const Departures& departures) {
    std::vector<routing::Route> routes;
    for (const py::handle ids : given) {
      if (py::isinstance<py::str>(ids) || !py::isinstance<py::iterable>(ids))
        throw routing::InputError(
            fmt::format("route {} must be a list of stops' ids", routes.size() + 1));
      routing::Route route;
      for (const py::handle id : ids) {
        const routing::StopIndex stop = stop_of(id, routes.size());
        if (!problem_.stops()[stop].is_depot) {
          route.stops.push_back(stop);
        } else if (route.stops.size() > (route.reloads.empty() ? 0 : route.reloads.back().before)) {
          route.reloads.push_back({route.stops.size(), stop});
        }
      }
      if (!route.reloads.empty() && route.reloads.back().before == route.stops.size())
        route.reloads.pop_back();
      routes.push_back(std::move(route));
    }
    for (const auto& [name, count] :
         {std::pair("vehicle_type", types.size()), std::pair("departure", departures.size())}) {
      if (count != 1 && count != routes.size())
        throw routing::InputError(fmt::format("`{}` has {}, but there are {}", name,
                                              counted(count, "value"),
                                              counted(routes.size(), "route")));
    }
    for (std::size_t i = 0; i < routes.size(); ++i) {
      routes[i].vehicle_type =
          i > 0 && types.size() == 1 ? routes[0].vehicle_type : type_named(types[i]);
      routes[i].departure = departures[i % departures.size()];
    }
    return routes;
  }

  routing::Problem problem_;
  models::Evaluator evaluator_;
  py::dict stops_;
  std::mutex mutex_;
};

}  // namespace

void bind_days(py::module_& module) {
  const py::class_<models::RecordedDays> days(module, "Days");
  module.def("days_of_table", &days_of_table, py::call_guard<py::gil_scoped_release>());
  module.def("days_of_array", &days_of_array);
}

void bind_outcomes_and_evaluator(py::module_& module) {
  module.def("outcomes", &outcomes_of);
  py::class_<BoundEvaluator>(module, "Evaluator")
      .def(py::init<const ReadProblem&, const ModelSource&, const std::string&, int>())
      .def("guess", &BoundEvaluator::guess)
      .def("exact", &BoundEvaluator::exact)
      .def("exact_together", &BoundEvaluator::exact_together)
      .def("exact_plan", &BoundEvaluator::exact_plan);
}

}  // namespace routesim::python
