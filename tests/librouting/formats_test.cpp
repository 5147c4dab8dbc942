#include "fixtures/fixtures.hpp"
#include "routing/io/files.hpp"
#include "routing/io/plans/plans.hpp"

namespace routesim::testing {
namespace {

const std::string kDemands = "CAPACITY : 10\nDEMAND_SECTION\n1 0\n2 1\n3 2\n4 3\n";
const std::string kSquare =
    "DIMENSION : 4\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n3 3 4\n4 0 4\n";

std::string problem_error(const std::string& text) {
  return error_from([&] { problem_from(text); });
}

TEST(Vrplib, EveryWeightFormatGivesTheSameMatrix) {
  for (const auto& [format, weights] : std::vector<std::pair<std::string, std::string>>{
           {"FULL_MATRIX", "999 1 2 3\n1 999 4 5\n2 4 999 6\n3 5 6 999"},
           {"LOWER_ROW", "1\n2 4\n3 5 6"},
           {"LOWER_ROW", "1 2 4 3 5 6"},
           {"LOWER_ROW", "1 2\n4\t3 5\n6"},
           {"UPPER_COL", "1 2 4 3 5 6"},
           {"UPPER_ROW", "1 2 3 4 5 6"},
           {"LOWER_COL", "1 2 3 4 5 6"},
           {"LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"},
           {"UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"},
           {"UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"},
           {"LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"}}) {
    std::string text = kDemands + "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n";
    const routing::Problem problem =
        problem_from(text.append(weights).append("\nEDGE_WEIGHT_FORMAT: ").append(format));
    std::vector<double> row;
    for (routing::StopIndex to = 0; to < 4; ++to)
      row.insert(row.end(), {problem.travel_time(2, to), problem.travel_time(to, 1)});
    EXPECT_THAT(row, ElementsAre(2, 1, 4, 0, 0, 4, 6, 5)) << format;
  }
}

TEST(Vrplib, EveryWeightTypeOnPaper) {
  // Burma's first two towns, in TSPLIB's burma14, are 153 km apart.
  for (const auto& [type, rows, length] : std::vector<std::tuple<std::string, std::string, double>>{
           {"EUC_2D", "2 2 3\n1 0 0", 4},
           {"CEIL_2D", "1 0 0\n2 1 1", 2},
           {"FLOOR_2D\nSCALE : 10", "1 0 0\n2 1 2", 2.2},
           {"MAN_2D", "1 0 0\n2 -2 3", 5},
           {"MAX_2D", "1 0 0\n2 2 3", 3},
           {"EUC_3D\nNODE_COORD_TYPE : THREED_COORDS", "1 0 0 0\n2 2 3 6", 7},
           {"MAN_3D", "1 0 0 0\n2 2 3 6", 11},
           {"MAX_3D", "1 0 0 0\n2 2 3 6", 6},
           {"ATT", "1 0 0\n2 30 40", 16},
           {"GEO", "1 16.47 96.10\n2 16.47 94.44", 153}}) {
    std::string text = "TYPE : TSP\nDIMENSION : 2\nEDGE_WEIGHT_TYPE : " + type;
    EXPECT_DOUBLE_EQ(
        problem_from(text.append("\nNODE_COORD_SECTION\n").append(rows)).travel_time(0, 1), length)
        << type;
  }
  EXPECT_DOUBLE_EQ(
      problem_from(kSquare + kDemands, {.rounding = routing::Rounding()}).distance(0, 1),
      std::sqrt(2));
}

TEST(Vrplib, TheDepotMayBeAnyNodeAndTheLimitCoversService) {
  const routing::Problem problem =
      problem_from(kSquare +
                   "CAPACITY : 9\nDISTANCE : 10\nSERVICE_TIME : 3\nDEMAND_SECTION\n1 5\n2 1\n3 "
                   "2\n4 0\nDEPOT_SECTION\n4\nEOF");
  const routing::Schedule day = schedule(problem, plan_from("Route #1: 0\n", problem).routes.at(0));
  EXPECT_EQ(day.cost, 8);
  EXPECT_EQ(day.duration, 11);
  EXPECT_FALSE(day.on_time);
}

TEST(Vrplib, VehicleKDrivesRouteK) {
  const routing::Problem problem = problem_from(
      kSquare +
      "VEHICLES: 3\nDEMAND_SECTION\n1 0\n2 1\n3 2\n4 3\nCAPACITY_SECTION\n1 3\n2 3\n3 6\n"
      "VEHICLES_FIXED_COST_SECTION\n1 5\n2 5\n3 100\nVEHICLES_UNIT_DISTANCE_COST_SECTION\n1 1\n2 "
      "1\n3 2\n");
  const std::string text = "Route #1: 1\nRoute #2:\nRoute #3: 2 3\nCost 131\n";
  EXPECT_EQ(problem.fleet().size(), 2);
  EXPECT_EQ(sol_text(problem, plan_from(text, problem)), text);
  EXPECT_THAT(error_from([&] { plan_from("Route #4: 1\n", problem); }), HasSubstr("no vehicle 4"));
}

TEST(Vrplib, FaultsAreNamed) {
  EXPECT_THAT(problem_error("SERVICE_TIME : 5\n" + kSquare + kDemands + "SERVICE_TIME : 6\n"),
              AllOf(HasSubstr("problem:15"), HasSubstr("at problem:1")));
  EXPECT_THAT(problem_error("SERVICE_TIME : 5\n" + kSquare + kDemands +
                            "SERVICE_TIME_SECTION\n1 0\n2 5\n3 6\n4 5\n"),
              HasSubstr("problem:18: SERVICE_TIME is 6 here but 5 at problem:1"));
  EXPECT_THAT(problem_error(kSquare + kDemands + "MUTUALLY_EXCLUSIVE_GROUP_SECTION\n1 2 3\n"),
              HasSubstr("MUTUALLY_EXCLUSIVE_GROUP_SECTION is not supported"));
  EXPECT_THAT(problem_error(kSquare + "CAPACITY : 9\nDEMAND_SECTION\n1 0\n2 1\n"),
              HasSubstr("no row for 3 of 4"));
  EXPECT_THAT(problem_error(kSquare), HasSubstr("DEMAND_SECTION is missing"));
  EXPECT_THAT(problem_error("NAME : x\nCOMMENT no colon\n"), HasSubstr("problem:2"));
  EXPECT_THAT(problem_error("DIMENSION : 2000000000\nEDGE_WEIGHT_TYPE : EUC_2D\n"),
              HasSubstr("limit of 100,000"));
  EXPECT_THAT(problem_error("DIMENSION : 90000\nEDGE_WEIGHT_TYPE : EXPLICIT\n"),
              HasSubstr("limit of 8,000"));
}

TEST(Vrplib, OtherAuthorsSpellings) {
  const std::string loads = "1 0 0\n2 1 7\n3 2 6\n4 3 1\n";
  const routing::Problem problem = problem_from("TYPE : CVRP (a remark)\nCAPACITY : 20 10\n" +
                                                kSquare + "LINEHAUL_SECTION\n" + loads);
  EXPECT_THAT(violations(problem, plan_of({{1, 2, 3}})),
              ElementsAre(HasSubstr("dimension 2: it carries 14")));
  EXPECT_EQ(problem_from(kSquare + "DEMAND_SECTION\n" + loads).data().assumptions.at(0).topic,
            "no_capacity");
  std::vector<std::string> warnings;
  plan_from("Route #1: 1 2 3\nCost 12020\n", problem, collect_in(warnings));
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("gives the stated cost")));
}

