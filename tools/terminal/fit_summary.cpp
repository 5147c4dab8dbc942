#include "terminal/fit_summary.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "models/fitting/log_fit.hpp"
#include "support/wording.hpp"
#include "terminal/layout.hpp"

namespace routesim::tools {
namespace {

using models::FamilyFit;
using models::FitResult;
using models::GroupFit;
using models::TimeWording;

std::string two_decimals(double cv) {
  return std::isinf(cv) ? "infinite" : fmt::format("{:.2f}", cv);
}

std::string in_unit(const TimeWording& time) {
  const auto unit = time.unit();
  return unit ? fmt::format(" ({})", symbol_of(*unit)) : "";
}

std::string more_than(std::size_t shown, std::size_t count) {
  return count > shown ? fmt::format("  and {} more; -o writes them all\n", count - shown) : "";
}

std::string families_of(const GroupFit& group, const TimeWording& time) {
  if (group.fits.empty()) return "";
  TextTable table({"<family", "mean", "CV", "90%", "95%", "99%", "99.9%", "AIC over best", "<"});
  const auto add = [&](std::vector<std::string> cells, const auto& quantile, std::string aic,
                       bool is_chosen) {
    for (const double level : models::kTailLevels) {
      // Beyond the last observation there is nothing to compare with.
      cells.push_back((1 - level) * static_cast<double>(group.times.size()) >= 1
                          ? time.number(quantile(level))
                          : "");
    }
    cells.insert(cells.end(), {std::move(aic), is_chosen ? "chosen" : ""});
    table.add(std::move(cells));
  };
  add(
      {"observed", time.number(group.mean), two_decimals(group.cv)},
      [&](double level) { return group.observed_quantile(level); }, "", !group.chosen);
  for (std::size_t i = 0; i < group.fits.size(); ++i) {
    const FamilyFit& fit = group.fits[i];
    add(
        {std::string(sim::name_of(fit.family)), time.number(fit.distribution.mean()),
         two_decimals(fit.distribution.cv())},
        [&](double level) { return fit.distribution.quantile(level); },
        fmt::format("{:.1f}", fit.aic - group.fits.front().aic), group.chosen == i);
  }
  return fmt::format("\nEach family's likeliest fit, with its upper tail{}:\n{}", in_unit(time),
                     table.text());
}

std::string means_of(const FitResult& fit, std::vector<models::FittedMean> means,
                     bool are_customers) {
  const std::size_t most = are_customers ? 10 : 100;
  std::erase_if(means, [](const models::FittedMean& mean) { return mean.name.empty(); });
  if (means.empty() || (are_customers && fit.spread_only)) return "";
  if (are_customers) std::ranges::stable_sort(means, std::greater(), &models::FittedMean::base);
  const TimeWording time(fit);
  TextTable table({are_customers ? "<customer" : "<group", "observations", "observed mean",
                   "observed CV", "<model", "mean", "per unit of size", "own CV"});
  for (const models::FittedMean& mean : std::span(means).first(std::min(most, means.size()))) {
    const GroupFit& shape = shape_of(fit, mean, are_customers);
    table.add({mean.name, std::to_string(mean.count), time.number(mean.observed),
               shape.name == mean.name ? two_decimals(shape.cv) : "",
               shape.chosen    ? std::string(sim::name_of(shape.fits[*shape.chosen].family))
               : shape.cv == 0 ? "fixed"
                               : "empirical",
               fit.spread_only ? "" : time.number(mean.base),
               mean.rate > 0 && !fit.spread_only ? time.number(mean.rate) : "",
               two_decimals(mean.cv)});
  }
  return fmt::format(
      "\n{}{}:\n{}{}",
      are_customers ? "Regular customers, the slowest first" : "The model for each group",
      in_unit(time), table.text(), more_than(most, means.size()));
}

std::string crews_of(const models::SharedFit& shared) {
  constexpr std::size_t kMostShown = 10;
  const auto& crews = shared.drivers.empty() ? shared.vehicles : shared.drivers;
  if (!shared.driver_cv || shared.driver_cv->mean == 0) return "";
  TextTable table(
      {shared.drivers.empty() ? "<vehicle" : "<driver", "observations", "factor", "<95% interval"});
  for (const models::FittedFactor& crew :
       std::span(crews).first(std::min(kMostShown, crews.size()))) {
    table.add({crew.name, std::to_string(crew.count), two_decimals(crew.factor.mean),
               fmt::format("{:.2f} to {:.2f}", crew.factor.low, crew.factor.high)});
  }
  return "\nFactors on service times, the slowest first:\n" + table.text() +
         more_than(kMostShown, crews.size());
}

std::string back_test_of(const models::BackTest& test) {
  std::vector<std::string> headings = {"<stops", test.has_routes ? "routes" : "runs"};
  for (const double level : models::BackTest::kLevels)
    headings.push_back(fmt::format("<{:g}% limit", 100 * level));
  TextTable table(headings);
  for (const models::BackTest::Band& band : test.bands) {
    std::vector<std::string> cells = {
        band.least_stops == band.most_stops
            ? std::to_string(band.most_stops)
            : fmt::format("{} to {}", band.least_stops, band.most_stops),
        std::to_string(band.routes)};
    for (const sim::Proportion& share : band.within)
      cells.push_back(fmt::format("{} ({:.0f} to {:.0f})", percent(share.probability, 1),
                                  std::floor(100 * share.low), std::ceil(100 * share.high)));
    table.add(std::move(cells));
  }
  return "\nHow often total service time stayed within the predicted limit, with 95% intervals:\n" +
         table.text();
}

std::string driving_of(const FitResult& fit) {
  if (!fit.travel || fit.travel->periods.size() < 2) return "";
  TextTable table({"from", "trips", "factor", "<95% interval"});
  for (const auto& [hour, trips, factor] : fit.travel->periods)
    table.add({fmt::format("{}:00", hour), grouped(static_cast<double>(trips)),
               two_decimals(factor.mean),
               fmt::format("{:.2f} to {:.2f}", factor.low, factor.high)});
  return "\nFactors on driving, by the hour in which a trip starts:\n" + table.text();
}

}  // namespace

std::string summary_of(const FitResult& fit) {
  std::string columns;
  std::string findings = "\n";
  for (const auto& [topic, sentence] : fit.sentences)
    (topic == "columns" ? columns : findings) += paragraph(sentence);
  if (fit.groups.empty()) return columns + driving_of(fit) + findings;
  const GroupFit& all = fit.groups.front();
  const TimeWording time(fit);
  return paragraph(fmt::format("{} from {}: mean {}, CV {:.2f}, longest {}.",
                               counted(all.times.size(), "stop time"), quoted(fit.column),
                               time(all.mean), all.cv, time(all.times.back()))) +
         columns + families_of(all, time) + means_of(fit, fit.group_means, false) +
         means_of(fit, fit.customers, true) + crews_of(fit.shared) + driving_of(fit) +
         (fit.back_test ? back_test_of(*fit.back_test) : "") + findings;
}

}  // namespace routesim::tools
