#include "models/wording/assumptions.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/uncertainty/day_model.hpp"
#include "models/uncertainty/fit_findings.hpp"
#include "routing/problem/lateness.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"
#include "wording/recorded_days.hpp"

namespace routesim::models {
namespace {

std::string unread_among(const std::vector<routing::ColumnUse>& columns) {
  constexpr std::size_t kMostNamed = 30;
  std::vector<std::pair<std::string, std::vector<std::string>>> by_file;
  for (const auto& [file, heading, taken_for] : columns) {
    if (!taken_for.empty()) continue;
    auto entry = std::ranges::find(by_file, file, &decltype(by_file)::value_type::first);
    if (entry == by_file.end()) entry = by_file.insert(entry, {file, {}});
    if (std::ranges::count(entry->second, heading) == 0) entry->second.push_back(heading);
  }
  std::vector<std::string> parts;
  parts.reserve(by_file.size());
  for (const auto& [file, headings] : by_file)
    parts.push_back(fmt::format("{} in {}", some_of(headings, kMostNamed), printable(file)));
  return parts.empty() ? ""
                       : fmt::format("These columns play no part in the figures: {}.",
                                     fmt::join(parts, "; "));
}

void add_those_of_the_model(const routing::Problem& problem, const ServiceModel& model,
                            std::vector<routing::Assumption>& all) {
  constexpr std::size_t kShortLog = 1000;
  const FitFindings& findings = detail::findings_of(model);
  if (const Recording* recording = recording_of(model)) {
    add_assumptions_on_days(problem, *recording, all);
  } else if (!model.is_fixed() && findings.plain.route_cv + findings.plain.day_cv == 0) {
    all.push_back(
        {"independence",
         findings.plain.travel_day_cv > 0
             ? "Service times are independent; slow drivers would make lateness likelier."
             : "Stops are independent; slow drivers or wet days would make lateness likelier."});
  }
  if (!driving_varies(model) && !problem.customers().empty())
    all.push_back({"fixed_driving",
                   "Driving takes the same time every day, and every vehicle leaves on time."});
  if (findings.means_overridden > 0)
    all.push_back(
        {"overridden_means",
         fmt::format("The model's mean service times replace the stops' own at {} of {}.",
                     findings.means_overridden, counted(problem.customers().size(), "customer"))});
  if (!findings.typical.empty()) all.push_back({"typical", findings.typical});
  if (findings.traffic_factor && problem.data().traffic.periods.empty())
    all.push_back({"no_rush_hours",
                   "All hours are alike on the roads, though the model's log showed that they "
                   "differ; give its table as traffic."});
  if (std::string text = sizes_beyond(findings.max_size, problem); !text.empty())
    all.push_back({"sizes_beyond_log", std::move(text)});
  if (findings.rows > 0 && findings.rows < kShortLog) {
    all.push_back({"short_log",
                   fmt::format("The model comes from a log of only {}; the chances {}.",
                               counted(findings.rows, "stop"),
                               findings.is_uncertain(problem.fleet())
                                   ? "allow for its error, but not for a change since"
                                   : "do not allow for its error, so they are likely too high")});
  }
  if (const auto unknown = findings.unknown_crews(problem.fleet()); !unknown.empty()) {
    all.push_back(
        {"unknown_drivers", fmt::format("The model has no factor for {}, so there the pace is "
                                        "average, and may vary as it does among all routes.",
                                        some_of(unknown))});
  }
}

}  // namespace

std::vector<routing::Assumption> assumptions_of(const routing::Problem& problem,
                                                const ServiceModel& model,
                                                std::span<const routing::ColumnUse> columns) {
  std::vector<routing::Assumption> all = problem.data().assumptions;
  const auto takes_time = [](const routing::Stop& stop) { return stop.service + stop.setup > 0; };
  if (!problem.data().columns.empty() && !problem.customers().empty() &&
      std::ranges::none_of(problem.stops(), takes_time))
    all.push_back({"no_service", "No service time is given, so a stop takes none."});
  const auto collects = [](const routing::Stop& stop) { return !stop.pickup.empty(); };
  const auto turns_away = [](const routing::Stop& stop) {
    return routing::LateTerms(stop).turns_away();
  };
  if (std::ranges::any_of(problem.stops(), turns_away) &&
      std::ranges::any_of(problem.stops(), collects))
    all.push_back({"skipped_goods",
                   "Loads are checked as planned; goods that a customer turns away may leave too "
                   "little room for later pickups."});
  add_those_of_the_model(problem, model, all);
  std::vector<routing::ColumnUse> every = problem.data().columns;
  every.insert(every.end(), columns.begin(), columns.end());
  const std::string used_by_the_model = canonical_name(detail::findings_of(model).stop_column);
  std::erase_if(every, [&](const routing::ColumnUse& use) {
    return !used_by_the_model.empty() && canonical_name(use.heading) == used_by_the_model;
  });
  if (std::string text = unread_among(every); !text.empty())
    all.push_back({"unread_columns", std::move(text)});
  return all;
}

}  // namespace routesim::models
