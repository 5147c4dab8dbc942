#include "fixtures/fixtures.hpp"
#include "models/fitting/log_fit.hpp"
#include "models/uncertainty/model_file.hpp"

namespace routesim::testing {
namespace {

models::StopLog log_from(const std::string& text, const models::FitOptions& options = {}) {
  Faults faults;
  return models::read_stop_log({"log.csv", text}, options, faults);
}

std::vector<double> times_in(const std::string& text, const models::FitOptions& options = {}) {
  std::vector<double> times;
  for (const models::Observation& row : log_from(text, options).observations)
    times.push_back(row.time);
  return times;
}

TEST(StopLog, DurationsAreFoundByTheirHeading) {
  for (const char* text :
       {"seconds,rider\n90,r1\n30.5,r2\n", "Dwell time (s);Rider\n90;1\n30,5;2\n",
        "taken\n90\n30,5\n", "service\n0:01:30\n0:00:30.5\n"}) {
    EXPECT_THAT(times_in(text), ElementsAre(90, 30.5)) << text;
  }
  EXPECT_THAT(times_in("a,b\n1,2\n3,4\n", {.column = "B"}), ElementsAre(2, 4));
  for (const char* text : {"a,b\n1,2\n3,4\n", "stop,came,went\n1,8:00,8:05\n2,9:00,9:05\n",
                           "stop_id\n17\n23\n", "Customer No.\n17\n23\n"}) {
    EXPECT_THAT(error_from([&] { times_in(text); }), HasSubstr("`column`")) << text;
  }
  EXPECT_THAT(error_from([] { times_in("90\n30\n45\n"); }), HasSubstr("header row"));
  EXPECT_THAT(error_from([] { times_in("seconds\n90\n-3\n"); }), HasSubstr("log.csv:3"));
}

TEST(StopLog, TimestampsInEveryUsualSpelling) {
  for (const char* row :
       {"2026-03-01 23:58:00,2026-03-02 00:03:00",
        "2026-03-29T00:58:00+01:00,2026-03-29T02:03:00+02:00",
        "2026-03-01T23:58:00Z,2026-03-02T00:03:00.000Z", "01/03/2026 23:58,02/03/2026 00:03",
        "3/1/26 11:58 PM,3/2/26 12:03 AM", "28.02.2026 23:58,01.03.2026 00:03",
        "31-Dec-2026 23:58,1 Jan 2027 00:03", "23:58,0:03", "1772409480,1772409780"}) {
    const std::string text = std::string("Arrival,Departure\n") + row + '\n' + row;
    EXPECT_THAT(times_in(text), ElementsAre(300, 300)) << row;
    EXPECT_EQ(log_from(text).time_unit, routing::TimeUnit::kSeconds) << row;
  }
  EXPECT_THAT(error_from([] { times_in("arrival,departure\n9:00,8:55\n"); }),
              HasSubstr("log.csv:2: departure is \"8:55\"; that is before"));
  EXPECT_THAT(error_from([] { times_in("arrival,departure\n0855,0905\n1010,1020\n"); }),
              HasSubstr("write it with a colon"));
}

TEST(StopLog, WhatSystemsAndSpreadsheetsMakeOfTimes) {
  for (const char* text :
       {"arrival,departure\n0.354166667,0.361111111\n0.999305556,0.009722222\n",
        "arrival;departure\n46082,354166667;46082,361111111\n46082,375;46082,385416667\n",
        "Order,Planned Arrival,Planned Departure,Actual Arrival,Actual "
        "Departure\nA,8:00,8:05,8:25,8:35\nB,8:30,8:35,8:50,9:05\n",
        "Arrival,Departure,Actual arrival,Actual "
        "departure\n8:00,8:05,8:25,8:35\n8:30,8:35,8:50,9:05\n",
        "Time In,Time Out\n8:25,8:35\n8:50,9:05\n", "Ankunft;Abfahrt\n8:25;8:35\n8:50;9:05\n",
        "arrival,departure\n8:00,NaT\n8:25,8:35\n8:50,9:05\n", "dwell\n0 days 00:10:00\nPT15M\n"}) {
    EXPECT_THAT(times_in(text), ElementsAre(600, 900)) << text;
  }
}

TEST(StopLog, TimesWithNoUnitDrawAWarningHereAndInTheModel) {
  std::vector<std::string> warnings;
  Faults faults(collect_in(warnings));
  const std::string model =
      to_toml(fit_log(models::read_stop_log({"log.csv", "duration\n10\n15\n8\n"}, {}, faults), {}));
  static_cast<void>(
      models::read_model_file({"model.toml", model}, routing::TimeUnit::kSeconds, faults));
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("the times name no unit"),
                                    HasSubstr("taken in the problem's, s")));
}

TEST(LogFit, AGroupIsOneInAnyLetterCase) {
  const models::FitResult fit =
      fit_log(log_from("seconds,group\n10,CAFÉ\n30,café\n5,home\n", {.by = "group"}),
              {.min_observations = 2});
  ASSERT_EQ(fit.groups.size(), 3);
  EXPECT_EQ(fit.groups[1].mean, 20);
  const routing::Problem problem =
      Sheets{.stops = "id,demand,group\ndepot,0,\na,1,Café\nb,1,\nc,1,\n"}.read();
  EXPECT_DOUBLE_EQ(model_from("[groups.\"CAFÉ\"]\nmean = 7.3\n", problem).services()[1].mean(),
                   7.3);
}

TEST(LogFit, GroupsThatDifferOnlyInSpellingDrawAWarning) {
  EXPECT_THAT(fit_log(log_from("seconds,group\n1,shop\n2,Shop.\n", {.by = "group"}), {}).warnings,
              Contains(HasSubstr(R"("Shop." and "shop" are fitted apart)")));
}

TEST(LogFit, TheModelFileKeepsZerosAndPoolsSmallGroups) {
  std::string text = "minutes,group\n0,shop\n0,shop\n5000,rare\n";
  double shop_total = 0;
  for (int i = 0; i < 98; ++i) {
    const double time = sim::Distribution::gamma(3, 2).quantile((i + 0.5) / 98);
    text += std::to_string(time) + ",shop\n";
    shop_total += time;
  }
  const models::FitResult fit =
      fit_log(log_from(text, {.by = "group"}), {.family = sim::Family::kGamma});
  EXPECT_THAT(fit.warnings, ElementsAre(HasSubstr("log.csv:2: 2 times of 0"),
                                        HasSubstr("log.csv:4: 5,000 min"), HasSubstr("\"rare\"")));

  const routing::Problem problem =
      Sheets{.stops = "id,demand,service,group\ndepot,0,0,\na,1,1,shop\nb,1,1,rare\nc,1,1,\n",
             .options = {.time_unit = routing::TimeUnit::kSeconds}}
          .read();
  const std::vector<sim::Distribution> services = model_from(to_toml(fit), problem).services();
  EXPECT_NEAR(services[1].mean(), 60 * shop_total / 100,
              1e-3);  // a gamma's fit has the sample's mean
  EXPECT_NEAR(services[1].cdf(0), 0.02, 1e-12);
  EXPECT_NEAR(services[2].mean(), 60 * (shop_total + 5000) / 101, 1e-3);
}

}  // namespace
}  // namespace routesim::testing
