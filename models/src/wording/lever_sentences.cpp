#include "wording/lever_sentences.hpp"

#include <fmt/format.h>

#include "models/advice/lever_ranking.hpp"
#include "routing/problem/labels.hpp"
#include "support/wording.hpp"

namespace routesim::models {

std::string tell_best_lever(const Subject& subject) {
  constexpr double kWorthTelling = 5e-4;
  const auto& [result, plan, rank] = subject;
  if (!plan.levers || plan.levers->stops.empty()) return "";
  const StopLevers& best =
      plan.levers->stops[by_cost_of_variance(plan.levers->stops, result).front()];
  const double gain = gain_from(best.without_variance, result);
  if (gain < kWorthTelling) return "";
  return fmt::format(
      "The stop whose variance costs most is {}. If its time did not vary, {}.",
      routing::stop_in_words(result.problem, result.problem.find_stop(best.name).value_or(0)),
      leads_with_drops(result)
          ? fmt::format("there would be {:.3f} fewer late drops a day", gain)
          : fmt::format("the chance of being on time would be {:.2f} points higher", 100 * gain));
}

}  // namespace routesim::models
