#include "models/fitting/log_fit.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include <fmt/format.h>

#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

GroupFit fit_group(std::string name, std::vector<double> times, const FitOptions& options) {
  std::ranges::sort(times);
  GroupFit group{std::move(name), std::move(times)};
  group.zeros = std::ranges::count(group.times, 0.0);
  group.is_pooled = !group.name.empty() && group.times.size() < options.least_observations;
  if (group.is_pooled) return group;
  group.fits = sim::fit_families(std::span(group.times).subspan(group.zeros));
  if (group.fits.empty() || options.family == sim::Family::kEmpirical) return group;

  const auto chosen = std::ranges::find_if(group.fits, [&](const sim::Fit& fit) {
    // A model with no finite variance would make every simulated mean unreliable.
    return options.family ? fit.distribution.family() == options.family
                          : std::isfinite(fit.distribution.variance());
  });
  if (chosen != group.fits.end()) {
    group.chosen = chosen - group.fits.begin();
  } else if (options.family) {
    throw routing::InputError(fmt::format(
        "the {} family cannot be fitted to {}; fit takes lognormal, gamma, "
        "log-logistic, weibull, exponential, "
        "normal or empirical, each within its range",
        sim::name_of(*options.family), group.name.empty() ? "these times" : quoted(group.name)));
  }
  return group;
}

/// Three interquartile ranges above the upper quartile, on a log scale: long stops are normal.
double outlier_fence(const GroupFit& group) {
  const auto positive = std::span(group.times).subspan(group.zeros);
  if (positive.size() < 8) return routing::kUnlimited;
  const double lower = positive[positive.size() / 4];
  const double upper = positive[3 * positive.size() / 4];
  return upper * std::max(3.0, std::pow(upper / lower, 3));
}

void warn_of_groups_spelt_alike(LogFit& fit) {
  std::map<std::string, std::string_view> first_spellings;
  for (const GroupFit& group : fit.groups) {
    const auto [first, is_new] = first_spellings.emplace(canonical_name(group.name), group.name);
    if (is_new || first->first.empty()) continue;
    fit.warnings.push_back(
        fmt::format("{} and {} are fitted apart; spell them alike if they are one",
                    quoted(first->second), quoted(group.name)));
    return;
  }
}

void add_warnings(LogFit& fit) {
  const GroupFit& all = fit.groups.front();
  std::map<std::string_view, double> fences;
  std::vector<std::string> pooled;
  for (const GroupFit& group : fit.groups) {
    fences[group.name] = outlier_fence(group.is_pooled ? all : group);
    if (group.is_pooled) pooled.push_back(quoted(group.name));
  }
  const std::vector<Observation>& rows = fit.log.observations;
  const auto warn = [&](const Observation& row, const std::string& what) {
    fit.warnings.push_back(fmt::format("{}: {}", at_line(fit.log.file, row.line), what));
  };
  if (all.zeros > 0) {
    warn(*std::ranges::find(rows, 0.0, &Observation::time),
         fmt::format("{} of 0, of which this is the first; the families are fitted to the others, "
                     "and the model keeps the zeros as stops that take no time",
                     counted(all.zeros, "time")));
  }
  std::vector<Observation> outliers;
  std::ranges::copy_if(rows, std::back_inserter(outliers),
                       [&](const Observation& row) { return row.time > fences[row.group]; });
  if (!outliers.empty()) {
    const Observation& longest = *std::ranges::max_element(outliers, {}, &Observation::time);
    warn(longest, fmt::format("{:g} is the longest of {} far above the rest; they are kept, so "
                              "remove any that are mistakes",
                              longest.time, counted(outliers.size(), "outlier")));
  }
  if (all.times.size() < fit.options.least_observations) {
    fit.warnings.push_back(fmt::format("{} say little about the upper tail",
                                       counted(all.times.size(), "observation")));
  }
  if (!pooled.empty()) {
    fit.warnings.push_back(fmt::format(
        "{} with fewer than {} observations will use the fit to all, mean included (see "
        "--min-observations and --spread-only): {}{}",
        counted(pooled.size(), fit.options.groups_are_stops ? "stop" : "group"),
        fit.options.least_observations,
        fmt::join(std::span(pooled).first(std::min<std::size_t>(pooled.size(), 5)), ", "),
        pooled.size() > 5 ? ", …" : ""));
  }
}

}  // namespace

double GroupFit::mean() const {
  return std::accumulate(times.begin(), times.end(), 0.0) / static_cast<double>(times.size());
}

double GroupFit::cv() const {
  const double centre = mean();
  double squares = 0;
  for (const double time : times) squares += (time - centre) * (time - centre);
  return squares > 0 ? std::sqrt(squares / static_cast<double>(times.size() - 1)) / centre : 0;
}

double GroupFit::observed_quantile(double p) const {
  const double place = p * static_cast<double>(times.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  return std::lerp(times[below], times[std::min(below + 1, times.size() - 1)],
                   place - std::floor(place));
}

sim::Distribution GroupFit::with_zeros(const sim::Fit& fit) const {
  if (zeros == 0) return fit.distribution;
  return sim::Distribution::mixture(
      {{zeros, sim::Distribution::fixed(0)}, {times.size() - zeros, fit.distribution}});
}

LogFit fit_log(StopLog log, const FitOptions& options) {
  std::map<std::string, std::vector<double>> times;
  for (const Observation& row : log.observations) {
    times[""].push_back(row.time);
    if (!row.group.empty()) times[row.group].push_back(row.time);
  }
  LogFit fit{std::move(log), options};
  for (auto& [name, values] : times)
    fit.groups.push_back(fit_group(name, std::move(values), options));
  add_warnings(fit);
  warn_of_groups_spelt_alike(fit);
  return fit;
}

}  // namespace routesim::models
