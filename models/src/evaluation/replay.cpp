#include "routesim/models/replay.hpp"

#include "models/evaluation/run_options.hpp"
#include "models/simulation/single_days.hpp"

namespace routesim::models {

Replay replay(const Result& result, std::uint64_t day) {
  check_day_to_replay(day);
  return {day, schedules_on_day({result.problem, result.model}, result.plans.at(0).plan,
                                result.seed, day - 1)};
}

}  // namespace routesim::models
