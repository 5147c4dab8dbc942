#include "models/io/streets.hpp"

#include "models/wording/conclusion.hpp"
#include "routing/course/itinerary.hpp"
#include "routing/io/osrm/osrm.hpp"
#include "support/words.hpp"

namespace routesim::models {

void follow_streets(Result& result, const std::map<std::string, std::string>& servers,
                    double timeout, const routing::WarningHandler& warn) {
  if (servers.empty() || !result.problem.data().geographic) return;
  bool has_warned = false;
  const auto warn_once = [&](const std::exception& error) {
    if (warn && !std::exchange(has_warned, true))
      warn(std::string(trimmed(error.what())) +
           "; where it has no streets, the map has straight lines");
  };
  for (PlanFigures* plan : every_plan(result)) {
    for (std::size_t i = 0; i < plan->routes.size(); ++i) {
      const routing::Route& route = plan->plan.routes[i];
      auto server = servers.find(result.problem.fleet()[route.vehicle_type].profile);
      if (server == servers.end())
        server = servers.size() == 1 ? servers.begin() : servers.find("");
      if (server == servers.end()) continue;
      try {
        plan->routes[i].streets = routing::ask_osrm_for_streets(
            server->second, positions_along(result.problem, route), timeout);
      } catch (const routing::InputError& error) {
        warn_once(error);
      } catch (const std::runtime_error& error) {
        return warn_once(error);
      }
    }
  }
}

}  // namespace routesim::models
