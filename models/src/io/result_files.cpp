#include "models/io/result_files.hpp"

#include <fmt/core.h>

#include "routing/io/plans/plans.hpp"
#include "support/csv.hpp"
#include "support/whole_file.hpp"
#include "support/words.hpp"

namespace routesim::models {

std::string to_csv(const Result& result) {
  std::string text =
      "rank,vehicle,vehicle_type,order,stop,arrival,route_departure,route_duration,time_unit,"
      "route_on_time,plan_cost,plan_on_time,meets_target\n";
  const auto unit = result.problem.data().time_unit;
  for (std::size_t rank = 1; rank <= result.plans.size(); ++rank) {
    const PlanFigures& plan = result.plans[rank - 1];
    const double chance = plan.exact ? plan.exact->on_time : plan.on_time.probability;
    const char* standing = !plan.meets_target ? "0" : result.target.is_set() ? "1" : "";
    for (std::size_t vehicle = 1; vehicle <= plan.routes.size(); ++vehicle) {
      const RouteFigures& route = plan.routes[vehicle - 1];
      const std::string type =
          csv_text(result.problem.fleet()[plan.plan.routes[vehicle - 1].vehicle_type].name);
      std::size_t order = 0;
      for (const routing::Visit& visit : route.with_mean_times.visits) {
        text += fmt::format("{},{},{},{},{},{:.10g},{},{:.7g},{},{:.7g},{:.10g},{:.7g},{}\n", rank,
                            vehicle, type, ++order, csv_text(result.problem.stops()[visit.stop].id),
                            visit.arrival, route.with_mean_times.departure, route.duration.mean,
                            unit ? symbol_of(*unit) : "",
                            route.exact_on_time.value_or(route.on_time.probability), plan.cost.mean,
                            chance, standing);
      }
    }
  }
  return text;
}

std::string extension_of(const std::filesystem::path& path) {
  const std::string extension = lowercase(path.extension().string());
  return extension == ".hdf5" ? ".h5" : extension;
}

void write_result(const Result& result, const std::filesystem::path& path,
                  const WriteOptions& options) {
  const std::string extension = extension_of(path);
  if (extension == ".json") {
    write_whole_file(path, to_json(result));
  } else if (extension == ".csv") {
    write_whole_file(path, to_csv(result));
  } else if (extension == ".sol") {
    write_whole_file(path, routing::sol_text(result.problem, result.plans.at(0).plan));
  } else if (extension == ".h5") {
    write_result_hdf5(result, path, options);
  } else {
    throw routing::InputError(
        fmt::format("cannot write {}: a result is .json, .h5, .sol or .csv", path.string()));
  }
}

}  // namespace routesim::models
