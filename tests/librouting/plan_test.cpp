#include "fixtures/fixtures.hpp"
#include "routing/generate/town.hpp"
#include "support/text_file.hpp"
#include "support/whole_file.hpp"

namespace routesim::testing {
namespace {

TEST(Schedule, TheLimitCoversService) {
  const routing::Problem problem =
      Sheets{.stops = "id,demand,service\ndepot,0,0\na,1,20\n", .durations = "0,25\n25,0\n"}.read();
  const routing::Schedule day = schedule(problem, {.stops = {1}});
  EXPECT_EQ(std::tuple(day.travel, day.service, day.overtime, day.on_time),
            std::tuple(50, 20, 10, false));
}

TEST(Schedule, ALateVisitIsCountedAndTheRouteGoesOn) {
  const routing::Problem problem = Sheets{.stops =
                                              "id,demand,service,open,close\ndepot,0,0,100,\na,2,5,"
                                              "120,130\nb,3,6,,128\nc,4,7,,140\n"}
                                       .read();
  const routing::Schedule day = schedule(problem, {.stops = {1, 2, 3}});
  EXPECT_EQ(std::tuple(day.visits[0].waiting, day.visits[1].arrival, day.visits[1].late,
                       day.visits[2].late),
            std::tuple(10, 129, true, false));
  EXPECT_EQ(day.duration, 59);
  EXPECT_FALSE(day.on_time);
}

TEST(Violations, EachIsListed) {
  const routing::Problem problem = Sheets{.fleet = "type,count,capacity\nvan,1,4\n",
                                          .durations = "0,1,1,1\n1,0,,1\n1,1,0,1\n1,1,1,0\n"}
                                       .read();
  EXPECT_THAT(violations(problem, plan_of({{1, 2}, {1}})),
              ElementsAre(HasSubstr("route 1 (van) is overloaded: it carries 5"),
                          HasSubstr(R"(from "a" to "b", where there is no road)"),
                          HasSubstr("uses 2 vehicles"), HasSubstr(R"("a" is visited 2 times)"),
                          HasSubstr(R"("c" is not visited)")));
  EXPECT_THAT(error_from([&] { violations(problem, plan_of({{9}})); }),
              HasSubstr("not a customer"));
}

TEST(Town, IsConnectedAsymmetricAndMadeOfShortestPaths) {
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    const routing::Problem town = routing::generate_town({.customers = 25, .seed = seed});
    EXPECT_FALSE(town.data().durations.is_symmetric());
    for (routing::StopIndex a = 0; a <= 25; ++a) {
      for (routing::StopIndex b = 0; b <= 25; ++b) {
        ASSERT_LT(town.travel_time(a, b), 7200) << seed;
        ASSERT_LE(town.travel_time(a, b), town.travel_time(a, 7) + town.travel_time(7, b));
      }
    }
  }
}

TEST(WholeFile, AnAbandonedWriteLeavesTheOldFileAndNothingElse) {
  const ScratchFolder folder;
  const auto path = folder.path() / "plan.json";
  write_whole_file(path, "old");
  PendingFile(path).append("half of the new");
  EXPECT_EQ(read_bytes(path), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
  EXPECT_THAT(
      error_from([&] { require_writable(folder.path() / "." / "plan.json", std::array{path}); }),
      HasSubstr("is an input"));
  EXPECT_THAT(error_from([&] { require_writable(folder.path() / "none" / "plan.json"); }),
              HasSubstr("cannot write"));
}

TEST(Problem, WhatIsBuiltInCodeIsCheckedToo) {
  const routing::Problem problem = Sheets().read();
  routing::ProblemData data = problem.data();
  EXPECT_THAT(error_from([&] { return data.durations.scaled(-1); }), HasSubstr("above 0"));
  EXPECT_THAT(error_from([&] { return data.durations.rounded({.steps_per_unit = 0}); }),
              HasSubstr("above 0"));
  EXPECT_THAT(error_from([] { routing::Matrix::from_cells(std::size_t{1} << 32, {}); }),
              HasSubstr("the limit is"));
  EXPECT_THAT(error_from([&] {
                schedule(problem, {.stops = {2}}, {0, 5, 6, 7});
              }),
              HasSubstr("needs 1 service times"));
  data.stops[0].windows = {{0, 9}};
  EXPECT_THAT(error_from([&] { return routing::Problem(data); }), HasSubstr("shift"));
  data.fleet.resize(10'001, data.fleet.front());
  EXPECT_THAT(error_from([&] { return routing::Problem(data); }), HasSubstr("10000"));
}

}  // namespace
}  // namespace routesim::testing
