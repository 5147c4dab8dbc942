// What `fit` estimates and promises, over many logs whose truth is known.
#include <algorithm>

#include "fixtures/fixtures.hpp"
#include "fixtures/made_up_log.hpp"
#include "sim/statistics/intervals.hpp"

namespace routesim::testing {
namespace {

bool covers(const std::optional<sim::Estimate>& estimate, double truth) {
  return estimate && estimate->low <= truth && truth <= estimate->high;
}

TEST(FitCalibration, IntervalsCoverTheTruthAndNoFactorIsFoundWhereThereIsNone) {
  constexpr int kLogs = 200;
  for (const MadeUpLog& log :
       {MadeUpLog{.rows = 120}, MadeUpLog{.rows = 900}, MadeUpLog{.rows = 300, .route_cv = 0.17},
        MadeUpLog{.rows = 1200,
        .stops_per_route = 12,
        .routes_per_day = 5,
        .route_cv = 0.13,
        .day_cv = 0.11},
        MadeUpLog{.rows = 1400,
        .stops_per_route = 14,
        .routes_per_day = 10,
        .route_cv = 0.12,
        .day_cv = 0.09,
        .driver_cv = 0.21}}) {
    std::array<int, 5> covered{};
    for (int seed = 1; seed <= kLogs; ++seed) {
      const models::SharedFit fit = log.fit(seed).shared;
      const std::array hits = {
          covers(fit.mean, 317), covers(fit.own_cv, 0.55),
          covers(fit.route_cv,
                 std::sqrt((1 + std::pow(log.route_cv, 2)) * (1 + std::pow(log.driver_cv, 2)) - 1)),
          covers(fit.day_cv, log.day_cv), covers(fit.driver_cv, log.driver_cv)};
      std::ranges::transform(covered, hits, covered.begin(), std::plus());
    }
    EXPECT_THAT(covered, ::testing::Each(::testing::Ge(0.9 * kLogs))) << log.rows;
  }
}

/// How often, on average over logs, 25 new stops stay within the fitted model's 95% limit.
sim::Estimate kept_share(const MadeUpLog& log, const models::FitOptions& options, int logs) {
  constexpr int kDays = 20'000;
  std::mt19937_64 bits(0);
  std::vector<double> totals(kDays);
  for (double& total : totals) {
    for (int stop = 0; stop < 25; ++stop) total += MadeUpLog::draw(log.own, bits);
    total *= MadeUpLog::factor(log.route_cv, bits) * MadeUpLog::factor(log.day_cv, bits);
  }
  std::ranges::sort(totals);
  routing::ProblemData data = problem_without_travel(std::vector(25, 1.0), 1e4).data();
  data.time_unit = routing::TimeUnit::kSeconds;
  const routing::Problem problem(data);
  const routing::Route route{0, problem.customers()};
  sim::Moments kept;
  for (int seed = 1; seed <= logs; ++seed) {
    const models::Result result =
        evaluate(problem, model_from(to_toml(log.fit(seed, options)), problem), {{{route}}},
                 {.method = models::Method::kExact});
    const double limit = result.plans[0].routes[0].limit_needed.value_or(0);
    const double share =
        static_cast<double>(std::ranges::upper_bound(totals, limit) - totals.begin()) / kDays;
    kept += {share, share * share};
  }
  return kept.estimate(0, logs);
}

class LogOf : public ::testing::TestWithParam<std::size_t> {};

TEST_P(LogOf, A95PercentLimitHoldsAboutThatOften) {
  const std::size_t rows = GetParam();
  const int logs = rows > 1000 ? 20 : rows > 100 ? 100 : rows > 30 ? 400 : 1000;
  const std::size_t stops = rows == 30 ? 6 : 10;
  for (const MadeUpLog& log :
       {MadeUpLog{.rows = rows, .has_columns = false}, MadeUpLog{rows, stops},
        MadeUpLog{.rows = rows, .stops_per_route = stops, .route_cv = 0.15, .day_cv = 0.07}}) {
    const sim::Estimate kept = kept_share(log, {}, cases_of(logs));
    EXPECT_NEAR(kept.mean, 0.955, 0.015 + 2 * kept.std_error) << log.has_columns << log.route_cv;
    EXPECT_LT(kept.std_error * std::sqrt(cases_of(100)), 0.05);
    RecordProperty(fmt::format("kept_{:d}_{}", log.has_columns, log.route_cv),
                   fmt::format("{:.4f}", kept.mean));
  }
}

INSTANTIATE_TEST_SUITE_P(FitCalibration, LogOf, ::testing::Values(30, 100, 600, 10'000));

TEST(FitCalibration, ThePlainFitToAShortLogPromisesTooMuch) {
  EXPECT_LT(kept_share({.rows = 30, .has_columns = false}, {.plain = true}, 200).high, 0.91);
}

}  // namespace
}  // namespace routesim::testing
