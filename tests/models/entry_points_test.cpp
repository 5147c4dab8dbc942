// Each command's entry point, as a user of the library calls it.
#include <atomic>
#include <cmath>
#include <fstream>

#include <nlohmann/json.hpp>

#include "fixtures/fixtures.hpp"
#include "support/text_file.hpp"

namespace routesim::testing {
namespace {

class EntryPoint : public ::testing::Test {
 protected:
  [[nodiscard]] std::filesystem::path at(const std::string& name) const {
    return folder_.path() / name;
  }

  std::filesystem::path write(const std::string& name, const std::string& text) {
    std::ofstream(at(name)) << text;
    return at(name);
  }

  /// The route a, b, c takes 31 + 18 × mean_scale of its 60, whatever the seed.
  std::filesystem::path write_study() {
    const Sheets sheets;
    write("stops.csv", sheets.stops);
    write("fleet.csv", sheets.fleet);
    write("durations.csv", sheets.durations);
    write("plan.csv", "vehicle,stop\n1,a\n1,b\n1,c\n");
    return write("growth.toml",
                 "problem = \".\"\nplans = [\"plan.csv\"]\nreplications = 100\n"
                 "[sweep]\nmean_scale = [1, 1.5, 2]\n");
  }

 private:
  ScratchFolder folder_;
};

TEST_F(EntryPoint, CheckAddsUpTheProblemAndThePlanWithTheModelsMeans) {
  const routing::Problem problem = Sheets().read();
  const models::ServiceModel model = models::make_service_model(problem, {.mean_scale = 2});
  const models::CheckResult result = models::check(problem, model, {plan_of({{1, 2, 3}})});
  EXPECT_THAT(result.total_demand, ElementsAre(9));
  EXPECT_THAT(result.total_capacity, ElementsAre(20));
  EXPECT_EQ(result.total_service, 36);
  EXPECT_DOUBLE_EQ(result.mean_travel, 157.0 / 12);
  EXPECT_DOUBLE_EQ(result.asymmetry, 37 / 78.5);
  EXPECT_EQ(std::tuple(result.plan->routes, result.plan->cost, result.plan->routes_late),
            std::tuple(1, 67, 1));
  EXPECT_FALSE(result.has_faults());
  EXPECT_EQ(nlohmann::json::parse(to_json(result))["plan"]["cost"], 67);
  EXPECT_TRUE(models::check(problem, model, {plan_of({{1, 2}})}).has_faults());
}

TEST_F(EntryPoint, FitFindsTheLognormalOfTheLogarithms) {
  std::vector<std::string> warnings;
  const models::FitResult result =
      models::fit(write("log.csv", "minutes\n1\n4\n1\n4\n0\n"),
                  {.family = sim::Family::kLognormal, .warn = collect_in(warnings)});
  const models::GroupFit& all = result.groups.at(0);
  EXPECT_EQ(std::tuple(result.source, result.time_unit, all.mean, all.zeros),
            std::tuple("log.csv", routing::TimeUnit::kMinutes, 2, 1));
  const models::FamilyFit& chosen = all.fits.at(all.chosen.value());
  const auto log_2 = ::testing::DoubleNear(std::log(2), 1e-9);
  EXPECT_THAT(chosen.parameters,
              ElementsAre(::testing::Pair("mu", log_2), ::testing::Pair("sigma", log_2)));
  EXPECT_NEAR(chosen.distribution.cdf(2), 0.2 + 0.8 / 2, 1e-9);
  EXPECT_THAT(warnings, Contains(HasSubstr("1 time of 0")));

  write_result(result, at("model.toml"));
  const models::ServiceModel model =
      models::make_service_model(Sheets().read(), {.file = at("model.toml")});
  // The file has the family, with the log's own mean and zeros.
  EXPECT_NEAR(model.services()[1].mean(), 2, 1e-6);
  EXPECT_NEAR(model.services()[1].cdf(0), 0.2, 1e-12);
}

TEST_F(EntryPoint, FitTellsStopsFromGroupsByTheHeadingUnlessTold) {
  const auto log = write("log.csv", "seconds,Stop ID,kind\n1,a,shop\n2,a,shop\n");
  EXPECT_THAT(to_toml(models::fit(log, {.by = "Stop ID", .min_observations = 2})),
              HasSubstr(R"([stops."a"])"));
  EXPECT_THAT(to_toml(models::fit(log, {.by = "kind", .min_observations = 2})),
              HasSubstr(R"([groups."shop"])"));
  EXPECT_EQ(models::fit(log, {.by = "kind", .by_kind = models::ByKind::kStops}).by_kind,
            models::ByKind::kStops);
  EXPECT_THAT(error_from([&] {
                models::fit(log, {.family = sim::Family::kEmpirical, .spread_only = true});
              }),
              HasSubstr("`spread_only` needs a family with a CV"));
}

TEST_F(EntryPoint, StudyScoresThePlanInEveryScenario) {
  const models::StudyResult result = models::study(write_study(), {.output = {at("out.h5")}});
  EXPECT_THAT(result.plans, ElementsAre("plan.csv"));
  EXPECT_THAT(result.scenarios.at(1).values, ElementsAre(models::AxisValue(1.5)));
  EXPECT_THAT(result.figures.at("cost"), ElementsAre(49, 58, 67));
  EXPECT_THAT(result.figures.at("on_time"), ElementsAre(1, 1, 0));
  EXPECT_THAT(result.plans_by_id.at(0).plan.routes.at(0).stops, ElementsAre(1, 2, 3));
  EXPECT_THROW(static_cast<void>(result.figure("cost", 0, 1)), std::out_of_range);
  EXPECT_EQ(models::read_result(at("out.h5")).json, to_json(result));
  EXPECT_FALSE(exists(at("out.h5.journal")));
}

TEST_F(EntryPoint, AStudyThatCouldNotWriteResumesWithNothingLeftToDo) {
  const auto file = write_study();
  models::StudyOptions options{.output = {at("out.csv")}};
  options.write = [](const models::StudyResult&) { throw std::runtime_error("the disk is full"); };
  EXPECT_THAT([&] { models::study(file, options); },
              ::testing::ThrowsMessage<std::runtime_error>(HasSubstr("`resume` goes on")));

  options.write = nullptr;
  options.resume = true;
  options.on_progress = [](const models::Progress&) { ADD_FAILURE() << "work was done again"; };
  EXPECT_THAT(models::study(file, options).figures.at("cost"), ElementsAre(49, 58, 67));
  EXPECT_THAT(read_bytes(at("out.csv")), HasSubstr("3,2,plan.csv,0,1,0,1,67,"));
}

TEST_F(EntryPoint, ACancelledStudyWritesOnlyItsJournal) {
  std::atomic<bool> stop = false;
  const models::StudyOptions options{.output = {at("out.csv")},
                                     .threads = 1,
                                     .on_progress = [&](const models::Progress&) { stop = true; },
                                     .cancelled = [&] { return stop.load(); }};
  EXPECT_THAT([&] { models::study(write_study(), options); },
              ::testing::ThrowsMessage<std::runtime_error>(HasSubstr("interrupted")));
  EXPECT_TRUE(exists(at("out.csv.journal")));
  EXPECT_FALSE(exists(at("out.csv")));
}

TEST_F(EntryPoint, AStudyIsCheckedAndEstimatedBeforeAnythingIsWritten) {
  const auto file = write_study();
  const models::StudyEstimate estimate =
      models::estimate_study(file, {.output = {at("out.csv")}, .threads = 3});
  EXPECT_EQ(std::tuple(estimate.scenarios.size(), estimate.searches, estimate.threads),
            std::tuple(3, 0, 3));
  EXPECT_GT(estimate.seconds, 0);
  EXPECT_FALSE(exists(at("out.csv.journal")));
  EXPECT_THAT(error_from([&] { models::study(file, {.output = {at("plan.csv")}}); }),
              HasSubstr("is an input"));
  EXPECT_THAT(error_from([&] { models::study(file, {.output = {at("out.sol")}}); }),
              HasSubstr("must end in one of"));
  EXPECT_THAT(error_from([&] { models::study(file, {.resume = true}); }), HasSubstr("`output`"));
}

TEST_F(EntryPoint, AStoredResultGivesThePageOfTheResultItself) {
  const routing::Problem problem = Sheets().read();
  const models::Result result =
      models::evaluate(problem, models::make_service_model(problem), {plan_of({{1, 2, 3}})},
                       {.run = {.replications = 10}});
  write_result(result, at("page.html"));
  const std::string page = read_bytes(at("page.html"));
  EXPECT_THAT(page, AllOf(HasSubstr("</html>"), HasSubstr(to_json(result))));
  for (const char* name : {"result.json", "result.h5"}) {
    write_result(result, at(name));
    EXPECT_TRUE(to_html(models::read_result(at(name))) == page) << name;
  }
  EXPECT_THAT(error_from([&] { models::read_result(write("other.json", "{}")); }),
              HasSubstr("not a result of routesim"));
}

TEST_F(EntryPoint, ASolFileWarnsOnlyWhenItLosesADeparture) {
  const routing::Problem problem = Sheets().read();
  routing::Plan plan = plan_of({{1, 2, 3}});
  for (const double departure : {0, 5}) {
    plan.routes[0].departure = departure;
    std::vector<std::string> warnings;
    write_result(models::evaluate(problem, models::make_service_model(problem), {plan},
                                  {.run = {.replications = 10}}),
                 at("plan.sol"), {.warn = collect_in(warnings)});
    EXPECT_EQ(warnings.size(), departure > 0 ? 1 : 0);
  }
}

}  // namespace
}  // namespace routesim::testing
