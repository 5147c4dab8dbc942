#include "fitting/back_test.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <boost/math/distributions/fisher_f.hpp>
#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include "fitting/cells.hpp"
#include "fitting/log_order.hpp"
#include "fitting/route_predictor.hpp"
#include "fitting/structure.hpp"
#include "sim/fitting/variance_components.hpp"
#include "sim/statistics/intervals.hpp"

namespace routesim::models {
namespace {

constexpr std::size_t kFolds = 5;
constexpr std::size_t kLeastStops = 5;
constexpr std::size_t kMostStopsTested = 60'000;

struct TestedRoute {
  std::vector<const Observation*> rows;
  std::uint32_t block = 0;  ///< what is held out together: a day, or else the route itself
  Prediction prediction;
};

/// Without routes, or with only tiny ones, runs of consecutive rows stand for them.
class TestedRoutes {
 public:
  explicit TestedRoutes(const StopLog& log) {
    const std::vector<std::uint32_t> rounds = rounds_of(log, log.observations);
    has_routes = log.has_routes();
    if (has_routes) gather(log, rounds, SIZE_MAX);
    has_routes = !routes.empty();
    if (!has_routes) gather(log, rounds, static_cast<std::size_t>(kTypicalStops));
    if (routes.empty())
      gather(log, std::vector<std::uint32_t>(rounds.size()),
             static_cast<std::size_t>(kTypicalStops));
    by_day = log[Label::kDay].names.size() > kFolds;
    for (std::uint32_t i = 0; i < routes.size(); ++i)
      routes[i].block = by_day ? (*routes[i].rows.front())[Label::kDay] : i;
  }

  /// Keeps every so many, so that a long log takes no longer than a middling one.
  void thin() {
    std::size_t stops = 0;
    for (const TestedRoute& route : routes) stops += route.rows.size();
    const std::size_t stride = 1 + stops / kMostStopsTested;
    std::vector<TestedRoute> kept;
    for (std::size_t i = 0; i < routes.size(); i += stride) kept.push_back(std::move(routes[i]));
    routes = std::move(kept);
  }

  std::vector<TestedRoute> routes;
  bool has_routes = false;
  bool by_day = false;