TEST(Sol, AWrongCostDrawsAWarningThatNamesTheRounding) {
  const routing::Problem problem = problem_from(kSquare + kDemands);
  std::vector<std::string> warnings;
  EXPECT_EQ(plan_from("Route 1 : 1 2 3\nCost: 12\n", problem, collect_in(warnings)).routes,
            plan_of({{1, 2, 3}}).routes);
  EXPECT_THAT(warnings, IsEmpty());
  plan_from("Route #1: 1 2 3\nCost 12.02\n", problem, collect_in(warnings));
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("`round` none")));
  EXPECT_THAT(error_from([&] { plan_from("Route #1: 1 9\n", problem); }),
              HasSubstr(R"(plan:1: the problem has no stop "9")"));
}

TEST(Solomon, WindowsWaitAndTheDepotGivesTheShift) {
  const routing::Problem problem = problem_from(
      "X1\n\nVEHICLE\nNUMBER CAPACITY\n 2 50\n\nCUSTOMER\nCUST NO. XCOORD. YCOORD. DEMAND READY "
      "TIME DUE DATE SERVICE TIME\n"
      " 0 0 0 0 0 100 0\n 1 3 4 10 20 30 7\n");
  const routing::Schedule day = schedule(problem, {.stops = {1}});
  EXPECT_EQ(std::tuple(day.cost, day.waiting, day.duration, day.limit),
            std::tuple(10, 15, 32, 100));
}

