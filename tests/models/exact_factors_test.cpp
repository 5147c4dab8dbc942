#include <bit>
#include <cmath>

#include "fixtures/fixtures.hpp"
#include "sim/distributions/special_functions.hpp"

namespace routesim::testing {
namespace {

using models::PlanFigures;
using models::ServiceModel;
using sim::Distribution;

PlanFigures exactly(const routing::Problem& problem, const Distribution& service,
                    const models::Variation& variation, const routing::Plan& plan) {
  const ServiceModel model(std::vector(problem.stops().size(), service), variation);
  return models::evaluate(problem, model, {plan}, {.method = models::Method::kExact}).plans[0];
}

/// P(the factor of this CV is above x).
double factor_above(double cv, double x) {
  const double sigma = std::sqrt(std::log1p(cv * cv));
  return sim::normal_tail(std::log(x) / sigma + sigma / 2);
}

TEST(ExactFactors, ErlangRoutesAgreeWithQuadrature) {
  const double limit = 8.37;
  const routing::Problem problem = problem_without_travel(std::vector(9, 1.0), limit, 2);
  for (const auto& [route_cv, day_cv] :
       {std::pair(0.17, 0.0), std::pair(0.0, 0.23), std::pair(0.13, 0.07), std::pair(0.004, 0.31),
        std::pair(0.9, 0.6)}) {
    const models::Variation variation{route_cv, day_cv};
    const auto late = [&](int stops, double day) {
      return over_factor(variation.route_cv,
                         [&](double f) { return erlang_tail(stops, limit / (f * day)); });
    };
    const double all = over_factor(day_cv, [&](double day) {
      return (1 - late(4, day)) * (1 - late(3, day)) * (1 - late(2, day));
    });
    const double none =
        over_factor(day_cv, [&](double day) { return late(4, day) * late(3, day) * late(2, day); });
    const double both_cv = std::sqrt((1 + route_cv * route_cv) * (1 + day_cv * day_cv) - 1);
    double cost = 9;
    for (const int stops : {4, 3, 2}) {
      cost += 2 * over_factor(both_cv, [&](double f) {
                return f * stops * erlang_tail(stops + 1, limit / f) -
                       limit * erlang_tail(stops, limit / f);
              });
    }
    const PlanFigures figures = exactly(problem, Distribution::exponential(1), variation,
                                        plan_of({{1, 2, 3, 4}, {5, 6, 7}, {8, 9}}));
    EXPECT_NEAR(figures.on_time.probability, all, 1e-5) << route_cv;
    EXPECT_NEAR(figures.late_routes.at(3), none, 1e-5) << route_cv;
    EXPECT_NEAR(figures.cost.mean / cost, 1, 1e-5) << route_cv;
  }
}

TEST(ExactFactors, ARareRiskKeepsThreeDigits) {
  const double late = over_factor(0.1, [](double f) { return erlang_tail(5, 26.3 / f); });
  ASSERT_LT(late, 1e-5);
  const PlanFigures figures =
      exactly(problem_without_travel(std::vector(5, 1.0), 26.3), Distribution::exponential(1),
              {0.1}, plan_of({{1, 2, 3, 4, 5}}));
  EXPECT_NEAR((1 - figures.on_time.probability) / late, 1, 1e-3);
}

TEST(ExactFactors, FixedAndObservedTimesAreSteps) {
  const routing::Problem problem = problem_without_travel({1, 1, 1}, 2.43);
  const routing::Plan plan = plan_of({{1, 2}, {3}});
  // On a bad day for both routes, the longer decides.
  EXPECT_NEAR(exactly(problem, Distribution::fixed(1), {0, 0.19}, plan).on_time.probability,
              1 - factor_above(0.19, 2.43 / 2), 1e-5);
  const std::vector values = {0.4, 0.95, 1.3};
  double pair_late = 0;
  double single_late = 0;
  for (const double a : values) {
    single_late += factor_above(0.21, 2.43 / a) / 3;
    for (const double b : values) pair_late += factor_above(0.21, 2.43 / (a + b)) / 9;
  }
  EXPECT_NEAR(exactly(problem, Distribution::empirical(values), {0.21}, plan).on_time.probability,
              (1 - pair_late) * (1 - single_late), 1e-5);
}

// Work at the second stop starts at max(F X, a), and the third is reached F Y later.
TEST(ExactFactors, AWaitAndADeadlineAgreeWithQuadrature) {
  const double a = 1.37;
  const double b = 4.81;
  routing::ProblemData data = problem_without_travel({1, 1, 1}, routing::kUnlimited).data();
  data.stops[2].windows = {{a, routing::kUnlimited}};
  data.stops[3].windows = {{0, b}};
  const double late = over_factor(
      0.18, [&](double f) { return std::exp(-(b - a) / f) + (b - a) / f * std::exp(-b / f); });
  const double duration =
      over_factor(0.18, [&](double f) { return a + f * std::exp(-a / f) + 2 * f; });
  const PlanFigures figures =
      exactly(routing::Problem(data), Distribution::exponential(1), {0.18}, plan_of({{1, 2, 3}}));
  EXPECT_NEAR(figures.on_time.probability, 1 - late, 1e-5);
  EXPECT_NEAR(figures.late_customers.mean, late, 1e-5);
  EXPECT_NEAR(figures.duration.mean / duration, 1, 1e-5);
}

TEST(ExactFactors, AgreeWithSimulationOnRandomPlans) {
  int at_risk = 0;
  for (int seed = 0; seed < cases_of(60); ++seed) {
    const RandomCase made = random_case(seed);
    const PlanFigures figures =
        models::evaluate(made.problem, made.model, {made.plan},
                         {.target = {0.5},
                          .run = {.replications = 1'000'000, .seed = 1U + seed, .explain = false}})
            .plans[0];
    const models::ExactFigures exact = figures.exact.value_or(models::ExactFigures());
    EXPECT_TRUE(agrees(figures.on_time, exact.on_time, 6e-4)) << "seed " << seed;
    EXPECT_NEAR(figures.cost.mean, exact.cost, 4 * figures.cost.std_error + 2e-5 * exact.cost)
        << "seed " << seed;
    at_risk += exact.on_time > 0.005 && exact.on_time < 0.995 ? 1 : 0;
  }
  EXPECT_GE(at_risk, cases_of(30));
}

TEST(ExactFactors, AChanceWithinItsErrorOfTheTargetIsUndecided) {
  routing::ProblemData data =
      problem_without_travel(std::vector(12, 1.0), routing::kUnlimited).data();
  for (std::size_t i = 2; i < data.stops.size(); ++i)
    data.stops[i].windows = {{0, 2.1 + 1.2 * static_cast<double>(i)}};
  const routing::Problem problem(data);
  const routing::Plan plan = plan_of({problem.customers()});
  const ServiceModel model(std::vector(data.stops.size(), Distribution::empirical({0.5, 1, 2})),
                           {0.15});
  const auto judged = [&](double reliability) {
    return models::evaluate(
               problem, model, {plan},
               {.target = {reliability}, .run = {.replications = 1'000'000, .explain = false}})
        .plans[0];
  };
  const PlanFigures figures = judged(0.5);
  const auto [cost, chance, error, late_drops, their_error] =
      figures.exact.value_or(models::ExactFigures());
  ASSERT_GT(error, 0);
  EXPECT_NEAR(figures.on_time.probability, chance, error + 4 * 4e-4);
  EXPECT_EQ(judged(chance - 0.9 * error).conclusion.verdict, models::Verdict::kUndecided);
  EXPECT_EQ(judged(chance + 0.9 * error).conclusion.verdict, models::Verdict::kUndecided);
  EXPECT_EQ(judged(chance - 1.1 * error).conclusion.verdict, models::Verdict::kMet);
  EXPECT_EQ(judged(chance + 1.1 * error).conclusion.verdict, models::Verdict::kMissed);
}

// Thirteen stops of two values each make 8,192 different days, few enough to go through.
TEST(SampledRoute, ItsErrorCoversTheTruthAtCommonAndRareRisks) {
  constexpr std::size_t kStops = 13;
  const double opening = 5.3;
  const Distribution service = Distribution::empirical({0.6, 0.6, 0.6, 2.2});
  for (const double room : {12.7, 17.9, 24.1, 29.3}) {
    routing::ProblemData data =
        problem_without_travel(std::vector(kStops, 1.0), opening + room).data();
    data.stops[5].windows = {{opening, room - 1.9}};
    double late = 0;
    for (unsigned slow = 0; slow < 1U << kStops; ++slow) {
      const double before = 4 * 0.6 + 1.6 * std::popcount(slow & 15U);
      const double after = 9 * 0.6 + 1.6 * std::popcount(slow >> 4U);
      const double least =
          std::min({(room - 1.9) / before, (opening + room) / (before + after), room / after});
      late += std::pow(0.25, std::popcount(slow)) * std::pow(0.75, kStops - std::popcount(slow)) *
              factor_above(0.11, least);
    }
    const routing::Problem problem(data);
    const PlanFigures figures = exactly(problem, service, {0.11}, plan_of({problem.customers()}));
    const auto [cost, chance, error, late_drops, their_error] =
        figures.exact.value_or(models::ExactFigures());
    EXPECT_NEAR(1 - chance, late, error) << room;
    EXPECT_LT(error, 0.15 * late) << "at a risk of " << late;
    if (room > 29) {
      EXPECT_LT(late, 1e-7);
    }
  }
}

TEST(ExactFactors, EvaluateAcceptsWhatSolveHasMade) {
  const routing::Problem problem = random_problem(12, 3);
  const ServiceModel model =
      models::make_service_model(problem, {.cv = 0.2, .route_cv = 0.1, .day_cv = 0.04});
  for (const double reliability : {0.95, 0.999, 0.999999}) {
    const PlanFigures solved =
        models::solve(problem, model,
                      {.target = {reliability}, .iterations = 3000, .run = {.replications = 100}})
            .plans[0];
    const PlanFigures judged =
        models::evaluate(problem, model, {solved.plan},
                         {.target = {reliability}, .run = {.replications = 100, .seed = 9}})
            .plans[0];
    EXPECT_TRUE(solved.meets_target) << reliability;
    EXPECT_EQ(judged.conclusion.verdict, models::Verdict::kMet) << reliability;
  }
}

}  // namespace
}  // namespace routesim::testing
