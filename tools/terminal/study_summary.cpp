#include "terminal/study_summary.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "models/study/study_file.hpp"
#include "models/wording/chance_wording.hpp"
#include "routing/problem/lateness.hpp"
#include "support/wording.hpp"
#include "terminal/layout.hpp"

namespace routesim::tools {
namespace {

constexpr std::size_t kMostRows = 200;

std::vector<std::string> axis_headings(const std::vector<models::StudyAxis>& axes) {
  std::vector<std::string> headings = {"scenario"};
  for (const models::StudyAxis& axis : axes)
    headings.push_back((std::holds_alternative<double>(axis.values.front()) ? "" : "<") +
                       axis.name);
  return headings;
}

std::vector<std::string> axis_cells(const std::vector<models::StudyScenario>& scenarios,
                                    std::size_t index) {
  std::vector<std::string> cells = {std::to_string(index + 1)};
  for (const models::AxisValue& value : scenarios[index].values)
    cells.push_back(models::text_of(value));
  return cells;
}

std::vector<std::string> figure_cells(const models::StudyResult& result, std::size_t scenario,
                                      std::size_t row) {
  const auto figure = [&](const std::string& name) { return result.figure(name, scenario, row); };
  const double cost = figure("cost");
  if (std::isnan(cost)) {
    const bool is_best = result.replan && row == 0;
    const char* why =
        is_best ? "no valid plan was found; solve says why" : "not a plan for this problem";
    return {"", "", "", "", "", "", result.scenarios[scenario].error.empty() ? why : "failed"};
  }
  const bool has_drops = std::ranges::any_of(result.problems, routing::has_deadlines);
  const double gap = figure("cost_difference");
  const double error = figure("cost_difference_high") - gap;
  std::string standing = figure("meets_target") == 1 ? "" : "misses the target";
  if (figure("valid") == 0) standing = "breaks a constraint";
  return {fmt::format("{:g}", figure("vehicles")),
          amount(cost),
          models::on_time_in_words(
              sim::Proportion{figure("on_time"), figure("on_time_low"), figure("on_time_high")}),
          has_drops ? percent(figure("share_in_time")) : "",
          has_drops ? models::late_drops_in_words(figure("late_customers")) : "",
          std::isnan(gap) || (gap == 0 && error == 0)
              ? ""
              : fmt::format("{} ± {}", signed_amount(gap, cost), amount(error, cost)),
          standing};
}

std::string range_of(const std::string& low, const std::string& high) {
  return low == high ? low : fmt::format("{} to {}", low, high);
}

/// How one row fares over all the scenarios in which it is valid.
std::string overview_of(const models::StudyResult& result, std::size_t row,
                        const std::string& name) {
  std::vector<double> costs;
  std::vector<sim::Proportion> chances;
  std::size_t times_met = 0;
  for (std::size_t scenario = 0; scenario < result.scenarios.size(); ++scenario) {
    const auto figure = [&](const std::string& column) {
      return result.figure(column, scenario, row);
    };
    if (figure("valid") != 1) continue;
    costs.push_back(figure("cost"));
    chances.push_back({figure("on_time"), figure("on_time_low"), figure("on_time_high")});
    times_met += figure("meets_target") == 1 ? 1 : 0;
  }
  if (costs.empty()) return "";
  const auto [cheapest, dearest] = std::ranges::minmax(costs);
  const auto [riskiest, safest] = std::ranges::minmax(chances, {}, &sim::Proportion::probability);
  return paragraph(
      fmt::format("{} costs {}, is on time on {} of days, and meets the target in {} of {}.",
                  quoted(name), range_of(amount(cheapest), amount(dearest)),
                  safest.probability == 1 && riskiest.probability < 1
                      ? "at least " + simulated_percent(riskiest)
                      : range_of(simulated_percent(riskiest), simulated_percent(safest)),
                  times_met,
                  counted(costs.size(), "scenario") +
                      (costs.size() < result.scenarios.size() ? " in which it is valid" : "")));
}

std::string heading_of(const models::StudyResult& result) {
  std::string text =
      fmt::format("{}, each on {}; {} tried in all.", counted(result.scenarios.size(), "scenario"),
                  counted(result.replications, "simulated day"),
                  counted(result.plans_by_id.size(), "distinct plan"));
  if (result.reliability && result.route_reliability && result.stop_reliability &&
      result.on_time_share)
    text += fmt::format(" The target is {}.",
                        models::words_for({*result.reliability, *result.route_reliability,
                                           *result.stop_reliability, *result.on_time_share}));
  if (result.replan)
    text +=
        " \"best\" is the cheapest of them that meets a scenario's target, or else the most "
        "reliable; \"mean-times\" was planned as if nothing varied.";
  return paragraph(text);
}

}  // namespace

std::string summary_of(const models::StudyResult& result) {
  const std::vector<std::string>& names = result.plans;
  std::vector<std::string> headings = axis_headings(result.axes);
  const std::size_t labels = headings.size();
  headings.insert(headings.end(), {"<plan", "vehicles", "expected cost", "on time", "drops in time",
                                   "late drops", "cost vs best", "<"});
  TextTable table(headings);
  const std::size_t shown =
      std::min(result.scenarios.size(), std::max<std::size_t>(1, kMostRows / names.size()));
  for (std::size_t scenario = 0; scenario < shown; ++scenario) {
    for (std::size_t row = 0; row < names.size(); ++row) {
      std::vector<std::string> cells =
          row == 0 ? axis_cells(result.scenarios, scenario) : std::vector<std::string>(labels);
      cells.push_back(names[row]);
      std::ranges::move(figure_cells(result, scenario, row), std::back_inserter(cells));
      table.add(std::move(cells));
    }
  }
  std::vector<std::string> failures;
  for (std::size_t scenario = 0; scenario < result.scenarios.size(); ++scenario) {
    const std::string& error = result.scenarios[scenario].error;
    if (!error.empty()) failures.push_back(fmt::format("scenario {}: {}", scenario + 1, error));
  }
  std::string text = heading_of(result) + '\n' + table.text();
  if (shown < result.scenarios.size()) {
    text += fmt::format("  and {} more; -o writes them all\n",
                        counted(result.scenarios.size() - shown, "scenario"));
  }
  text += bullets("Failed:", failures) + '\n';
  for (std::size_t row = 0; row < names.size(); ++row) text += overview_of(result, row, names[row]);
  return text + assumed(result.assumptions);
}

std::string summary_of(const models::StudyEstimate& estimate) {
  TextTable table(axis_headings(estimate.axes));
  for (std::size_t scenario = 0; scenario < estimate.scenarios.size(); ++scenario)
    table.add(axis_cells(estimate.scenarios, scenario));
  return fmt::format("{}\n{} and {}: about {} on {}.\n", table.text(),
                     counted(estimate.scenarios.size(), "scenario"),
                     counted(estimate.searches, "search", "searches"),
                     span_of_time(estimate.seconds), counted(estimate.threads, "thread"));
}

}  // namespace routesim::tools