TEST(PlanCsv, ADepartureFromEachStopIsNotTakenForTheDepots) {
  const routing::Problem problem =
      Sheets{.options = {.time_unit = routing::TimeUnit::kMinutes}}.read();
  std::vector<std::string> warnings;
  const auto departure_in = [&](const std::string& text) {
    return plan_from(text, problem, collect_in(warnings)).routes.at(0).departure;
  };
  EXPECT_EQ(departure_in("vehicle,stop,departure\n1,a,8:00\n1,b,\n"), 480);
  EXPECT_EQ(departure_in("vehicle,stop,departure\n1,depot,8:00\n1,a,8:15\n1,b,8:25\n"), 480);
  EXPECT_EQ(departure_in("vehicle,stop,route_departure,time_unit\n1,a,8,h\n1,b,8,h\n"), 480);
  EXPECT_THAT(warnings, IsEmpty());
  EXPECT_EQ(departure_in("vehicle,stop,departure\n1,a,8:15\n1,b,8:25\n"), std::nullopt);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("differs from stop to stop")));
}

TEST(PlanCsv, VehiclesGoByTypeOrNumberAndRowsByOrder) {
  const routing::Problem problem =
      Sheets{.fleet = "type,count,capacity\nvan,2,10\ntruck,1,20\n"}.read();
  const std::vector<routing::Route> expected = {{1, {2, 1}}, {0, {3}}};
  for (const char* text : {"vehicle,stop\ntruck,b\ntruck,a\nvan 2,c\n",
                           "Vehicle;Stop\n3;depot\n3;b\n1;c\n3;a\n3;depot\n",
                           "vehicle,stop,order\nTruck-1,a,2\ntruck 1,b,1\nvan,c,1\n",
                           "vehicle,type,stop\nAB 12,truck,b\n,,a\nCD 34,van,c\n"}) {
    EXPECT_EQ(plan_from(text, problem).routes, expected) << text;
  }
  EXPECT_THAT(error_from([&] { plan_from("vehicle,stop\nvan,a\nvan,zz\n", problem); }),
              HasSubstr(R"(plan:3: the problem has no stop "zz")"));
  EXPECT_THAT(error_from([&] { plan_from("vehicle,stop\ntrukc,a\n", problem); }),
              HasSubstr(R"(did you mean "truck"?)"));
  EXPECT_THAT(
      plan_from("vehicle,stop\nvan,a\nvan,depot\nvan,b\nvan,depot\n", problem).routes.at(0).reloads,
      ElementsAre(routing::Reload{1, 0}));
}

