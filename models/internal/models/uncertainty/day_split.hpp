// Recorded days parted into those that choose a plan and those that judge it.
#pragma once

#include "models/uncertainty/day_table.hpp"
#include "models/uncertainty/stochastic_problem.hpp"

namespace routesim::models {

struct DaySplit {
  /// Throws InputError if there are too few days. The parts depend on nothing but the table.
  explicit DaySplit(const DayTable& given);

  /// Where the days are few, many more that are like them: a search would fit the noise of the few.
  std::shared_ptr<const DayTable> planning;
  std::shared_ptr<const DayTable> held_out;
};

StochasticProblem on_days(const StochasticProblem& stochastic,
                          std::shared_ptr<const DayTable> table);

/// The same problem, with a sample of its recorded days if they are too many to go through often.
StochasticProblem for_advice(const StochasticProblem& stochastic);

}  // namespace routesim::models
