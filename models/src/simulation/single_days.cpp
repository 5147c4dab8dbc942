#include "models/simulation/single_days.hpp"

#include "models/simulation/compiled_plans.hpp"

namespace routesim::models {

std::vector<routing::Schedule> schedules_on_day(const StochasticProblem& stochastic,
                                                const routing::Plan& plan, std::uint64_t seed,
                                                std::uint64_t day) {
  const CompiledPlans compiled(stochastic, {&plan, 1});
  Draws draws(compiled.sources, Draws::Keep::kAll);
  draws.start_block({.seed = seed, .takes_each_once = true}, day / sim::kBlockDays);
  for (std::size_t first = 0; first <= day % sim::kBlockDays; first += draws.tile_days())
    draws.next_tile(draws.tile_days());
  day %= draws.tile_days();

  std::vector<routing::Schedule> schedules;
  for (std::size_t i = 0; i < plan.routes.size(); ++i) {
    const RouteProgram& program = compiled.routes[compiled.routes_of[0][i]];
    DrawnDay drawn;
    program.read_day(draws, day, drawn);
    schedules.push_back(routing::schedule_of(program.course(), plan.routes[i], drawn.times()));
  }
  return schedules;
}

void for_each_day_of_durations(
    const StochasticProblem& stochastic, const routing::Plan& plan, const Days& days,
    const std::function<void(std::uint64_t, std::span<const float>)>& take) {
  const CompiledPlans compiled(stochastic, {&plan, 1});
  Draws draws(compiled.sources, Draws::Keep::kAll);
  RouteScratch scratch(draws.tile_days());
  const std::size_t routes = plan.routes.size();
  std::vector<float> block(sim::kBlockDays * routes);
  for (std::uint64_t first = 0; first < days.count; first += sim::kBlockDays) {
    const std::size_t in_block = std::min<std::uint64_t>(sim::kBlockDays, days.count - first);
    draws.start_block({days.seed, days.purpose, days.count, true}, first / sim::kBlockDays);
    for (std::size_t tile = 0; tile < in_block; tile += draws.tile_days()) {
      draws.next_tile(draws.tile_days());
      for (std::size_t route = 0; route < routes; ++route) {
        const RouteProgram& program = compiled.routes[compiled.routes_of[0][route]];
        const sim::ConstRow time = program.run(draws, scratch, draws.tile_days()).time;
        for (std::size_t day = 0; day < time.size(); ++day) {
          block[(tile + day) * routes + route] = static_cast<float>(program.origin() + time[day]);
        }
      }
    }
    take(first, std::span(block).first(in_block * routes));
  }
}

}  // namespace routesim::models
