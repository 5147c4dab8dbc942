#include "terminal/study_summary.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "models/io/study_files.hpp"
#include "support/wording.hpp"
#include "terminal/layout.hpp"

namespace routesim::tools {
namespace {

constexpr std::size_t kMostRows = 200;

std::vector<std::string> axis_headings(const models::Study& study) {
  std::vector<std::string> headings = {"scenario"};
  for (const models::Axis& axis : study.axes)
    headings.push_back((std::holds_alternative<double>(axis.values.front()) ? "" : "<") +
                       axis.name);
  return headings;
}

std::vector<std::string> axis_cells(const models::Study& study, std::size_t scenario) {
  std::vector<std::string> cells = {std::to_string(scenario + 1)};
  for (const std::size_t position : study.coordinates(scenario))
    cells.push_back(models::text_of(study.axes[cells.size() - 1].values[position]));
  return cells;
}

std::vector<std::string> figure_cells(const models::StudyWork& work, std::size_t scenario,
                                      std::size_t row) {
  const auto figure = [&](std::string_view name) {
    return models::figure_of(work, scenario, row, models::figure_named(name));
  };
  const double cost = figure("cost");
  if (std::isnan(cost)) {
    const bool is_best = work.study().replan && row == 0;
    const char* why =
        is_best ? "no valid plan was found; solve says why" : "not a plan for this problem";
    return {"", "", "", "", work.outcomes()[scenario].error.empty() ? why : "failed"};
  }
  const double gap = figure("cost_difference");
  const double error = figure("cost_difference_high") - gap;
  std::string standing = figure("meets_target") == 1 ? "" : "misses the target";
  if (figure("valid") == 0) standing = "breaks a constraint";
  return {fmt::format("{:g}", figure("vehicles")), amount(cost),
          simulated_percent({figure("on_time"), figure("on_time_low"), figure("on_time_high")}),
          std::isnan(gap) || (gap == 0 && error == 0)
              ? ""
              : fmt::format("{} ± {}", signed_amount(gap, cost), amount(error, cost)),
          standing};
}

std::string range_of(const std::string& low, const std::string& high) {
  return low == high ? low : fmt::format("{} to {}", low, high);
}

/// How one row fares over all the scenarios in which it is valid.
std::string overview_of(const models::StudyWork& work, std::size_t row, const std::string& name) {
  std::vector<double> costs;
  std::vector<sim::Proportion> chances;
  std::size_t times_met = 0;
  for (std::size_t scenario = 0; scenario < work.study().scenarios(); ++scenario) {
    const auto figure = [&](std::string_view column) {
      return models::figure_of(work, scenario, row, models::figure_named(column));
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
                  range_of(simulated_percent(riskiest), simulated_percent(safest)), times_met,
                  counted(costs.size(), "scenario") +
                      (costs.size() < work.study().scenarios() ? " in which it is valid" : "")));
}

std::string heading_of(const models::StudyWork& work) {
  const models::Study& study = work.study();
  std::string text = fmt::format(
      "{}, each on {}; {} tried in all.", counted(study.scenarios(), "scenario"),
      counted(study.replications, "simulated day"), counted(work.plans().size(), "distinct plan"));
  if (!study.sweeps("reliability") && !study.sweeps("route_reliability"))
    text += fmt::format(" The target is {}.", words_for(study.base.target));
  if (study.replan)
    text +=
        " \"best\" is the cheapest of them that meets a scenario's target, or else the most "
        "reliable; \"mean-times\" was planned as if nothing varied.";
  return paragraph(text);
}

}  // namespace

std::string summary_of(const models::StudyWork& work) {
  const models::Study& study = work.study();
  const std::vector<std::string> names = work.row_names();
  std::vector<std::string> headings = axis_headings(study);
  const std::size_t labels = headings.size();
  headings.insert(headings.end(),
                  {"<plan", "vehicles", "expected cost", "on time", "cost vs best", "<"});
  TextTable table(headings);
  const std::size_t shown =
      std::min(study.scenarios(), std::max<std::size_t>(1, kMostRows / names.size()));
  for (std::size_t scenario = 0; scenario < shown; ++scenario) {
    for (std::size_t row = 0; row < names.size(); ++row) {
      std::vector<std::string> cells =
          row == 0 ? axis_cells(study, scenario) : std::vector<std::string>(labels);
      cells.push_back(names[row]);
      std::ranges::move(figure_cells(work, scenario, row), std::back_inserter(cells));
      table.add(std::move(cells));
    }
  }
  std::vector<std::string> failures;
  for (std::size_t scenario = 0; scenario < study.scenarios(); ++scenario) {
    const std::string& error = work.outcomes()[scenario].error;
    if (!error.empty()) failures.push_back(fmt::format("scenario {}: {}", scenario + 1, error));
  }
  std::string text = heading_of(work) + '\n' + table.text();
  if (shown < study.scenarios()) {
    text += fmt::format("  and {} more; -o writes them all\n",
                        counted(study.scenarios() - shown, "scenario"));
  }
  text += bullets("Failed:", failures) + '\n';
  for (std::size_t row = 0; row < names.size(); ++row) text += overview_of(work, row, names[row]);
  return text;
}

std::string dry_run_of(const models::StudyWork& work, int workers) {
  const models::Study& study = work.study();
  TextTable table(axis_headings(study));
  for (std::size_t scenario = 0; scenario < study.scenarios(); ++scenario)
    table.add(axis_cells(study, scenario));
  return fmt::format("{}\n{} and {}: about {} on {}.\n", table.text(),
                     counted(study.scenarios(), "scenario"),
                     counted(work.searches(), "search", "searches"),
                     span_of_time(work.estimate_seconds() / workers), counted(workers, "thread"));
}

}  // namespace routesim::tools
