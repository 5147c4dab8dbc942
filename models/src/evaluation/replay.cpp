#include "routesim/models/replay.hpp"

#include <fmt/format.h>

#include "models/evaluation/run_options.hpp"
#include "models/simulation/single_days.hpp"

namespace routesim::models {

Replay replay(const Result& result, std::uint64_t day) {
  check_day_to_replay(day);
  require_whole_days(result, "replay");
  if (const Recording* recording = recording_of(result.model);
      recording != nullptr && day > recording->table->size())
    throw routing::InputError(
        fmt::format("the day to replay is {}, but the figures are from {} recorded days", day,
                    recording->table->size()));
  return {day, schedules_on_day({result.problem, result.model}, result.plans.at(0).plan,
                                result.seed, day - 1)};
}

}  // namespace routesim::models
