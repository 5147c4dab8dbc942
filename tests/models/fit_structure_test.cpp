// Drivers, customers, sizes and driving: from a log, through the model file, into a plan's figures.
#include "fixtures/fixtures.hpp"
#include "fixtures/made_up_log.hpp"
#include "models/uncertainty/fit_findings.hpp"

namespace routesim::testing {
namespace {

std::string sentence_on(const models::FitResult& fit, std::string_view topic) {
  const auto found = std::ranges::find(fit.sentences, topic, &models::Sentence::topic);
  return found == fit.sentences.end() ? "" : found->text;
}

const sim::Distribution kOwn = sim::Distribution::with_mean(sim::Family::kGamma, 1, 0.4);

TEST(FitStructure, ADriverWithFewStopsIsShrunkFurther) {
  std::mt19937_64 bits(3);
  std::string text = "Dwell (min),Fahrer,Datum\n";
  for (int day = 1; day <= 28; ++day) {
    for (const auto& [name, pace] :
         {std::pair("A", 0.85), {"B", 1.0}, {"C", 1.3}, {"D", 0.9}, {"new", 1.3}}) {
      for (int stop = 0; stop < (name[0] != 'n' ? 15 : day == 1 ? 2 : 0); ++stop)
        text +=
            fmt::format("{},{},{}.02.2026\n",
                        7.3 * pace * (name[0] == 'n' ? 1 : MadeUpLog::draw(kOwn, bits)), name, day);
    }
  }
  const models::FitResult fit = fit_of(text);
  ASSERT_EQ(fit.shared.drivers.size(), 5);
  EXPECT_EQ(fit.shared.drivers[0].name, "C");
  EXPECT_NEAR(fit.shared.drivers[0].factor.mean, 1.3 / 1.0125, 0.05);
  EXPECT_EQ(fit.shared.drivers[1].name, "new");
  EXPECT_NEAR(fit.shared.drivers[1].factor.mean, 1.08, 0.05);
  EXPECT_THAT(sentence_on(fit, "drivers"), HasSubstr("slowest of 5 drivers is \"C\""));
  EXPECT_THAT(to_toml(fit_of(text, {.driver_column = "none"})),
              ::testing::Not(HasSubstr("[drivers")));
  EXPECT_THAT(error_from([&] { fit_of(text, {.route_column = "Tour"}); }),
              HasSubstr("log.csv:1: unknown column \"Tour\""));
}

TEST(FitStructure, EachDriverGetsThePaceAndSpreadThatOptionsWouldGive) {
  const routing::Problem problem =
      Sheets{.fleet = "vehicle,driver,max_duration\nv1,Slow one,61\nv2,unknown,63\n"}.read();
  const models::ServiceModel model = model_from(
      "route_cv = 0.3\nday_cv = 0.1\nspeed_factor = 0.8\n[default]\ncv = 0.4\n"
      "[drivers.'slow ONE']\nfactor = 1.27\nroute_cv = 0.12\n[vehicles.v2]\nfactor = 5\n",
      problem);
  const routing::Plan plan{{{0, {1, 2}}, {1, {3}}}};
  const models::Result result =
      evaluate(problem, model, {plan}, {.run = {.replications = 200'000}});
  routing::ProblemData slower = problem.data();
  for (routing::VehicleType& type : slower.fleet) type.speed_factor = 0.8;
  const routing::Problem slow(slower);
  for (const auto& [route, scale, route_cv] : {std::tuple(0, 1.27, 0.12), {1, 1.0, 0.3}}) {
    const models::Result alone =
        evaluate(slow,
                 models::make_service_model(
                     slow, {.cv = 0.4, .route_cv = route_cv, .day_cv = 0.1, .mean_scale = scale}),
                 {plan}, {.method = models::Method::kExact});
    const double expected = alone.plans[0].routes[route].on_time.probability;
    EXPECT_NEAR(expected, 0.5, 0.499);
    EXPECT_NEAR(result.plans[0].routes[route].exact_on_time.value_or(0), expected, 1e-5);
    EXPECT_NEAR(result.plans[0].routes[route].on_time.probability, expected, 0.004);
  }
  EXPECT_NEAR(result.plans[0].exact.value_or(models::ExactFigures()).on_time,
              result.plans[0].on_time.probability, 0.004);
  const models::Result again =
      evaluate(result.problem, result.model, {plan}, {.run = {.replications = 200'000}});
  EXPECT_EQ(again.plans[0].cost.mean, result.plans[0].cost.mean);
}

TEST(FitStructure, TheRiskThatIsDueToAShortLogIsThatOverThePlainFit) {
  const routing::Problem problem = Sheets{.fleet = "type,count,max_duration\nvan,1,70\n",
                                          .options = {.time_unit = routing::TimeUnit::kMinutes}}
                                       .read();
  const MadeUpLog log{.rows = 31, .has_columns = false};
  const auto first_plan = [&](bool plain) {
    return evaluate(problem, model_from(to_toml(log.fit(5, {.plain = plain})), problem),
                    {{{{0, {1, 2, 3}}}}}, {.method = models::Method::kExact})
        .plans[0];
  };
  const models::PlanFigures widened = first_plan(false);
  const double plain = first_plan(true).on_time.probability;
  EXPECT_LT(widened.on_time.probability, plain - 1e-4);
  EXPECT_NEAR(widened.plain_fit_on_time.value_or(0), plain, 1e-6);
  EXPECT_FALSE(first_plan(true).plain_fit_on_time);
}

TEST(FitStructure, ShrunkMeansOfCustomersBeatTheirOwnAndTheirGroups) {
  std::mt19937_64 bits(8);
  std::map<std::string, std::pair<double, double>> truths;  // the customer's mean, and its group's
  std::string text = "minutes,Customer,Customer Type\n";
  for (int i = 0; i < 300; ++i) {
    const double group = i % 2 == 0 ? 6.1 : 13.7;
    const double mean = group * MadeUpLog::factor(0.2, bits);
    truths[fmt::format("c{}", i)] = {mean, group};
    for (int visit = 0; visit < 2 + i % 7; ++visit)
      text += fmt::format("{},c{},g{}\n", mean * MadeUpLog::draw(kOwn, bits), i, i % 2);
  }
  const models::FitResult fit = fit_of(text);
  ASSERT_EQ(fit.customers.size(), 300);
  std::array<double, 3> errors{};
  for (const models::FittedMean& customer : fit.customers) {
    const auto [truth, group] = truths.at(customer.name);
    errors = {errors[0] + std::pow(customer.base / truth - 1, 2),
              errors[1] + std::pow(customer.observed / truth - 1, 2),
              errors[2] + std::pow(group / truth - 1, 2)};
  }
  EXPECT_LT(errors[0], 0.7 * std::min(errors[1], errors[2]));
  const routing::Problem problem =
      Sheets{.stops = "id,Customer,group\ndepot,,\na,c0,g0\nb,stranger,g1\nc,c0,g0\n",
             .options = {.time_unit = routing::TimeUnit::kMinutes}}
          .read();
  const std::vector<sim::Distribution> services = model_from(to_toml(fit), problem).services();
  EXPECT_NEAR(services[1].mean(), fit.customers[0].base, 1e-6);
  EXPECT_NEAR(services[2].mean(), 13.7, 0.7);
  EXPECT_NEAR(services[2].cv(), std::sqrt(1.16 * 1.04 - 1), 0.04);
}

TEST(FitStructure, AMeanGrowsWithTheSizeOnlyWhereItDoes) {
  for (const double rate : {0.0, 0.37}) {
    std::mt19937_64 bits(4);
    std::string text = "minutes,Weight (kg)\n";
    for (int i = 0; i < 2000; ++i)
      text += fmt::format("{},{}\n", (4.2 + rate * (i % 41)) * MadeUpLog::draw(kOwn, bits), i % 41);
    const models::FittedMean mean = fit_of(text).group_means.at(0);
    EXPECT_NEAR(mean.base, 4.2, 0.3);
    EXPECT_NEAR(mean.rate, rate, 0.05 * rate);
    EXPECT_NEAR(mean.cv, 0.4, 0.02);
  }
}

TEST(FitStructure, DrivingIsHeldAgainstTheProblemsTimesWithoutTheBreaks) {
  const routing::Problem problem =
      Sheets{.options = {.time_unit = routing::TimeUnit::kMinutes}}.read();
  std::array<int, 2> covered{};
  for (int seed = 1; seed <= 100; ++seed) {
    std::mt19937_64 bits(seed);
    std::string text = "route,stop,arrival (min),departure (min)\n";
    for (int route = 0; route < 100; ++route) {
      double clock = route == 7 ? 300 : 480;
      for (routing::StopIndex stop = 1; stop <= 3; ++stop) {
        clock += problem.travel_time(stop - 1, stop) / 0.83 * MadeUpLog::factor(0.22, bits) +
                 (route == 7 && stop == 2 ? 200 : 0);
        const double arrival = std::exchange(clock, clock + 6 * MadeUpLog::draw(kOwn, bits));
        text += fmt::format("{},{},{},{}\n", route, problem.stops()[stop].id, arrival, clock);
      }
    }
    Faults faults;
    const models::FitOptions options{.problem = problem};
    const models::TravelFit travel =
        fit_log(read_stop_log({"log.csv", text}, options, faults), options)
            .travel.value_or(models::TravelFit());
    EXPECT_EQ(travel.left_out, 1);
    covered[0] += travel.speed_factor.low < 0.83 && 0.83 < travel.speed_factor.high ? 1 : 0;
    covered[1] += travel.travel_cv.low < 0.22 && 0.22 < travel.travel_cv.high ? 1 : 0;
  }
  EXPECT_THAT(covered, ::testing::Each(::testing::Ge(90)));
}

TEST(FitStructure, TheBackTestPassesTheFitAndFailsOneThatIgnoresTheRoutes) {
  const std::string text = MadeUpLog{.rows = 8000, .stops_per_route = 25, .route_cv = 0.2}.text(2);
  const models::BackTest sound = fit_of(text).back_test.value_or(models::BackTest());
  EXPECT_EQ(sound.held_out, "days");
  EXPECT_FALSE(sound.fails);
  for (std::size_t i = 0; i < models::BackTest::kLevels.size(); ++i) {
    EXPECT_LT(sound.bands.at(0).within.at(i).low, models::BackTest::kLevels.at(i));
    EXPECT_GT(sound.bands.at(0).within.at(i).high, models::BackTest::kLevels.at(i));
    EXPECT_LT(sound.bands.at(0).within.at(i).high - sound.bands.at(0).within.at(i).low, 0.14);
  }
  const models::FitResult blind = fit_of(text, {.date_column = "none", .driver_column = "none"});
  EXPECT_TRUE(blind.back_test.value_or(models::BackTest()).fails);
  EXPECT_THAT(sentence_on(blind, "back_test"), HasSubstr("too seldom"));
}

TEST(FitStructure, WhatALogWithoutRoutesCouldCostIsTrue) {
  const MadeUpLog log{.rows = 20'000, .has_columns = false};
  std::mt19937_64 bits(1);
  std::vector<double> totals(20'000);
  for (double& total : totals) {
    for (int stop = 0; stop < 25; ++stop) total += MadeUpLog::draw(log.own, bits);
  }
  std::ranges::sort(totals);
  const auto kept = std::ranges::count_if(totals, [&](double total) {
    return total * MadeUpLog::factor(0.15, bits) <= totals[19'000];
  });
  const std::string said = sentence_on(fit_of(log.text(1)), "unknown");
  EXPECT_NEAR(std::stod(said.substr(said.find("only about ") + 11)),
              static_cast<double>(kept) / 200, 1);
}

}  // namespace
}  // namespace routesim::testing
