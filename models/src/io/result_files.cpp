#include "models/io/result_files.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "models/evaluation/run_options.hpp"
#include "models/io/file_kinds.hpp"
#include "models/io/sheet_columns.hpp"
#include "routesim/models/report.hpp"
#include "routing/course/course.hpp"
#include "routing/course/timing.hpp"
#include "routing/io/plans/plans.hpp"
#include "support/whole_file.hpp"

namespace routesim::models {
namespace {

void write_sol(const routing::Problem& problem, const routing::Plan& plan,
               const std::filesystem::path& path, const routing::WarningHandler& warn) {
  write_whole_file(path, routing::sol_text(problem, plan));
  const auto leaves_late = [&](const routing::Route& route) {
    return routing::minds_waiting(problem.fleet()[route.vehicle_type]) && route.departure &&
           route.departure != routing::schedule(problem, routing::leaving_at(route, {})).departure;
  };
  if (warn && std::ranges::any_of(
                  plan.routes, [](const routing::Route& route) { return !route.breaks.empty(); }))
    warn("a .sol file has no breaks, so this plan's are left out; .json and .csv keep them");
  if (warn && std::ranges::any_of(plan.routes, leaves_late))
    warn(
        "a .sol file has no departure times, so this plan's are left out; .json and .csv keep "
        "them");
}

void write_by_kind(const Result& result, const std::filesystem::path& path,
                   const WriteOptions& options) {
  const std::string kind = kind_of(path, kResultKinds);
  if (options.keep_samples || options.keep_days)
    require_whole_days(result, options.keep_days ? "keep_days" : "keep_samples");
  if (kind == ".sol") require_whole_days(result, ".sol");
  if (kind == ".h5") {
    write_result_hdf5(result, path, options);
  } else if (kind == ".sol") {
    write_sol(result.problem, result.plans.at(0).plan, path, options.warn);
  } else if (kind == ".xlsx") {
    write_result_xlsx(result, path);
  } else if (kind == ".geojson") {
    check_can_be_mapped(result.problem, path);
    if (!result.problem.data().geographic && options.warn)
      options.warn(path.string() +
                   " has the stops' x and y, where map tools expect longitude and latitude");
    write_whole_file(path, to_geojson(result));
  } else if (kind == ".csv") {
    write_whole_file(path, to_csv(result));
  } else {
    write_whole_file(path, kind == ".html" ? to_html(result) : to_json(result));
  }
}

}  // namespace

void write_result(const Result& result, const std::filesystem::path& path,
                  const WriteOptions& options) {
  if (options.sheet_columns.empty()) return write_by_kind(result, path, options);
  Result with_choice = result;
  with_choice.settings[std::string(kSheetColumnsSetting)] = options.sheet_columns;
  write_by_kind(with_choice, path, options);
}

}  // namespace routesim::models
