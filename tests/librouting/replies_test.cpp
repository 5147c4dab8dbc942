// Saved replies of routing engines.
#include <fmt/format.h>

#include "fixtures/fixtures.hpp"

namespace routesim::testing {
namespace {

routing::Problem with_reply(const std::string& reply,
                            std::vector<std::string>* warnings = nullptr) {
  return Sheets{"id,lat,lon\ndepot,52.5,13.4\na,52.53,13.45\n",
                "type,count,cost_per_km,cost_per_hour\nvan,1,1,0\n",
                reply,
                "",
                {.warn = warnings == nullptr ? routing::WarningHandler() : collect_in(*warnings)}}
      .read();
}

std::string osrm_reply(const std::string& sources, const std::string& rest = "") {
  return fmt::format(
      R"({{"code": "Ok", "durations": [[0, 601], [707, 0]], "distances": [[0, 5000], [6500, 0]], "sources": {}{}}})",
      sources, rest);
}

const std::string kInOrder =
    R"([{"location": [13.4, 52.5], "distance": 3}, {"location": [13.45, 52.53], "distance": 3}])";
const std::string kReversed =
    R"([{"location": [13.45, 52.53], "distance": 3}, {"location": [13.4, 52.5], "distance": 3}])";

TEST(Replies, EachEngineInItsOwnUnits) {
  for (
      const std::string& reply : std::vector<std::string>{
          osrm_reply(kInOrder),
          R"({"durations": [[0, 601], [707, 0]], "distances": [[0, 5], [6.5, 0]], "metadata": {"query": {"units": "km"}}})",
          R"({"sources_to_targets": [[{"time": 0, "distance": 0}, {"time": 601, "distance": 5}], [{"time": 707, "distance": 6.5}, {"time": 0, "distance": 0}]], "units": "kilometers"})",
          R"({"sources_to_targets": {"durations": [[0, 601], [707, 0]], "distances": [[0, 3.10685596], [4.03891275, 0]]}, "units": "miles"})",
          R"({"status": "OK", "rows": [{"elements": [{"status": "OK", "duration": {"value": 0}, "distance": {"value": 0}}, {"duration": {"value": 9}, "duration_in_traffic": {"value": 601}, "distance": {"text": "3.1 mi", "value": 5000}}]},
               {"elements": [{"duration": {"value": 707}, "distance": {"value": 6500}}, {"status": "ZERO_RESULTS"}]}]})",
          R"([{"originIndex": 1, "duration": "707s", "distanceMeters": 6500}, {"duration": "0s"}, {"originIndex": 1, "destinationIndex": 1, "duration": "0s"}, {"destinationIndex": 1, "duration": "601s", "distanceMeters": 5000}])"}) {
    const routing::Schedule day = schedule(with_reply(reply), {.stops = {1}});
    EXPECT_EQ(std::pair(day.visits[0].travel, day.return_travel), std::pair(601.0, 707.0)) << reply;
    EXPECT_NEAR(day.cost, 11.5, 1e-6) << reply;
  }
}

TEST(Replies, ATableForOtherPlacesIsMatchedOrRefused) {
  std::vector<std::string> warnings;
  EXPECT_EQ(with_reply(osrm_reply(kReversed), &warnings).travel_time(0, 1), 707);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("matched by position")));
  const auto refusal = [](const std::string& reply) {
    return error_from([&] { with_reply(reply); });
  };
  EXPECT_THAT(refusal(osrm_reply(kInOrder, ", \"destinations\": " + kReversed)),
              HasSubstr("source 1 and destination 1"));
  EXPECT_THAT(
      refusal(osrm_reply(
          R"([{"location": [13.4, 52.5], "distance": 3}, {"location": [13.6, 52.6], "distance": 3}])")),
      HasSubstr("for other places"));
  EXPECT_THAT(
      refusal(osrm_reply(
          R"([{"location": [15, 47], "distance": 5012345}, {"location": [15, 47], "distance": 5012345}])")),
      HasSubstr("exchanged"));
  EXPECT_THAT(refusal(R"({"durations": [[0, 0], [0, 0]], "distances": [[0, 0], [0, 0]]})"),
              HasSubstr("every travel time is 0"));
  EXPECT_THAT(refusal(R"({"status": "REQUEST_DENIED", "rows": []})"), HasSubstr("REQUEST_DENIED"));
}

TEST(Replies, WhatIsDoubtfulDrawsAWarning) {
  std::vector<std::string> warnings;
  with_reply(osrm_reply(kInOrder, R"(, "fallback_speed_cells": [[0, 1]])"), &warnings);
  with_reply(
      osrm_reply(
          R"([{"location": [13.4, 52.5], "distance": 3}, {"location": [13.45, 52.54], "distance": 1112}])"),
      &warnings);
  EXPECT_EQ(
      with_reply(R"({"durations": [[0, 5], [5, 0]], "distances": [[0, -0.3], [9, 0]]})", &warnings)
          .distance(0, 1),
      0);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("straight line"), HasSubstr("1,112 m from \"a\""),
                                    HasSubstr("-0.3")));
}

}  // namespace
}  // namespace routesim::testing
