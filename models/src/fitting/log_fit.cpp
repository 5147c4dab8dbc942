#include "models/fitting/log_fit.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

#include "fitting/back_test.hpp"
#include "fitting/family_choice.hpp"
#include "fitting/fit_sentences.hpp"
#include "fitting/log_checks.hpp"
#include "fitting/structure.hpp"
#include "fitting/travel_fit.hpp"
#include "fitting/trip_log.hpp"
#include "models/uncertainty/fit_findings.hpp"
#include "models/uncertainty/parameters.hpp"
#include "routesim/routing/problem.hpp"
#include "sim/fitting/maximum_likelihood.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"
#include "support/workbook.hpp"

namespace routesim::models {
namespace {

GroupFit observed_group(std::string name, std::vector<double> times) {
  std::ranges::sort(times);
  GroupFit group{std::move(name), std::move(times)};
  const auto count = static_cast<double>(group.times.size());
  group.zeros = std::ranges::count(group.times, 0.0);
  group.mean = std::accumulate(group.times.begin(), group.times.end(), 0.0) / count;
  double squares = 0;
  for (const double time : group.times) squares += (time - group.mean) * (time - group.mean);
  if (squares > 0) group.cv = std::sqrt(squares / (count - 1)) / group.mean;
  return group;
}

FamilyFit family_fit(const sim::Fit& fit, const GroupFit& group) {
  FamilyFit result{.family = fit.distribution.family(),
                   .distribution = fit.distribution,
                   .log_likelihood = fit.log_likelihood,
                   .aic = fit.aic(),
                   .ks_distance = fit.ks_distance};
  for (std::size_t i = 0; i < fit.parameters.size(); ++i)
    result.parameters.emplace_back(parameters_of(result.family)[i], fit.parameters[i]);
  if (group.zeros > 0) {
    result.distribution =
        sim::Distribution::mixture({{group.zeros, sim::Distribution::fixed(0)},
                                    {group.times.size() - group.zeros, fit.distribution}});
  }
  return result;
}

GroupFit fit_group(GroupFit group, const FitOptions& options) {
  group.pooled = !group.name.empty() && group.times.size() < options.min_observations;
  if (group.pooled) return group;
  for (const sim::Fit& fit : sim::fit_families(std::span(group.times).subspan(group.zeros)))
    group.fits.push_back(family_fit(fit, group));
  if (group.fits.empty() || options.family == sim::Family::kEmpirical) return group;

  if (!options.family) {
    group.chosen = choose_family(group);
    return group;
  }
  const auto chosen = std::ranges::find(group.fits, options.family, &FamilyFit::family);
  if (chosen != group.fits.end()) {
    group.chosen = chosen - group.fits.begin();
  } else {
    throw routing::InputError(fmt::format(
        "the {} family cannot be fitted to {}; fit takes lognormal, gamma, "
        "log-logistic, weibull, exponential, normal or empirical, each within its range",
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

void warn_of_groups_spelt_alike(FitResult& fit) {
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

void add_warnings(FitResult& fit, const StopLog& log, std::size_t min_observations) {
  const GroupFit& all = fit.groups.front();
  std::map<std::string_view, double> fences;
  std::vector<std::string> pooled;
  for (const GroupFit& group : fit.groups) {
    fences[group.name] = outlier_fence(group.pooled ? all : group);
    if (group.pooled) pooled.push_back(quoted(group.name));
  }
  const std::vector<Observation>& rows = log.observations;
  const auto warn = [&](const Observation& row, const std::string& what) {
    fit.warnings.push_back(fmt::format("{}: {}", at_line(log.file, row.line), what));
  };
  if (all.zeros > 0) {
    warn(*std::ranges::find(rows, 0.0, &Observation::time),
         fmt::format("{} of 0, of which this is the first; the families are fitted to the others, "
                     "and the model keeps the zeros as stops that take no time",
                     counted(all.zeros, "time")));
  }
  std::vector<double> fence_by_label;
  std::ranges::transform(log[Label::kBy].names, std::back_inserter(fence_by_label),
                         [&](const std::string& name) { return fences[name]; });
  std::vector<Observation> outliers;
  std::ranges::copy_if(rows, std::back_inserter(outliers), [&](const Observation& row) {
    return row.time > fence_by_label[row[Label::kBy]];
  });
  if (!outliers.empty()) {
    const Observation& longest = *std::ranges::max_element(outliers, {}, &Observation::time);
    warn(longest, fmt::format("{} is the longest of {} far above the rest; they are kept, so "
                              "remove any that are mistakes",
                              TimeWording(fit)(longest.time), counted(outliers.size(), "outlier")));
  }
  if (all.times.size() < min_observations) {
    fit.warnings.push_back(fmt::format("{} say little about the upper tail",
                                       counted(all.times.size(), "observation")));
  }
  if (!pooled.empty() && fit.by_kind == ByKind::kGroups) {
    fit.warnings.push_back(fmt::format(
        "{} with fewer than {} observations will use the fit to all, mean included (see "
        "`min_observations` and `spread_only`): {}{}",
        counted(pooled.size(), "group"), min_observations,
        fmt::join(std::span(pooled).first(std::min<std::size_t>(pooled.size(), 5)), ", "),
        pooled.size() > 5 ? ", …" : ""));
  }
}

FitResult heading_for(const StopLog& log, const FitOptions& options) {
  return {.source = std::filesystem::path(log.file).filename().string(),
          .column = log.what,
          .time_unit = log.time_unit,
          .by_kind = log.by_kind,
          .spread_only = options.spread_only,
          .columns = log.columns};
}

void fit_stops(const StopLog& log, const FitOptions& options, FitResult& result) {
  const std::vector<std::string>& names = log[Label::kBy].names;
  std::vector<std::vector<double>> times(names.size());
  for (const Observation& row : log.observations) {
    times[0].push_back(row.time);
    if (row[Label::kBy] != 0) times[row[Label::kBy]].push_back(row.time);
  }
  result.groups.resize(names.size());
  tbb::parallel_invoke([&] { fit_structure(log, log.observations, options, result); },
                       [&] {
                         tbb::parallel_for(std::size_t{0}, names.size(), [&](std::size_t i) {
                           result.groups[i] =
                               fit_group(observed_group(names[i], std::move(times[i])), options);
                         });
                       });
  std::ranges::sort(result.groups, {}, &GroupFit::name);
  add_warnings(result, log, options.min_observations);
  warn_of_groups_spelt_alike(result);
  for (const Observation& row : log.observations) {
    if (result.mean_size > 0) result.max_size = std::max(result.max_size, row.size.value_or(0));
  }
}

void test_the_fit(const StopLog& log, const FitOptions& options, Faults& faults,
                  FitResult& result) {
  if (!options.test) {
    result.back_test = cross_validate(log, options, result);
    return;
  }
  result.back_test = test_model(
      log, read_model_file(read_text(*options.test, faults), log.time_unit, faults), result);
  result.back_test->model = options.test->filename().string();
}

void warn_of_larger_orders(const StopLog& log, const FitOptions& options, FitResult& result) {
  const std::string text = options.problem && !options.spread_only
                               ? sizes_beyond(result.max_size, *options.problem)
                               : "";
  if (!text.empty()) result.warnings.push_back(fmt::format("{}: {}", log.file, text));
}

}  // namespace

const GroupFit& shape_of(const FitResult& fit, const FittedMean& mean, bool is_customer) {
  const bool by_stop = fit.by_kind == ByKind::kStops;
  const std::string& name = is_customer && !by_stop ? mean.group : mean.name;
  const auto found = std::ranges::lower_bound(fit.groups, name, {}, &GroupFit::name);
  const bool has_own = found != fit.groups.end() && found->name == name && !found->pooled &&
                       (is_customer || !by_stop);
  return has_own ? *found : fit.groups.at(0);
}

double GroupFit::observed_quantile(double p) const {
  const double place = std::clamp(p, 0.0, 1.0) * static_cast<double>(times.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  return std::lerp(times[below], times[std::min(below + 1, times.size() - 1)],
                   place - std::floor(place));
}

FitResult fit_log(const StopLog& log, const FitOptions& options) {
  FitResult result = heading_for(log, options);
  fit_travel(log, options, result);
  fit_stops(log, options, result);
  return result;
}

FitResult fit_text(const TextFile& file, const FitOptions& options, Faults& faults) {
  if (options.spread_only && options.family == sim::Family::kEmpirical)
    throw routing::InputError("`spread_only` needs a family with a CV, which empirical is not");
  std::vector<std::string> of_reading;
  Faults reading(
      [&](const std::string& warning) { faults.warn("", of_reading.emplace_back(warning)); });
  StopLog log = options.column.empty() && has_a_row_for_each_trip(file)
                    ? read_trip_log(file, options, reading)
                    : read_stop_log(file, options, reading);
  LogChecks checks(log, options);
  FitResult result = heading_for(log, options);
  fit_travel(log, options, result);
  if (!log.observations.empty()) {
    checks.treat_rows();
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the checks change the log
    const StopLog as_it_was = log;
    const bool has_drifted = checks.treat_drift();
    fit_stops(log, options, result);
    test_the_fit(as_it_was, options, faults, result);
    if (result.back_test && !has_drifted && !options.plain)
      result.uncertainty.mean_cv = joint_cv(result.uncertainty.mean_cv, result.back_test->drift_cv);
    checks.add_to(result);
    warn_of_larger_orders(log, options, result);
  } else if (options.test) {
    faults.stop(log.file, "a model is tested against stop times, and this log has only trips");
  }
  result.sentences = sentences_on(result, log);
  for (const std::string& warning : result.warnings) faults.warn("", warning);
  result.warnings.insert(result.warnings.end(), of_reading.begin(), of_reading.end());
  return result;
}

FitResult fit(const std::filesystem::path& samples, const FitOptions& options) {
  Faults faults(options.warn);
  return fit_text(read_text_or_sheet(samples, kLogSheetWords, faults), options, faults);
}

}  // namespace routesim::models
