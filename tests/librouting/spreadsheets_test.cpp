#include "fixtures/fixtures.hpp"

namespace routesim::testing {
namespace {

std::string refusal_of(const Sheets& sheets) {
  return error_from([&] { static_cast<void>(sheets.read()); });
}

void expect_the_usual_problem(const Sheets& sheets, double unit = 1) {
  const routing::Problem problem = sheets.read();
  ASSERT_EQ(problem.customers().size(), 3);
  const routing::Schedule day =
      schedule(problem, plan_from("vehicle,stop\nvan,a\nvan,b\nvan,c\n", problem).routes.at(0));
  EXPECT_DOUBLE_EQ(day.travel, 31 * unit);
  EXPECT_DOUBLE_EQ(day.service, 18 * unit);
  EXPECT_DOUBLE_EQ(day.limit, 60 * unit);
  EXPECT_THAT(day.load, ElementsAre(9));
}

std::string in_utf16(const std::string& ascii, bool big_endian) {
  std::string bytes;
  for (const char c : ascii) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

TEST(Spreadsheets, StopsReadTheSameHoweverTheyWereSaved) {
  const std::string clean = Sheets().stops;
  for (const std::string& stops : std::vector<std::string>{
           clean, "\xEF\xBB\xBF" + clean, "\xFF\xFE" + in_utf16(clean, false),
           "\xFE\xFF" + in_utf16(clean, true), in_utf16(clean, false),
           "id,demand,service\r\ndepot,0,0\r\na,2,5\r\nb,3,6\r\nc,4,7",
           "id,demand,service\rdepot,0,0\ra,2,5\rb,3,6\rc,4,7\r",
           "id;demand;service\ndepot;0;0\na;2,0;5,00\nb;3;6\nc;4;7\n",
           "id\tdemand\tservice\ndepot\t0\t0\na\t2\t5\nb\t3\t6\nc\t4\t7\n",
           "sep=|\nid|demand|service\ndepot|0|0\na|2|5\nb|3|6\nc|4|7\n",
           "Stops for Monday, week 3,,\n,,\n" + clean + ",,\n\n", clean + "Total,9,18\n",
           clean + ",9,18\n", clean + "\nExported on Monday\n", "# a comment\n" + clean,
           "Stop ID, DEMAND ,Notes,Service Time\ndepot,,,\na, 2 ,\"ring, "
           "twice\",5\nb,3,\"two\nlines\",6\nc,4,,7\n",
           "id,demand,service\na,2,5\nb,3,6\nid,demand,service\nc,+4,7e0\ndepot,0,0\n"}) {
    SCOPED_TRACE(stops);
    expect_the_usual_problem({.stops = stops});
  }
}

TEST(Spreadsheets, MatricesMatchByLabelOrByOrder) {
  for (const char* durations :
       {"DEPOT,A,B,C,FROM\n0,10,20,30,depot\n11,0,4,9,a\n21,8,0,5,b\n12,13,14,0,c\n",
        ",c,a,depot,b\nb,5,8,21,0\ndepot,30,10,0,20\nc,0,13,12,14\na,9,0,11,4\n",
        "0,10,20,30\n11,0,4,9\n21,8,0,5\n12,13,14,0\n",
        "0,10,20,30,\n11,0,4,9,\n21,8,0,5,\n12,13,14,0,\n",
        "depot,a,b,c\n0,10,20,30\n11,0,4,9\n21,8,0,5\n12,13,14,0\n",
        "c,a,depot,b\n0,13,12,14\n9,0,11,4\n30,10,0,20\n5,8,21,0\n",
        "depot,0,10,20,30\na,11,0,4,9\nb,21,8,0,5\nc,12,13,14,0\n",
        ",0,1,2,3\n0,0,10,20,30\n1,11,0,4,9\n2,21,8,0,5\n3,12,13,14,0\n",
        "Travel "
        "times\nfrom;depot;a;b;c;gone\ndepot;-;10,0;20;30;1\na;11;-;4;9;1\nb;21;8;-;5;1\nc;12;13;"
        "14;-;1\ngone;1;1;1;1;-\n"}) {
    SCOPED_TRACE(durations);
    expect_the_usual_problem({.durations = durations});
  }
}

TEST(Spreadsheets, NumericIdsAreLabelsToo) {
  const Sheets sheets{.stops = "id,demand,service\n0,0,0\n1,1,1\n2,1,1\n",
                      .durations = ",2,0,1\n2,0,5,6\n0,2,0,1\n1,4,3,0\n"};
  EXPECT_EQ(sheets.read().travel_time(2, 1), 6);
  EXPECT_EQ((Sheets{.stops = sheets.stops, .durations = "0,1,2\n3,0,4\n5,6,0\n"}.read().travel_time(
                2, 1)),
            6);
}

TEST(Spreadsheets, BadMatricesAreRefusedWithRowAndColumn) {
  const auto with_row_b = [](const std::string& row) {
    return refusal_of({.durations = "from,depot,a,b,c\ndepot,0,10,20,30\na,11,0,4,9\n" + row +
                                    "\nc,12,13,14,0\n"});
  };
  EXPECT_THAT(with_row_b("b,21,-8,0,5"),
              HasSubstr(R"(durations.csv:4: row "b", column "a" is "-8")"));
  for (const std::string cell : {"far", "nan", "1e999", "1e13"})
    EXPECT_THAT(with_row_b("b,21,8,0," + cell), HasSubstr("column \"c\" is \"" + cell));
  EXPECT_THAT(with_row_b("b,21,8,0"),
              HasSubstr(R"(durations.csv:4: the row of "b" has 3 values; it must have 4)"));
  EXPECT_THAT(with_row_b(""), HasSubstr(R"(no row for "b")"));
  EXPECT_THAT(refusal_of({.durations = "0,100,200\n300,0,400\n500,600,0\n"}),
              HasSubstr("has 3 values; it must have 4"));
  EXPECT_THAT(refusal_of({.durations = "0,1,2,3,4\n1,0,2,3,4\n1,2,0,3,4\n1,2,3,0,4\n1,2,3,4,0\n"}),
              HasSubstr("more than 4 rows"));
}

TEST(Spreadsheets, AnEmptyCellIsNoRoadAndAHugeOneDrawsAWarning) {
  std::vector<std::string> warnings;
  const routing::Problem problem = Sheets{
      .durations =
          "from,depot,a,b,c\ndepot,0,,20,30\na,11,0,null,9\nb,21,8,0,7777777\nc,12,13,14,0\n",
      .options = {.warn = collect_in(
                      warnings)}}.read();
  EXPECT_EQ(problem.travel_time(0, 1), routing::kNoRoad);
  EXPECT_EQ(problem.travel_time(1, 2), routing::kNoRoad);
  EXPECT_EQ(problem.travel_time(2, 3), 7777777);
  EXPECT_THAT(warnings, ElementsAre(AllOf(HasSubstr("7777777"), HasSubstr("no road"))));
}

TEST(Spreadsheets, UnitsAreConvertedAndNeverMixed) {
  Sheets sheets{.stops = "id,demand,service (min)\ndepot,0,0\na,2,5\nb,3,6\nc,4,7\n"};
  EXPECT_THAT(refusal_of(sheets), AllOf(HasSubstr("service (min)"), HasSubstr("`time_unit`")));
  sheets.options.time_unit = routing::TimeUnit::kMinutes;
  expect_the_usual_problem(sheets);

  sheets.stops = "id,demand,ｓｅｒｖｉｃｅ（s）\ndepot,0,0\na,2,300\nb,3,360\nc,4,420\n";
  expect_the_usual_problem(sheets);

  sheets.stops = "id,demand,service\ndepot,0,0\na,2,300 s\nb,3,0:06:00\nc,4,7\n";
  sheets.fleet = "type,count,capacity,max_duration,cost_per_hour\nvan,2,10,1:00,€30\n";
  expect_the_usual_problem(sheets);
  EXPECT_DOUBLE_EQ(sheets.read().fleet()[0].cost_per_time, 0.5);
  sheets.stops = "id,demand,service\ndepot,0,0\na,2,5:00\nb,3,6\nc,4,7\n";
  EXPECT_THAT(refusal_of(sheets), HasSubstr("hours and minutes or minutes and seconds"));
}

TEST(Spreadsheets, ARatesUnitIsFoundBesideACurrencyOrTheHeadingIsRefused) {
  const auto van_with = [](const std::string& heading) {
    return Sheets{.fleet = "type,count,capacity,max_duration," + heading + "\nvan,2,10,60,30\n",
                  .distances = "Lengths (m)\n0,1,1,1\n1,0,1,1\n1,1,0,1\n1,1,1,0\n",
                  .options = {.time_unit = routing::TimeUnit::kMinutes}}
        .read()
        .fleet()[0];
  };
  for (const char* heading : {"Cost per hour (EUR)", "cost_per_hour_usd", "Time cost (€/h)",
                              "cost_per_time [per hour in $]", "time_cost_per_hour_eur"})
    EXPECT_DOUBLE_EQ(van_with(heading).cost_per_time, 0.5) << heading;
  EXPECT_DOUBLE_EQ(van_with("cost_per_km (EUR)").cost_per_distance, 0.03);
  EXPECT_DOUBLE_EQ(van_with("cost_per_travel_time (per h)").cost_per_travel_time, 0.5);
  EXPECT_DOUBLE_EQ(van_with("Fixed cost EUR").fixed_cost, 30);
  for (const char* heading : {"cost_per_distance (per 100 km)", "cost_per_time (per day)",
                              "max_distance (ft)", "cost_per_hour (cents)", "cost_per_km (mi)"})
    EXPECT_THAT(error_from([&] { van_with(heading); }), HasSubstr("is not understood")) << heading;
  EXPECT_THAT(error_from([&] { van_with("overtime (min)"); }), HasSubstr("not supported"));
}

TEST(Spreadsheets, TheCornerSaysWhatAClockTimeInAMatrixMeans) {
  const auto minutes_under = [](const std::string& corner) {
    return Sheets{.stops = "id,demand\ndepot,0\na,1\n",
                  .durations = corner + ",depot,a\ndepot,0,1:30\na,0:00:45,0\n",
                  .options = {.time_unit = routing::TimeUnit::kMinutes}}
        .read()
        .travel_time(0, 1);
  };
  EXPECT_DOUBLE_EQ(minutes_under("from (mm:ss)"), 1.5);
  EXPECT_DOUBLE_EQ(minutes_under("from (h:mm)"), 90);
  EXPECT_THAT(error_from([&] { minutes_under("from"); }), HasSubstr("(mm:ss) in the corner"));
}

TEST(Spreadsheets, NoCountIsNotAnUnlimitedOne) {
  for (const std::string count : {"", "none", "-", "n/a"}) {
    EXPECT_THAT(refusal_of({.fleet = "type,count,capacity\nvan," + count + ",10\n"}),
                HasSubstr("fleet.csv:2: count"));
  }
}

TEST(Spreadsheets, WhatMayBeMeantOtherwiseDrawsAWarning) {
  std::vector<std::string> warnings;
  static_cast<void>(Sheets{.stops = "id,demand,x,y\ndepot,0,0,0\na,1,1,1\n#b,1,2,2\n",
                           .fleet = "type,count,capacity,fuel cost\nvan,2,10,3\n",
                           .durations = "",
                           .options = {.max_duration = 60, .warn = collect_in(warnings)}}
                        .read());
  EXPECT_THAT(warnings, AllOf(Contains(HasSubstr(R"(stops.csv:4: the row "#b" is read as data)")),
                              Contains(HasSubstr(R"("fuel cost" is ignored)"))));
}

TEST(Spreadsheets, VehiclesOfTwoTypesMayShareANumber) {
  const routing::Problem problem =
      Sheets{.fleet = "type,count,capacity\nvan,1,10\ntruck,1,20\n"}.read();
  EXPECT_THAT(plan_from("vehicle_type,vehicle,stop\nvan,1,a\ntruck,1,b\n,1,c\n", problem).routes,
              ElementsAre(routing::Route{0, {1}}, routing::Route{1, {2, 3}}));
}

TEST(Spreadsheets, AnAmbiguousNumberIsSettledByTheFileOrRefused) {
  const auto demand_of_a = [](const std::string& a, const std::string& b) {
    return Sheets{.stops = "id;demand;service\ndepot;0;0\na;" + a + ";5\nb;" + b + ";6\nc;4;7\n"}
        .read()
        .stops()[1]
        .demand[0];
  };
  EXPECT_EQ(demand_of_a("1,234", "0,5"), 1.234);
  EXPECT_EQ(demand_of_a("1,234", "0.5"), 1234);
  EXPECT_EQ(demand_of_a("1.234", "0,5"), 1234);
  EXPECT_EQ(demand_of_a("1 234,5", "3"), 1234.5);
  const Sheets quoted{.stops = "id,demand,service\ndepot,0,0\na,1.200,\"5,5\"\nb,3,6\nc,4,7\n"};
  EXPECT_EQ(quoted.read().stops()[1].demand[0], 1200);
  for (const std::string number : {"1,234", "1.234"})
    EXPECT_THAT(error_from([&] { demand_of_a(number, "3"); }),
                AllOf(HasSubstr("stops.csv:3"), HasSubstr("could be")));
}

TEST(Spreadsheets, WholeNumbersInAMatrixShowThatACommaGroupsThousands) {
  const auto with_first_row = [](const std::string& row) {
    return Sheets{.durations = row + "\n11;0;4;9\n21;8;0;5\n12;13;14;0\n"};
  };
  for (const char* row : {"0;10;20;1,052", "0;10;20;1.052"})
    EXPECT_EQ(with_first_row(row).read().travel_time(0, 3), 1052);
  EXPECT_EQ(with_first_row("0;10;2,5;1,052").read().travel_time(0, 3), 1.052);
  EXPECT_THAT(refusal_of(with_first_row("0;10;2000;1,052")), HasSubstr("could be"));
}

TEST(Spreadsheets, AllFaultsComeAtOnceWithLineAndValue) {
  EXPECT_THAT(
      refusal_of(
          {.stops = "id,demand,service,service_cv\ndepot,0,0,\na,two,5,50%\nb,3,inf,\nc,4,7,-0.3\n",
           .fleet = "type,count,capacity\nvan,1.5,10\n"}),
      AllOf(HasSubstr(R"(stops.csv:3: demand of "a" is "two")"),
            HasSubstr(R"(stops.csv:4: service of "b" is "inf")"),
            HasSubstr(R"(stops.csv:5: service_cv of "c" is -0.3; it must be 0 or more)"),
            HasSubstr(R"(fleet.csv:2: count of "van" is 1.5)")));
  EXPECT_THAT(refusal_of({.stops = "id,demand\ndepot,0\na,1\na,2\n"}),
              AllOf(HasSubstr("stops.csv:4"), HasSubstr("first at stops.csv:3")));
  EXPECT_THAT(refusal_of({.stops = "id,demand,service\ndepot,0,0\na,2,5,5\nb,3,6\nc,4,7\n"}),
              HasSubstr("stops.csv:3: the row has 4 cells"));
  EXPECT_THAT(refusal_of({.stops = "id,demand,service_sd\ndepot,0,0\na,2,5\nb,3,6\nc,4,7\n"}),
              HasSubstr(R"("service_sd" would change the answer)"));
  EXPECT_THAT(refusal_of({.stops = "PK\x03\x04 and so on"}), HasSubstr("a zip archive"));
}

TEST(Spreadsheets, AMisspeltColumnDrawsAWarning) {
  std::vector<std::string> warnings;
  expect_the_usual_problem(
      {.fleet = "type,count,capacity,max_duration,fixed_cots,colour\nvan,2,10,60,5,red\n",
       .options = {.warn = collect_in(warnings)}});
  EXPECT_THAT(warnings,
              ElementsAre(HasSubstr(R"("fixed_cots" is ignored; did you mean "fixed_cost"?)")));
}

TEST(Spreadsheets, IdsStayAsTyped) {
  const Sheets sheets{
      .stops =
          "id,x,y,demand\ndepot,0,0,0\n007,1,1,1\n1E5,1,1,1\nCaf\xE9 "
          "Nord,1,1,1\n=A1,1,1,1\n<b>x</b>,1,1,1\n\"a,\"\"b\"\"\",1,1,1\nTotal,1,1,1\n",
      .durations = ""};
  const routing::Problem problem = sheets.read();
  for (const char* id : {"007", "1E5", "Café Nord", "=A1", "<b>x</b>", "a,\"b\"", "Total"})
    EXPECT_TRUE(problem.find_stop(id)) << id;
}

TEST(Spreadsheets, SeveralCapacitiesPairUpByName) {
  const routing::Problem problem =
      Sheets{.stops = "id,demand_kg,demand (pallets)\ndepot,0,0\na,200,1\nb,300,1\nc,400,1\n",
             .fleet = "type,count,capacity_pallets,capacity (kg)\nvan,2,2,1000\n"}
          .read();
  EXPECT_THAT(violations(problem, plan_of({{1, 2, 3}})),
              ElementsAre(HasSubstr("dimension 2: it carries 3 and its capacity is 2")));
}

TEST(Spreadsheets, LatitudesGiveStraightLineEstimates) {
  std::vector<std::string> warnings;
  Sheets sheets{.stops = "id,lat,lon,demand,service\ndepot,50,4,0,0\na,51,4,1,5\n",
                .fleet = "type,count,capacity,max_duration,cost_per_km\nvan,1,1,600,2\n",
                .durations = ""};
  EXPECT_THAT(refusal_of(sheets), HasSubstr("`speed`"));
  sheets.options = {
      .time_unit = routing::TimeUnit::kMinutes, .speed = 30, .warn = collect_in(warnings)};
  const routing::Problem problem = sheets.read();
  EXPECT_NEAR(problem.distance(0, 1), 111.195, 0.001);  // a degree of a great circle
  EXPECT_NEAR(problem.travel_time(0, 1), 222.39, 0.01);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("straight-line")));
}

TEST(Spreadsheets, AnOsrmTableIsInSecondsAndMetres) {
  const Sheets sheets{
      .stops = "id,demand,service (min)\ndepot,0,0\na,1,5\n",
      .fleet = "type,count,capacity,max_duration (h),cost_per_km,cost_per_hour\nvan,1,1,8,2,0\n",
      .durations =
          R"({"code": "Ok", "durations": [[0, 90.5], [60, 0]], "distances": [[0, 1500], [1000, 0]]})"};
  const routing::Schedule day = schedule(sheets.read(), {.stops = {1}});
  EXPECT_DOUBLE_EQ(day.duration, 450.5);
  EXPECT_DOUBLE_EQ(day.limit, 28800);
  EXPECT_DOUBLE_EQ(day.cost, 5);
}

}  // namespace
}  // namespace routesim::testing