std::string vroom_with(const std::string& vehicle, const std::string& job) {
  return R"({"vehicles": [{"id": 7, "start_index": 0)" + vehicle +
         R"(}], "jobs": [{"id": 1, "location_index": 1, "setup": 30, "service": 100)" + job +
         R"(}, {"id": 2, "location_index": 1, "setup": 30}],
           "matrices": {"car": {"durations": [[0, 3600], [null, 0]], "distances": [[0, 5000], [1, 0]]}}})";
}

TEST(Vroom, CostsArePerHourAndKilometreAndTheSpeedFactorDivides) {
  const routing::Problem problem = problem_from(vroom_with(
      R"(, "speed_factor": 2, "max_travel_time": 1800, "time_window": [100, 9000], "costs": {"fixed": 7, "per_hour": 40, "per_km": 3})",
      R"(, "time_windows": [[0, 50], [2500, 2600]])"));
  const routing::Plan plan = plan_from(
      R"({"routes": [{"vehicle": 7, "steps": [{"type": "start", "arrival": 400}, {"type": "job", "id": 1}, {"type": "job", "id": 2}]}]})",
      problem);
  const routing::Schedule day = schedule(problem, plan.routes.at(0));
  EXPECT_DOUBLE_EQ(day.cost, 7 + 20 + 15);
  EXPECT_EQ(day.visits[0].arrival, 2200);
  EXPECT_EQ(day.duration, 2500 + 130 - 400);  // one set-up for both jobs, and no way home
  EXPECT_THAT(violations(problem, plan), IsEmpty());
}

TEST(Vroom, OwnKeysDrawAWarningAndAnAmountYieldsToAPickup) {
  std::vector<std::string> warnings;
  const routing::Problem problem =
      problem_from(vroom_with(R"(, "name": "x", "capacity": [1])",
                              R"(, "customer": "x", "amount": [5], "pickup": [0])"),
                   {.warn = collect_in(warnings)});
  EXPECT_THAT(warnings, ElementsAre(HasSubstr(R"(ignored: "customer" and "name")")));
  EXPECT_THAT(violations(problem, plan_of({{1, 2}})), IsEmpty());
}

TEST(Vroom, AJobBeyondTheDrivingLimitIsImpossible) {
  const routing::Problem problem = problem_from(vroom_with(R"(, "max_travel_time": 3599)", ""));
  EXPECT_THAT(models::check(problem, models::make_service_model(problem)).obstacles,
              Contains(HasSubstr("would drive at least 3600, and its max_travel_time is 3599")));
}

TEST(Vroom, WithoutAMatrixItNeedsASpeedOrAServer) {
  const std::string text =
      R"({"vehicles": [{"id": 1, "start": [4, 50]}], "jobs": [{"id": 1, "location": [4, 51], "setup": 9}, {"id": 2, "location": [4, 51], "setup": 9}]})";
  EXPECT_THAT(problem_error(text), AllOf(HasSubstr("`osrm`"), HasSubstr("`speed`")));
  EXPECT_NEAR(schedule(problem_from(text, {.speed = 36}), {.stops = {1, 2}}).duration, 11119.5 + 9,
              0.1);
}

TEST(Vroom, WhatIsNotSupportedIsRefusedByName) {
  EXPECT_THAT(
      problem_error(vroom_with(R"(, "costs": {"per_task_hour": 9})", R"(, "skils": [1])")),
      AllOf(HasSubstr("vehicles[0].costs.per_task_hour"), HasSubstr(R"(did you mean "skills"?)")));
  EXPECT_EQ(problem_error(vroom_with(R"(, "breaks": [])", R"(, "pickup": [0], "priority": 0)")),
            "no error");
  EXPECT_THAT(problem_error(vroom_with("", R"(, "service": 5)")),
              HasSubstr(R"("service" is given twice)"));
  EXPECT_THAT(problem_error(std::string(100'000, '[')), HasSubstr("limit of 64"));
  EXPECT_THAT(problem_error("{\n\"jobs\": [1,]}"), HasSubstr("line 2"));
}

}  // namespace
}  // namespace routesim::testing
