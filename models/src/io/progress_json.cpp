#include "io/progress_json.hpp"

#include <array>

#include "io/changes_json.hpp"
#include "models/wording/progress_wording.hpp"

namespace routesim::models {
namespace {

Json span_json(const std::optional<routing::Window>& window) {
  return window ? Json{window->open, window->close} : Json();
}

Json time_lost_json(const std::vector<TimeLost>& list) {
  Json json = Json::array();
  for (const auto& [name, drops, late_drops, service, driving, late_start] : list)
    json.push_back({{"name", name},
                    {"drops", drops},
                    {"late_drops", late_drops},
                    {"service", service},
                    {"driving", driving},
                    {"late_start", late_start}});
  return json;
}

Json review_json(const Result& result, const Review& review) {
  return {{"days", review.days},
          {"drops", review.drops},
          {"failed", review.failed},
          {"late_drops", review.late_drops},
          {"expected_late_drops", review.expected_late_drops},
          {"promises", review.promises},
          {"promises_kept", review.promises_kept},
          {"drivers", time_lost_json(review.drivers)},
          {"customers", time_lost_json(review.customers)},
          {"service_ratio", or_null(review.service_ratio)},
          {"driving_ratio", or_null(review.driving_ratio)},
          {"model_holds", review.doubts.empty()},
          {"doubts", review.doubts},
          {"tables", json_of(tables_of_review(result))}};
}

}  // namespace

void add_progress(const Result& result, Json& document) {
  // In the order of their enumerations.
  constexpr std::array kStates = {"not_left", "driving", "at_stop",
                                  "on_break", "home",    "out_of_service"};
  constexpr std::array kReasons = {"was_late", "failed", "will_be_late", "closed"};
  if (!result.progress) return;
  const DayState& state = *result.progress;
  const auto id = [&](routing::StopIndex stop) { return result.problem.stops()[stop].id; };
  Json json = {{"now", state.now},
               {"headline", headline_of_progress(result)},
               {"cost_so_far", state.cost_so_far},
               {"service_factor", state.service_factor},
               {"travel_factor", state.travel_factor},
               {"readings", state.readings},
               {"tables", json_of(tables_of_progress(result))}};
  for (const char* list : {"vehicles", "calls", "lost", "collections"}) json[list] = Json::array();
  for (const auto& [now, place, done, behind, pace] : state.vehicles) {
    const std::size_t route = json["vehicles"].size();
    json["vehicles"].push_back(
        {{"state", kStates.at(static_cast<std::size_t>(now))},
         {"place", place ? Json(id(*place)) : Json()},
         {"done", done},
         {"behind", behind},
         {"pace", pace},
         {"limit_is_lost", std::ranges::count(state.lost_limits, route) > 0}});
  }
  for (const auto& [stop, promise, expected, late, outside] : state.calls)
    json["calls"].push_back({{"stop", id(stop)},
                             {"promise", span_json(promise)},
                             {"expected", span_json(expected)},
                             {"late", late},
                             {"outside_promise", outside}});
  for (const auto& [stop, reason, arrival] : state.lost)
    json["lost"].push_back({{"stop", id(stop)},
                            {"reason", kReasons.at(static_cast<std::size_t>(reason))},
                            {"arrival", or_null(arrival)}});
  for (const routing::Collection& one : state.collections)
    json["collections"].push_back(
        {{"stop", id(one.stop)}, {"place", id(one.from)}, {"route", one.route + 1}});
  if (state.review) json["review"] = review_json(result, *state.review);
  document["progress"] = std::move(json);
  // It is a share of the drops that can still be saved, and not of the whole day's.
  if (Json& share = document["plans"][0]["on_time_share"]; share.contains("exact"))
    share["exact"] = result.plans.front().on_time_share.mean;
}

}  // namespace routesim::models
