#include "terminal/fit_summary.hpp"

#include <fmt/format.h>

#include "models/fitting/log_fit.hpp"
#include "support/wording.hpp"
#include "terminal/layout.hpp"

namespace routesim::tools {
namespace {

using models::FamilyFit;
using models::GroupFit;

constexpr std::size_t kMostGroupsShown = 100;
constexpr std::size_t kLeastForTail = 100;  // observations, for a 99% quantile

std::string parameters_text(const FamilyFit& fit) {
  std::vector<std::string> parts;
  parts.reserve(fit.parameters.size());
  for (const auto& [name, value] : fit.parameters)
    parts.push_back(fmt::format("{} {:.5g}", name, value));
  const bool is_cut = fit.family == sim::Family::kNormal;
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
  for (const FamilyFit& fit : group.fits) {
    add({std::string(sim::name_of(fit.family)), parameters_text(fit),
         fmt::format("{:.1f}", fit.log_likelihood),
         fmt::format("{:.1f}", fit.aic - group.fits.front().aic)},
        [&](double level) { return fit.distribution.quantile(level); });
  }
  return fmt::format(
      "\nThe families fitted to all of them, best first, with the upper tail's quantiles{}:\n{}",
      unit.empty() ? "" : " in" + unit, table.text());
}

std::string choice_of(const GroupFit& group) {
  if (group.pooled) return "as for all";
  if (group.chosen) return std::string(sim::name_of(group.fits[*group.chosen].family));
  return group.times.front() == group.times.back() ? "fixed" : "empirical";
}

std::string groups_of(const models::FitResult& fit) {
  const std::string kind = fit.by_kind == models::ByKind::kStops ? "stop" : "group";
  TextTable table({"<" + kind, "observations", "mean", "CV", "<model", "<parameters", "fitted CV",
                   "99% observed", "99% fitted"});
  const std::size_t shown = std::min(fit.groups.size() - 1, kMostGroupsShown);
  for (const GroupFit& group : std::span(fit.groups).subspan(1, shown)) {
    const FamilyFit* chosen = group.chosen ? &group.fits[*group.chosen] : nullptr;
    const bool has_tail = chosen != nullptr && group.times.size() >= kLeastForTail;
    table.add({group.name, std::to_string(group.times.size()), clock(group.mean, std::nullopt),
               fmt::format("{:.2f}", group.cv), choice_of(group),
               chosen == nullptr ? "" : parameters_text(*chosen),
               chosen == nullptr ? "" : fmt::format("{:.2f}", chosen->distribution.cv()),
               has_tail ? clock(group.observed_quantile(0.99), std::nullopt) : "",
               has_tail ? clock(chosen->distribution.quantile(0.99), std::nullopt) : ""});
  }
  return fmt::format("\nThe model for each {}:\n", kind) + table.text() +
         (shown + 1 < fit.groups.size()
              ? fmt::format("  and {} more\n", fit.groups.size() - 1 - shown)
              : "");
}

/// The best likelihood is won in the middle of the data, but lateness comes from the tail.
std::string tail_verdict(const models::FitResult& fit) {
  const GroupFit* worst = nullptr;
  double gap = 0;
  for (const GroupFit& group : fit.groups) {
    if (!group.chosen || group.times.size() < kLeastForTail || group.observed_quantile(0.99) == 0)
      continue;
    const double own =
        group.fits[*group.chosen].distribution.quantile(0.99) / group.observed_quantile(0.99) - 1;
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

std::string summary_of(const models::FitResult& fit) {
  const GroupFit& all = fit.groups.front();
  const std::string unit =
      fit.time_unit ? fmt::format(" {}", routing::symbol_of(*fit.time_unit)) : "";
  return paragraph(fmt::format("{} from {}: mean {:.5g}{}, CV {:.2f}, longest {:.6g}{}.",
                               counted(all.times.size(), "stop time"), quoted(fit.column), all.mean,
                               unit, all.cv, all.times.back(), unit)) +
         (all.fits.empty() ? "" : families_of(all, unit)) +
         (fit.groups.size() > 1 ? groups_of(fit) : "") + '\n' +
         paragraph(fmt::format(
             "{} {}.{}", fit.groups.size() > 1 ? "The model for any other stop is" : "The model is",
             choice_of(all), tail_verdict(fit)));
}

}  // namespace routesim::tools
