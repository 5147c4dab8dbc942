#include "fixtures/fixtures.hpp"
#include "routing/course/obstacles.hpp"

namespace routesim::testing {
namespace {

std::vector<std::string> faults_of(const Sheets& sheets, const std::string& rows) {
  const routing::Problem problem = sheets.read();
  return violations(problem, plan_from("vehicle,stop\n" + rows, problem));
}

constexpr const char* kAbc = "van,a\nvan,b\nvan,c\n";

TEST(RuleColumns, SkillsAndAllowedVehiclesAreNamedWhereTheyAreLacking) {
  const Sheets sheets{
      .stops =
          "id,demand,service,Skills,Allowed vehicles\ndepot,0,0,,\na,2,5,\"Fridge, tail "
          "lift\",\nb,3,6,,Truck\nc,4,7,fridge,\n",
      .fleet = "type,count,capacity,skills,max_stops\nvan,1,10,FRIDGE,2\ntruck,1,10,tail lift,\n"};
  EXPECT_THAT(faults_of(sheets, kAbc),
              ElementsAre("route 1 (van) has 3 stops; max_stops is 2",
                          "route 1 (van) serves \"a\" without the skill tail lift",
                          "route 1 (van) serves \"b\", which does not allow that vehicle"));
  EXPECT_THAT(find_obstacles(sheets.read()).reasons,
              ElementsAre("\"a\" needs fridge and tail lift, which no vehicle has"));
}

TEST(RuleColumns, TheLoadIsCheckedAlongTheRoute) {
  const Sheets sheets{.stops =
                          "id,demand,service,pickup\ndepot,0,0,\na,2,5,3.5\nb,3,6,\nc,4,7,1\n"};
  EXPECT_THAT(
      faults_of(sheets, kAbc),
      ElementsAre(
          "route 1 (van) is overloaded on leaving \"a\": it carries 10.5 and its capacity is 10"));
  EXPECT_THAT(faults_of(sheets, "van,b\nvan,a\nvan,c\n"), IsEmpty());
  const Sheets collections{.stops = "id,pickup (kg)\ndepot,\na,900\nb,30\nc,71\n",
                           .fleet = "type,count,capacity (t)\nvan,1,1\n"};
  EXPECT_THAT(faults_of(collections, kAbc), ElementsAre(HasSubstr("it carries 1.001")));
}

TEST(RuleColumns, BackhaulsComeLastAndShipmentsInOrder) {
  const Sheets backhauls{.stops = "id,demand,backhaul\ndepot,0,\na,2,no\nb,9,Yes\nc,4,\n"};
  EXPECT_THAT(faults_of(backhauls, kAbc),
              Contains(HasSubstr("delivers to \"c\" after the backhaul \"b\"")));
  EXPECT_THAT(faults_of(backhauls, "van,a\nvan,c\nvan,b\n"), IsEmpty());
  const Sheets shipments{.stops = "id,demand,pickup_from\ndepot,0,\na,,\nb,3,depot\nc,7.5,a\n"};
  EXPECT_THAT(faults_of(shipments, "van,b\nvan,a\nvan,c\n"), IsEmpty());
  EXPECT_THAT(faults_of(shipments, kAbc), ElementsAre(HasSubstr("it carries 10.5")));
  EXPECT_THAT(faults_of(shipments, "van,c\nvan,b\nvan,a\n"),
              ElementsAre(HasSubstr("without having picked up at \"a\"")));
}

TEST(RuleColumns, ABreakMayFallInTheMiddleOfALeg) {
  const routing::Problem problem =
      Sheets{.fleet = "type,count,capacity,break,break_open,break_close\nvan,2,10,7,17.5,18\n"}
          .read();
  const auto day_with = [&](const std::string& rows) {
    return schedule(problem, plan_from("vehicle,stop\n" + rows, problem).routes.at(0));
  };
  // The van leaves a at 15 and would reach b at 19.
  const routing::Schedule day = day_with("van,a\nvan,Break\nvan,b\nvan,c\n");
  EXPECT_EQ(day.pauses.at(0).start, 17.5);
  EXPECT_EQ(day.visits[1].arrival, 26);
  EXPECT_EQ(day.duration, 49 + 7);
  EXPECT_TRUE(day.on_time);
  EXPECT_EQ(day_with(kAbc).duration, 49 + 7);
  EXPECT_EQ(day_with("van,break\nvan,a\nvan,b\nvan,c\n").waiting, 7.5);
  EXPECT_FALSE(day_with("van,a\nvan,b\nvan,break\nvan,c\n").on_time);
  EXPECT_THAT(error_from([&] { day_with("van,a\nvan,break\nvan,break\n"); }),
              HasSubstr("the route has 2 breaks"));
}

TEST(RuleColumns, ASecondTripWaitsForItsGoodsAndForTheReload) {
  const Sheets sheets{
      .stops = "id,demand,service,release\ndepot,0,0,\na,2,5,1.5\nb,3,6,\nc,4,7,50.25\n",
      .fleet = "type,count,capacity,reload_time,max_trips\nvan,1,5,8,2\n"};
  const routing::Problem problem = sheets.read();
  for (const char* text :
       {"vehicle,stop\nvan,a\nvan,b\nvan,depot\nvan,c\n",
        "vehicle,trip,sequence,stop\nvan,2,1,c\nvan,1,2,b\nvan,1,1,a\n", "Route #1: 1 2 0 3\n"}) {
    const routing::Plan plan = plan_from(text, problem);
    const routing::Schedule day = schedule(problem, plan.routes.at(0));
    EXPECT_THAT(violations(problem, plan), IsEmpty());
    EXPECT_EQ(day.departure, 1.5);
    EXPECT_EQ(day.pauses.at(0).waiting, 50.25 - (1.5 + 10 + 5 + 4 + 6 + 21));
    EXPECT_EQ(day.visits[2].arrival, 50.25 + 8 + 30);
    EXPECT_EQ(day.load[0], 5);
  }
  EXPECT_THAT(faults_of(sheets, "van,a\nvan,depot\nvan,b\nvan,depot\nvan,c\n"),
              ElementsAre(HasSubstr("makes 3 trips; max_trips is 2")));
}

TEST(RuleColumns, ALostPrizeIsACostAndNoViolation) {
  const routing::Problem problem =
      Sheets{.stops = "id,demand,service,prize\ndepot,0,0,\na,2,5,\nb,3,6,0\nc,4,7,12.75\n"}.read();
  const models::PlanFigures plan =
      evaluate(problem, models::make_service_model(problem), {plan_of({{1}})}).plans[0];
  EXPECT_THAT(plan.violations, IsEmpty());
  EXPECT_THAT(plan.left_out, ElementsAre(2, 3));
  EXPECT_EQ(plan.cost.mean, 10 + 5 + 11 + 12.75);
}

TEST(RuleColumns, TimesMayDependOnTheVehicleType) {
  const routing::Problem problem =
      Sheets{
          .stops =
              "id,service,Service Big truck,setup_big_truck\ndepot,0,,\na,5,7.5,2\nb,6,,\nc,7,,1\n",
          .fleet = "type,count\nvan,1\nBig truck,1\n"}
          .read();
  EXPECT_EQ(schedule(problem, {0, {1, 2, 3}}).service, 18);
  EXPECT_EQ(schedule(problem, {1, {1, 2, 3}}).service, 18 + 2.5 + 3);
}

TEST(RuleColumns, FaultsNameTheirLineAndValue) {
  const auto error_with = [](const std::string& heading, const std::string& cell) {
    return error_from([&] {
      (void)Sheets{.stops = "id,demand," + heading + "\ndepot,0,\na,2," + cell + "\nb,3,\nc,4,\n"}
          .read();
    });
  };
  for (const auto& [heading, cell] : {std::pair("pickup_from", "zz"),
                                      {"backhaul", "7"},
                                      {"allowed_vehicles", "bus"},
                                      {"prize", "-3"},
                                      {"release", "soon"}})
    EXPECT_THAT(error_with(heading, cell), AllOf(HasSubstr("stops.csv:3"), HasSubstr(cell)))
        << heading;
  EXPECT_EQ(error_with("priority", "High"), "no error");
  EXPECT_THAT(error_from([] {
                (void)Sheets{.fleet = "type,count,capacity,break_open\nvan,1,9,20\n"}.read();
              }),
              HasSubstr("a window but no length"));
}

TEST(RuleFormats, LiAndLimsRowsNameEachOther) {
  const std::string start = "2 10 1\n0 0 0 0 0 99 0 0 0\n1 3 4 -7 0 50 2 2 0\n";
  const routing::Problem problem = problem_from(start + "2 0 4 7 0 50 2 0 1\n");
  EXPECT_EQ(problem.data().shipments.at(0).pickup, 2U);
  EXPECT_EQ(schedule(problem, {0, {2, 1}}).cost, 4 + 3 + 5);
  EXPECT_EQ(schedule(problem, {0, {2, 1}}).load[0], 7);
  EXPECT_THAT(error_from([&] { problem_from(start + "2 0 4 6 0 50 2 0 1\n"); }),
              HasSubstr("have the amount 7"));
}

TEST(RuleFormats, LkhListsItsBackhaulsAndPyVrpGivesTheirAmounts) {
  const std::string start =
      "TYPE: VRPB\nDIMENSION: 3\nCAPACITY: 9\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 "
      "0\n2 0 3\n3 4 3\nDEMAND_SECTION\n1 0\n2 5\n";
  for (const char* rest :
       {"3 8\nBACKHAUL_SECTION\n3 -1\n", "3 0\nBACKHAUL_SECTION\n1 0\n2 0\n3 8\n"}) {
    const routing::Problem problem = problem_from(start + rest);
    EXPECT_EQ(schedule(problem, {0, {1, 2}}).load[0], 8);
    EXPECT_THAT(violations(problem, plan_of({{1, 2}})), IsEmpty());
    EXPECT_THAT(violations(problem, plan_of({{1}, {2}})),
                ElementsAre(HasSubstr("starts a trip with the backhaul")));
  }
}

}  // namespace
}  // namespace routesim::testing
