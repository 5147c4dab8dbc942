#include "terminal/fit_summary.hpp"

#include <fmt/format.h>

#include "models/service/parameters.hpp"
#include "support/wording.hpp"
#include "terminal/layout.hpp"

namespace routesim::tools {
namespace {

using models::GroupFit;

constexpr std::size_t kMostGroupsShown = 100;
constexpr std::size_t kLeastForTail = 100;  // observations, for a 99% quantile

std::string parameters_text(const sim::Fit& fit) {
  std::vector<std::string> parts;
  for (const std::string_view name : models::parameters_of(fit.distribution.family())) {
    parts.push_back(fmt::format("{} {:.5g}", name, fit.parameters[parts.size()]));
  }
  const bool is_cut = fit.distribution.family() == sim::Family::kNormal;
  return fmt::format("{}{}", fmt::join(parts, ", "), is_cut ? ", cut at 0" : "");
}

std::string families_of(const GroupFit& group, const std::string& unit) {
  TextTable table(
      {"<family", "<parameters", "log-likelihood", "AIC over best", "90%", "95%", "99%", "99.9%"});
  const auto add = [&](std::vector<std::string> cells, const auto& quantile) {
    for (const double level : models::kTailLevels) {
      // Beyond the last observation there is nothing to compare with.
      cells.push_back((1 - level) * static_cast<double>(group.times.size()) >= 1
                          ? clock(quantile(level), std::nullopt)
                          : "");
    }
    table.add(std::move(cells));
  };
  add({"observed", "", "", ""}, [&](double level) { return group.observed_quantile(level); });
  for (const sim::Fit& fit : group.fits) {
    add({std::string(sim::name_of(fit.distribution.family())), parameters_text(fit),
         fmt::format("{:.1f}", fit.log_likelihood),
         fmt::format("{:.1f}", fit.aic() - group.fits.front().aic())},
        [&](double level) { return group.with_zeros(fit).quantile(level); });
  }
  return fmt::format(
      "\nThe families fitted to all of them, best first, with the upper tail's quantiles{}:\n{}",
      unit.empty() ? "" : " in" + unit, table.text());
}

std::string choice_of(const GroupFit& group) {
  if (group.is_pooled) return "as for all";
  if (group.chosen)
    return std::string(sim::name_of(group.fits[*group.chosen].distribution.family()));
  return group.times.front() == group.times.back() ? "fixed" : "empirical";
}

std::string groups_of(const models::LogFit& fit) {
  TextTable table({fit.options.groups_are_stops ? "<stop" : "<group", "observations", "mean", "CV",
                   "<model", "<parameters", "fitted CV", "99% observed", "99% fitted"});
  const std::size_t shown = std::min(fit.groups.size() - 1, kMostGroupsShown);
  for (const GroupFit& group : std::span(fit.groups).subspan(1, shown)) {
    const sim::Fit* chosen = group.chosen ? &group.fits[*group.chosen] : nullptr;
    const bool has_tail = chosen != nullptr && group.times.size() >= kLeastForTail;
    table.add({group.name, std::to_string(group.times.size()), clock(group.mean(), std::nullopt),
               fmt::format("{:.2f}", group.cv()), choice_of(group),
               chosen == nullptr ? "" : parameters_text(*chosen),
               chosen == nullptr ? "" : fmt::format("{:.2f}", group.with_zeros(*chosen).cv()),
               has_tail ? clock(group.observed_quantile(0.99), std::nullopt) : "",
               has_tail ? clock(group.with_zeros(*chosen).quantile(0.99), std::nullopt) : ""});
  }
  return fmt::format("\nThe model for each {}:\n",
                     fit.options.groups_are_stops ? "stop" : "group") +
         table.text() +
         (shown + 1 < fit.groups.size()
              ? fmt::format("  and {} more\n", fit.groups.size() - 1 - shown)
              : "");
}

/// The best likelihood is won in the middle of the data, but lateness comes from the tail.
std::string tail_verdict(const models::LogFit& fit) {
  const GroupFit* worst = nullptr;
  double gap = 0;
  for (const GroupFit& group : fit.groups) {
    if (!group.chosen || group.times.size() < kLeastForTail || group.observed_quantile(0.99) == 0)
      continue;
    const double own =
        group.with_zeros(group.fits[*group.chosen]).quantile(0.99) / group.observed_quantile(0.99) -
        1;
    if (worst != nullptr && std::abs(own) <= std::abs(gap)) continue;
    worst = &group;
    gap = own;
  }
  if (worst == nullptr) return "";
  if (std::abs(gap) < 0.1) return " The fitted 99% quantile is within a tenth of the observed one.";
  return fmt::format(
      " The fitted 99% quantile{} is {:.0f}% {} the observed one, so it may {} the risk of long "
      "stops; --family chooses another family, or the observed times themselves (empirical).",
      worst->name.empty() ? "" : fmt::format(" of {}, which fits worst,", quoted(worst->name)),
      100 * std::abs(gap), gap > 0 ? "above" : "below", gap > 0 ? "overstate" : "understate");
}

}  // namespace

std::string summary_of(const models::LogFit& fit) {
  const GroupFit& all = fit.groups.front();
  const std::string unit =
      fit.log.time_unit ? fmt::format(" {}", routing::symbol_of(*fit.log.time_unit)) : "";
  return paragraph(fmt::format("{} from {}: mean {:.5g}{}, CV {:.2f}, longest {:.6g}{}.",
                               counted(all.times.size(), "stop time"), quoted(fit.log.what),
                               all.mean(), unit, all.cv(), all.times.back(), unit)) +
         (all.fits.empty() ? "" : families_of(all, unit)) +
         (fit.groups.size() > 1 ? groups_of(fit) : "") + '\n' +
         paragraph(fmt::format(
             "{} {}.{}", fit.groups.size() > 1 ? "The model for any other stop is" : "The model is",
             choice_of(all), tail_verdict(fit)));
}

}  // namespace routesim::tools
