#include "models/io/result_files.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "models/io/file_kinds.hpp"
#include "routesim/models/report.hpp"
#include "routing/io/plans/plans.hpp"
#include "routing/problem/calls.hpp"
#include "routing/problem/itinerary.hpp"
#include "routing/problem/timing.hpp"
#include "support/csv.hpp"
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

}  // namespace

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
      for (const routing::ItineraryEntry& entry :
           itinerary_of(result.problem, plan.plan.routes[vehicle - 1], route.with_mean_times)) {
        text += fmt::format("{},{},{},{},{},{:.10g},{},{:.7g},{},{:.7g},{:.10g},{:.7g},{}\n", rank,
                            vehicle, type, ++order, csv_text(entry.name), entry.arrival,
                            route.with_mean_times.departure, route.duration.mean,
                            unit ? symbol_of(*unit) : "",
                            route.exact_on_time.value_or(route.on_time.probability), plan.cost.mean,
                            chance, standing);
      }
    }
  }
  return text;
}

void write_result(const Result& result, const std::filesystem::path& path,
                  const WriteOptions& options) {
  const std::string kind = kind_of(path, kResultKinds);
  if (kind == ".h5") {
    write_result_hdf5(result, path, options);
  } else if (kind == ".sol") {
    write_sol(result.problem, result.plans.at(0).plan, path, options.warn);
  } else if (kind == ".csv") {
    write_whole_file(path, to_csv(result));
  } else {
    write_whole_file(path, kind == ".html" ? to_html(result) : to_json(result));
  }
}

}  // namespace routesim::models
