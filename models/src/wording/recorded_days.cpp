#include "wording/recorded_days.hpp"

#include <fmt/format.h>

#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::models {

std::string name_of_days(const Recording& recording) {
  return fmt::format("the {} {}", counted(recording.table->size(), "day"),
                     recording.is_held_out() ? "held out" : "given");
}

std::string share_of_recorded_days(const sim::Proportion& share, const Recording& recording) {
  return fmt::format("{} of {}{} ({} to {} for days like them)", percent(share.probability),
                     name_of_days(recording),
                     recording.table->weights().empty() ? "" : ", by weight", percent(share.low),
                     percent(share.high));
}

void add_assumptions_on_days(const routing::Problem& problem, const Recording& recording,
                             std::vector<routing::Assumption>& all) {
  const DayTable& table = *recording.table;
  std::vector<std::string> missing;
  for (const routing::StopIndex stop : recording.missing_from(problem))
    missing.push_back(problem.stops()[stop].id);
  if (!missing.empty()) {
    all.push_back(
        {"missing_from_days", fmt::format("The recorded days lack {}, whose times come from the "
                                          "model and do not move with the others: {}.",
                                          counted(missing.size(), "customer"), some_of(missing))});
  }
  all.push_back(
      {"recorded_days", recording.is_held_out()
                            ? fmt::format("Days to come are like the {} recorded. The figures are "
                                          "from {} of those, which took no part in the planning.",
                                          grouped(static_cast<double>(table.origin().given_days)),
                                          grouped(static_cast<double>(table.size())))
                            : "Days to come are like the recorded ones, and the intervals take "
                              "those to be independent of one another."});
}

}  // namespace routesim::models
