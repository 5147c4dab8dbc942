#include "models/simulation/compiled_plans.hpp"

#include <algorithm>
#include <map>

#include <tbb/parallel_for_each.h>

namespace routesim::models {

CompiledPlans::CompiledPlans(const StochasticProblem& stochastic,
                             std::span<const routing::Plan> plans)
    : sources(detail::tables_of(stochastic.model)), routes_of(plans.size()) {
  // Where every stop has a shape of its own, fitting the tables is worth sharing out.
  tbb::parallel_for_each(stochastic.model.services(), [&](const sim::Distribution& service) {
    const sim::Sampler warms_the_cache(service, detail::tables_of(stochastic.model));
  });
  std::map<routing::Route, std::uint32_t> known;
  for (std::uint32_t plan = 0; plan < plans.size(); ++plan) {
    for (const routing::Route& route : plans[plan].routes) {
      const auto [entry, is_new] = known.try_emplace(route, routes.size());
      if (is_new)
        routes.emplace_back(stochastic.day, routing::course_of(stochastic.problem, route), route,
                            sources);
      if (routes[entry->second].is_random()) uses.push_back({entry->second, plan});
      routes_of[plan].push_back(entry->second);
    }
  }
  std::ranges::stable_sort(uses, {}, &Use::route);
}

}  // namespace routesim::models