 private:
  void gather(const StopLog& log, const std::vector<std::uint32_t>& rounds, std::size_t most) {
    std::vector<std::size_t> open(std::ranges::max(rounds) + 1, SIZE_MAX);
    for (std::size_t row = 0; row < rounds.size(); ++row) {
      std::size_t& route = open[rounds[row]];
      if (most == SIZE_MAX && rounds[row] == 0) continue;
      if (route == SIZE_MAX || routes[route].rows.size() == most) {
        route = routes.size();
        routes.emplace_back();
      }
      routes[route].rows.push_back(&log.observations[row]);
    }
    std::erase_if(routes, [](const TestedRoute& route) { return route.rows.size() < kLeastStops; });
  }
};

/// Σ top / Σ bottom, and its variance as the differences among blocks show it.
struct BlockRatio {
  template <class Terms>
  BlockRatio(const std::vector<const TestedRoute*>& routes, Terms terms) {
    std::map<std::uint32_t, std::pair<double, double>> sums;
    std::pair<double, double> total;
    for (const TestedRoute* route : routes) {
      const auto [top, bottom] = terms(route->prediction);
      for (auto* sum : {&total, &sums[route->block]})
        *sum = {sum->first + top, sum->second + bottom};
    }
    blocks = static_cast<double>(sums.size());
    if (total.second == 0) return;
    value = total.first / total.second;
    for (const auto& [block, sum] : sums)
      variance += std::pow((sum.first - value * sum.second) / total.second, 2) * blocks /
                  std::max(blocks - 1, 1.0);
  }
  double value = 1;
  double variance = 0;
  double blocks = 0;
};

/// Routes of one day fail together, so they count as fewer (Korn and Graubard 1998).
sim::Proportion share_within(const std::vector<const TestedRoute*>& routes, double level) {
  const BlockRatio share(
      routes, [&](const Prediction& one) { return std::pair(one.rank < level ? 1.0 : 0.0, 1.0); });
  auto count = static_cast<double>(routes.size());
  if (share.variance > 0 && share.blocks < count)
    count = std::clamp(share.value * (1 - share.value) / share.variance, share.blocks, count);
  const sim::Proportion rough =
      sim::proportion(std::llround(share.value * std::round(count)), std::llround(count));
  return {share.value, std::min(rough.low, share.value), std::max(rough.high, share.value)};
}

/// `model_variance` is that of the error in the mean which the blocks do not show.
BackTest summed_up(const TestedRoutes& tested, double model_variance) {
  constexpr std::size_t kLeastInBand = 10;
  constexpr std::array<std::pair<std::size_t, std::size_t>, 4> kBands = {
      {{0, SIZE_MAX}, {0, 19}, {20, 40}, {41, SIZE_MAX}}};
  BackTest test{.has_routes = tested.has_routes};
  for (const auto& [least, most] : kBands) {
    std::vector<const TestedRoute*> routes;
    BackTest::Band band{.least_stops = SIZE_MAX};
    for (const TestedRoute& route : tested.routes) {
      if (route.rows.size() < least || route.rows.size() > most) continue;
      routes.push_back(&route);
      band = {std::min(band.least_stops, route.rows.size()),
              std::max(band.most_stops, route.rows.size()), routes.size()};
    }
    if (!test.bands.empty() &&
        (!tested.has_routes || band.routes < kLeastInBand || band.routes == tested.routes.size()))
      continue;
    std::ranges::transform(BackTest::kLevels, band.within.begin(),
                           [&](double level) { return share_within(routes, level); });
    if (test.bands.empty()) {
      const BlockRatio ratio(
          routes, [](const Prediction& one) { return std::pair(one.observed, one.mean); });
      const double error = std::sqrt(ratio.variance + model_variance);
      const double reach = sim::student_quantile(std::max(ratio.blocks - 1, 1.0), 0.975) * error;
      test.mean_ratio = {ratio.value, error, std::max(0.0, ratio.value - reach),
                         ratio.value + reach};
      test.fails = share_within(routes, kTypicalLevel).high < kTypicalLevel;
    }
    test.bands.push_back(band);
  }
  return test;
}

ModelFile model_without(const StopLog& log, const std::vector<bool>& is_held_out,
                        const FitOptions& options, const FitResult& whole) {
  std::vector<Observation> rows;
  for (std::size_t row = 0; row < is_held_out.size(); ++row) {
    if (!is_held_out[row]) rows.push_back(log.observations[row]);
  }
  FitOptions with_means = options;
  with_means.spread_only = false;
  FitResult part{.by_kind = whole.by_kind, .groups = whole.groups};
  fit_structure(log, rows, with_means, part);
  Faults faults;
  return read_model_file({"the fitted model", to_toml(part)}, std::nullopt, faults);
}

/// The CV by which the mean of later days missed its prediction, beyond what days differ by anyway.
double drift_among(const std::vector<TestedRoute>& routes,
                   const std::vector<std::size_t>& fold_of_day) {
  std::map<std::uint32_t, std::pair<double, double>> days;
  for (const TestedRoute& route : routes) {
    auto& [observed, predicted] = days[route.block];
    observed += route.prediction.observed;
    predicted += route.prediction.mean;
  }
  std::map<std::size_t, TimeSums> folds;
  for (const auto& [day, totals] : days) {
    if (totals.first > 0 && totals.second > 0)
      folds[fold_of_day[day]].add(std::log(totals.first / totals.second));
  }
  double scatter = 0;
  double freedom = 0;
  for (const auto& [fold, sums] : folds) {
    scatter += sums.scatter();
    freedom += sums.count - 1;
  }
  double missed = 0;
  double by_chance = 0;
  for (const auto& [fold, sums] : folds) {
    missed += sums.mean() * sums.mean();
    by_chance +=
        scatter / std::max(freedom, 1.0) / sums.count * (1 + 1 / static_cast<double>(fold));
  }
  const auto count = static_cast<double>(folds.size());
  const bool is_clear =
      freedom > 0 &&
      missed > by_chance * boost::math::quantile(boost::math::fisher_f(count, freedom), 0.99);
  return is_clear ? std::sqrt((missed - by_chance) / count) : 0;
}

/// Each fifth of the days but the first is predicted from those before it.
std::optional<BackTest> test_forwards(const StopLog& log, const FitOptions& options,
                                      const FitResult& whole, TestedRoutes& tested) {
  const std::vector<std::uint32_t> days = days_in_order(log);
  std::vector<std::size_t> fold_of_day(days.size() + 1);
  for (std::size_t i = 0; i < days.size(); ++i) fold_of_day[days[i]] = i * kFolds / days.size();
  const auto fold_of = [&](const Observation& row) { return fold_of_day[row[Label::kDay]]; };
  // The last fifth of a long log is as many routes as are tested anyway.
  std::size_t first_fold = log.observations.size() > kFolds * kMostStopsTested / 2 ? kFolds - 1 : 1;
  while (first_fold < kFolds &&
         std::ranges::count_if(log.observations, [&](const Observation& row) {
           return fold_of(row) < first_fold;
         }) < 2)
    ++first_fold;
  std::erase_if(tested.routes,
                [&](const TestedRoute& route) { return fold_of_day[route.block] < first_fold; });
  if (tested.routes.size() < 2) return std::nullopt;
  tested.thin();
  tbb::parallel_for(first_fold, kFolds, [&](std::size_t fold) {
    std::vector<bool> is_later;
    is_later.reserve(log.observations.size());
    for (const Observation& row : log.observations) is_later.push_back(fold_of(row) >= fold);
    const ModelFile model = model_without(log, is_later, options, whole);
    RoutePredictor predict(log, model, whole);
    for (TestedRoute& route : tested.routes) {
      if (fold_of_day[route.block] == fold) route.prediction = predict(route.rows);
    }
  });
  BackTest test = summed_up(tested, 0);
  test.held_out = "days";
  test.goes_forwards = true;
  test.drift_cv = drift_among(tested.routes, fold_of_day);
  return test;
}

}  // namespace

std::optional<BackTest> cross_validate(const StopLog& log, const FitOptions& options,
                                       const FitResult& whole) {
  TestedRoutes tested(log);
  if (tested.routes.size() < kFolds) return std::nullopt;
  if (tested.by_day) return test_forwards(log, options, whole, tested);
  // One fifth of a long log is as many routes as are tested anyway.
  const std::size_t folds = log.observations.size() > kFolds * kMostStopsTested / 2 ? 1 : kFolds;
  std::vector is_held_out(folds, std::vector<bool>(log.observations.size()));
  const std::size_t first_fold = tested.routes.front().block % kFolds;
  const auto fold_of = [&](std::uint32_t block) { return (block + kFolds - first_fold) % kFolds; };
  std::erase_if(tested.routes,
                [&](const TestedRoute& route) { return fold_of(route.block) >= folds; });
  for (const TestedRoute& route : tested.routes) {
    for (const Observation* row : route.rows)
      is_held_out[fold_of(route.block)][row - log.observations.data()] = true;
  }
  const auto leaves_too_few = [](const std::vector<bool>& held) {
    return std::count(held.begin(), held.end(), false) < 2;
  };
  if (std::ranges::any_of(is_held_out, leaves_too_few)) return std::nullopt;
  tested.thin();
  tbb::parallel_for(std::size_t{0}, folds, [&](std::size_t fold) {
    const ModelFile model = model_without(log, is_held_out[fold], options, whole);
    RoutePredictor predict(log, model, whole);
    for (TestedRoute& route : tested.routes) {
      if (fold_of(route.block) == fold) route.prediction = predict(route.rows);
    }
  });
  BackTest test = summed_up(tested, 0);
  test.held_out = tested.has_routes ? "routes" : "rows";
  return test;
}

BackTest test_model(const StopLog& log, const ModelFile& model, const FitResult& whole) {
  constexpr double kDriftThatMatters = 0.02;
  TestedRoutes tested(log);
  if (tested.routes.size() < 2)
    Faults().stop(
        log.file,
        fmt::format("to `test` a model takes at least 2 routes of {} stops or more", kLeastStops));
  tested.thin();
  RoutePredictor predict(log, model, whole);
  for (TestedRoute& route : tested.routes) route.prediction = predict(route.rows);
  const auto days =
      static_cast<double>(std::max<std::size_t>(log[Label::kDay].names.size(), 2) - 1);
  const double of_days = tested.by_day ? 0 : std::pow(model.findings.plain.day_cv, 2) / days;
  BackTest test = summed_up(tested, std::pow(model.findings.mean_uncertainty, 2) + of_days);
  const sim::Estimate& ratio = test.mean_ratio;
  test.fails = test.fails ||
               (std::abs(ratio.mean - 1) > kDriftThatMatters && (ratio.low > 1 || ratio.high < 1));
  return test;
}

}  // namespace routesim::models
