// routesim._core; the `manual` build target makes routesim/_core.pyi from it.
#include <fmt/format.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>
#include <pybind11/typing.h>

#include "models/evaluation/run_options.hpp"
#include "models/simulation/single_days.hpp"
#include "python/core/calls.hpp"
#include "python/core/packing.hpp"
#include "python/core/pyvrp.hpp"
#include "python/core/toolkit.hpp"
#include "routing/io/files.hpp"
#include "support/whole_file.hpp"
#include "support/wording.hpp"
#include "terminal/study_summary.hpp"
#include "terminal/summary.hpp"

namespace routesim::python {
namespace {

namespace py = pybind11;
namespace fs = std::filesystem;
using Unlocked = py::call_guard<py::gil_scoped_release>;

/// A file's name in a message need not be UTF-8.
py::str lenient(std::string_view text) {
  return py::reinterpret_steal<py::str>(
      PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

void bind_errors(py::module_& module) {
  static const py::handle kInputError =
      py::exception<routing::InputError>(module, "InputError", PyExc_ValueError).release();
  kInputError.attr("__module__") = "routesim";
  kInputError.attr("__doc__") =
      "A file, a table or a keyword cannot be used. The message has a line for each fault.";
  py::register_local_exception_translator([](std::exception_ptr failure) {
    try {
      std::rethrow_exception(std::move(failure));
    } catch (const routing::InputError& error) {
      py::set_error(kInputError, lenient(error.what()).attr("rstrip")());
    } catch (const std::system_error& error) {
      py::set_error(PyExc_OSError, py::make_tuple(error.code().value(), lenient(error.what())));
    }
  });
  module.def("unknown_keyword",
             [](const std::string& name, const std::vector<std::string_view>& known) {
               return unknown_name("keyword", name, known);
             });
  py::class_<Session>(module, "Session")
      .def(py::init())
      .def("cancel", &Session::cancel)
      .def("progress", &Session::progress)
      .def("take_warnings", [](Session& session) {
        py::typing::List<py::str> warnings;
        for (const std::string& message : session.take_warnings())
          warnings.append(lenient(message));
        return warnings;
      });
}

void bind_inputs(py::module_& module) {
  using Labels = std::vector<std::string>;
  py::class_<TextFile>(module, "Table").def(py::init<std::string, std::string>());
  py::class_<routing::GivenMatrix>(module, "Array")
      .def(py::init([](const py::array_t<double, py::array::c_style>& cells, Labels rows,
                       Labels columns) {
             return routing::GivenMatrix{
                 std::span(cells.data(), cells.size()), static_cast<std::size_t>(cells.shape(0)),
                 static_cast<std::size_t>(cells.shape(1)), std::move(rows), std::move(columns)};
           }),
           py::arg().noconvert(), py::arg(), py::arg(), py::keep_alive<1, 2>());
  const py::class_<routing::Plan> plan(module, "Plan");
  py::class_<routing::KeptPlan>(module, "KeptPlan").def("plan", [](const routing::KeptPlan& kept) {
    return kept.plan;
  });
  bind_days(module);
  py::class_<ModelSource>(module, "ModelSource")
      .def(py::init<Session&, const ReadProblem&, const Keywords&,
                    const std::optional<std::pair<std::string, py::bytes>>&,
                    const std::vector<GivenService>&, std::optional<models::RecordedDays>>());
  module.def("read_bytes", [](const fs::path& path) { return py::bytes(read_bytes(path)); });
  module.def("read_problem", &read_problem, Unlocked());
  module.def("problem_of_tables", &problem_of_tables, Unlocked());
  module.def("read_plan", &read_plan, Unlocked());
  module.def("problem_of_pyvrp", [](Session& session, py::handle data, const Keywords& keywords,
                                    const TrafficSource& traffic) {
    return read_with(session, keywords, traffic, [&](const routing::Reading& options) {
      if (options.speed || options.depot || !options.osrm.empty())
        throw routing::InputError(
            "PyVRP's problem has its own depots and travel; `speed`, `depot` and `osrm` do not "
            "apply");
      Faults faults(options.warn);
      return routing::with_options(data_of_pyvrp(data), options, faults);
    });
  });
  module.def("plan_of_pyvrp", [](const ReadProblem& read, py::handle solution) {
    return routing::KeptPlan{plan_of_pyvrp(read.problem, solution)};
  });
}

void bind_problem(py::module_& module) {
  const auto each = [](const auto& items, auto member) {
    std::vector<std::string> names(items.size());
    std::ranges::transform(items, names.begin(), member);
    return names;
  };
  py::class_<ReadProblem>(module, "Problem")
      .def("name", [](const ReadProblem& read) { return lenient(read.problem.data().name); })
      .def("stop_ids",
           [=](const ReadProblem& read) { return each(read.problem.stops(), &routing::Stop::id); })
      .def("vehicle_types",
           [=](const ReadProblem& read) {
             return each(read.problem.fleet(), &routing::VehicleType::name);
           })
      .def("counts",
           [](const ReadProblem& read) {
             std::size_t vehicles = 0;
             for (const routing::VehicleType& type : read.problem.fleet()) vehicles += type.count;
             return std::pair(read.problem.customers().size(), vehicles);
           })
      .def("time_unit",
           [](const ReadProblem& read) {
             const auto unit = read.problem.data().time_unit;
             return unit ? std::optional(symbol_of(*unit)) : std::nullopt;
           })
      .def(py::pickle([](const ReadProblem& read) { return py::bytes(pack_problem(read)); },
                      [](const py::bytes& bytes) { return unpack_problem(bytes); }));
}

void require_days(const models::Result& result) {
  models::require_whole_days(result, "samples");
  if (result.replications == 0)
    throw routing::InputError("samples need simulated days, which the exact method has none of");
}

py::array_t<float> samples_of(const models::Result& result, std::size_t rank) {
  require_days(result);
  const routing::Plan& plan = result.plans.at(rank - 1).plan;
  py::array_t<float> samples({static_cast<std::size_t>(result.replications), plan.routes.size()});
  const std::span<float> cells(samples.mutable_data(), samples.size());
  const py::gil_scoped_release unlocked;
  models::for_each_day_of_durations({result.problem, result.model}, plan,
                                    {result.seed, models::Purpose::kReport, result.replications},
                                    [&](std::uint64_t day, std::span<const float> rows) {
                                      std::ranges::copy(
                                          rows, cells.subspan(day * plan.routes.size()).begin());
                                    });
  return samples;
}

void write_with_samples(const models::Result& result, Session& session, const fs::path& path,
                        bool keep_samples, bool keep_days, const std::string& sheet_columns) {
  if (keep_samples || keep_days) require_days(result);
  if ((keep_samples || keep_days) && models::extension_of(path) != ".h5")
    throw routing::InputError(fmt::format("`keep_{}` needs an HDF5 file, such as result.h5",
                                          keep_samples ? "samples" : "days"));
  write_result(result, path, {keep_samples, session.warn(), keep_days, sheet_columns});
}

void bind_results(py::module_& module) {
  using models::Result;
  using models::StudyResult;
  py::class_<Result>(module, "Result")
      .def("json", [](const Result& result) { return to_json(result); })
      .def("summary", [](const Result& result) { return lenient(tools::summary_of(result)); })
      .def("replay",
           [](const Result& result, std::int64_t day) {
             return to_json(result, models::replay(result, std::max<std::int64_t>(day, 0)));
           })
      .def("samples", &samples_of)
      .def("write", &write_with_samples, Unlocked())
      .def("pack", [](const Result& result) { return py::bytes(pack_result(result)); })
      .def_static("unpack",
                  [](const ReadProblem& read, const ModelSource& source, const py::bytes& bytes) {
                    return unpack_result(read, source, bytes);
                  });
  py::class_<StudyResult>(module, "Study")
      .def("json", [](const StudyResult& result) { return to_json(result); })
      .def("summary", [](const StudyResult& result) { return lenient(tools::summary_of(result)); })
      .def("write",
           [](const StudyResult& result, const fs::path& path) { write_result(result, path); })
      .def(py::pickle([](const StudyResult& result) { return py::bytes(pack_study(result)); },
                      [](const py::bytes& bytes) { return unpack_study(bytes); }));
  module.def("read_result", [](Session& session, const fs::path& path) {
    return models::read_result(path, session.warn()).json;
  });
  module.def("page_of",
             [](std::string json) { return to_html(models::StoredResult{std::move(json)}); });
  module.def("write_document", [](std::string json, const fs::path& path) {
    write_result(models::StoredResult{std::move(json)}, path);
  });
  module.def("write_fit", [](std::string json, const std::string& model_file,
                             const std::optional<std::string>& traffic, const fs::path& path) {
    const std::string kind = models::kind_of(path, models::kFitKinds);
    if (kind == ".csv" && !traffic)
      throw routing::InputError(std::string(models::kNoTrafficToWrite));
    if (kind == ".toml" || kind == ".csv")
      return write_whole_file(path, kind == ".csv" ? traffic.value_or("") : model_file);
    write_result(models::StoredResult{std::move(json)}, path);
  });
}

void bind_commands(py::module_& module) {
  module.def("version", &models::version);
  module.def("keyword_groups", &keyword_groups);
  module.def("check", &check, Unlocked());
  module.def("evaluate", &evaluate, Unlocked());
  module.def("forecast", &forecast, Unlocked());
  module.def("solve", &solve, Unlocked());
  module.def(
      "fit",
      [](Session& session, const TableSource& log, std::optional<const ReadProblem*> roads,
         const Keywords& keywords) { return fit(session, log, roads.value_or(nullptr), keywords); },
      Unlocked());
  module.def("study_file", &study_file, Unlocked());
  module.def("study_problem", &study_problem, Unlocked());
}

}  // namespace
}  // namespace routesim::python

PYBIND11_MODULE(_core, module) {
  module.doc() = "The C++ library, as the rest of the package sees it.";
  routesim::python::bind_errors(module);
  routesim::python::bind_problem(module);
  routesim::python::bind_inputs(module);
  routesim::python::bind_results(module);
  routesim::python::bind_outcomes_and_evaluator(module);
  routesim::python::bind_commands(module);
}
