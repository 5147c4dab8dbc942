#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/wording/chance_wording.hpp"
#include "models/wording/progress_wording.hpp"
#include "routing/problem/calendar.hpp"
#include "routing/problem/collections.hpp"
#include "routing/problem/labels.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

struct DropCounts {
  std::size_t done = 0;
  std::size_t to_come = 0;
  std::size_t waiting = 0;  ///< for a vehicle
};

DropCounts drops_of(const Result& result, const DayState& state) {
  DropCounts counts;
  const routing::Plan& plan = result.plans.front().plan;
  for (std::size_t route = 0; route < plan.routes.size(); ++route) {
    for (std::size_t position = 0; position < plan.routes[route].stops.size(); ++position) {
      const std::string& id = result.problem.stops()[plan.routes[route].stops[position]].id;
      if (!routing::collection_named(result.problem, id))
        ++(position < state.vehicles[route].done ? counts.done : counts.to_come);
    }
  }
  counts.waiting =
      std::ranges::count_if(state.calls, [](const StopAtRisk& call) { return !call.expected; });
  return counts;
}

std::string tell_outlook(const Result& result, const DayState& state) {
  const PlanFigures& plan = result.plans.front();
  const DropCounts drops = drops_of(result, state);
  std::string text =
      fmt::format("{} been reached and {} to come.", counted(drops.done, "stop has", "stops have"),
                  drops.to_come == 1 ? "1 is" : fmt::format("{} are", drops.to_come));
  if (drops.waiting > 0)
    text += fmt::format(" {} no vehicle.", counted(drops.waiting, "order has", "orders have"));
  if (drops.to_come == 0) return text;
  if (late_drops_of(plan) > 0)
    text += fmt::format(" Of those that can still be saved, {} are expected to be late.",
                        late_drops_in_words(late_drops_of(plan)));
  return text +
         fmt::format(" The chance that no further window or limit is missed is {}.",
                     plan.exact ? percent(chance_of(plan), 1) : simulated_percent(plan.on_time));
}

std::string tell_cost_of_the_day(const Result& result, const DayState& state) {
  const double cost = cost_of(result.plans.front());
  if (std::abs(cost - state.cost_so_far) <= 1e-9 * cost)
    return fmt::format("The day cost {}.", routing::money(result.problem, cost));
  return fmt::format("The day {} {}: {} so far, and {} to come.",
                     result.model.is_fixed() ? "costs" : "is expected to cost",
                     routing::money(result.problem, cost),
                     routing::money(result.problem, state.cost_so_far, cost),
                     routing::money(result.problem, cost - state.cost_so_far, cost));
}

std::string tell_pace(const DayState& state) {
  constexpr double kWorthTelling = 0.015;
  std::vector<std::string> parts;
  for (const auto& [things, factor] :
       {std::pair("stops", state.service_factor), std::pair("trips", state.travel_factor)}) {
    if (std::abs(factor - 1) >= kWorthTelling)
      parts.push_back(fmt::format("{} to take {} {}", things, percent(std::abs(factor - 1), 0),
                                  factor > 1 ? "longer" : "less"));
  }
  if (parts.empty()) return "";
  return fmt::format("From the day so far, the forecast expects {} than usual.",
                     fmt::join(parts, " and "));
}

std::string tell_review(const Result& result, const Review& review) {
  std::string text;
  if (routing::has_deadlines(result.problem))
    text = fmt::format("{} of {} {} late, against {} expected.", review.late_drops,
                       counted(review.drops, "drop"), review.late_drops == 1 ? "was" : "were",
                       late_drops_in_words(review.expected_late_drops));
  if (review.failed > 0)
    text += fmt::format(" {} failed.", counted(review.failed, "delivery", "deliveries"));
  if (review.promises > 0)
    text += fmt::format(
        " Work began within the promised window at {} of {}, or {}.", review.promises_kept,
        counted(review.promises, "stop"),
        percent(static_cast<double>(review.promises_kept) / static_cast<double>(review.promises),
                0));
  return std::string(text.starts_with(' ') ? text.substr(1) : text);
}

std::string tell_model(const Review& review) {
  if (!review.doubts.empty())
    return fmt::format("The model does NOT hold: {}. Fit it again to a recent log.",
                       fmt::join(review.doubts, "; "));
  std::vector<std::string> parts;
  if (review.service_ratio)
    parts.push_back(fmt::format("stops took {:.2f}", *review.service_ratio));
  if (review.driving_ratio)
    parts.push_back(fmt::format("trips took {:.2f}", *review.driving_ratio));
  if (parts.empty()) return "The log has too few times to test the model.";
  return fmt::format(
      "The log agrees with the model: {} times their means, which is within chance for {}.",
      fmt::join(parts, " and "), counted(review.days, "day"));
}

std::string tell_what_was_changed(const Result& result) {
  if (!result.changes) return "";
  const PlanFigures& plan = result.plans.front();
  const Totals& before = result.changes->before;
  std::string text = fmt::format("Against the kept plan, {}.", tell_what_moved(*result.changes));
  if (result.changes->stops.empty()) return text;
  const double change = cost_of(plan) - before.cost;
  text +=
      fmt::format(" That costs {} {}",
                  routing::money(result.problem, std::abs(change), std::min(before.cost, 999.0)),
                  change < 0 ? "less" : "more");
  if (before.late_customers + late_drops_of(plan) == 0) return text + ".";
  return text + fmt::format(
                    ", and among the stops that have a vehicle and can be saved, late drops go "
                    "from {} to {}.",
                    late_drops_in_words(before.late_customers),
                    late_drops_in_words(late_drops_of(plan)));
}

}  // namespace

bool has_stops_to_come(const Result& result) {
  if (!result.progress) return false;
  const DropCounts drops = drops_of(result, *result.progress);
  return drops.to_come + drops.waiting > 0;
}

std::string headline_of_progress(const Result& result) {
  if (!result.progress) return "";
  const DayState& state = *result.progress;
  if (state.review && !has_stops_to_come(result))
    return fmt::format("Review of {}: {} late of {}", counted(state.review->days, "day"),
                       state.review->late_drops, counted(state.review->drops, "drop"));
  return fmt::format(
      "At {}, {} to phone{}", time_of_day(state.now, routing::dial_of(result.problem)),
      state.calls.empty() ? "nobody" : counted(state.calls.size(), "customer"),
      state.lost.empty()
          ? ""
          : fmt::format(", and {} already lost", counted(state.lost.size(), "drop")));
}

Conclusion conclusion_of_progress(const Result& result) {
  if (!result.progress) return {};
  const DayState& state = *result.progress;
  const PlanFigures& plan = result.plans.front();
  const bool goes_on = has_stops_to_come(result);
  Conclusion conclusion;
  std::string verdict;
  if (!plan.violations.empty()) {
    conclusion = {Verdict::kBreaksConstraint, "breaks a constraint"};
    verdict = "But it breaks a constraint.";
  } else if (result.target.is_set()) {
    conclusion.verdict = plan.meets_target ? Verdict::kMet : Verdict::kMissed;
    if (goes_on)
      verdict = fmt::format("For what can still be saved, the target of {} is {}met.",
                            words_for(result.target), plan.meets_target ? "" : "NOT ");
  }
  conclusion.sentences = {{"figures", goes_on || !state.review ? tell_outlook(result, state) : ""},
                          {"verdict", verdict},
                          {"changes", tell_what_was_changed(result)},
                          {"review", state.review ? tell_review(result, *state.review) : ""},
                          {"model", state.review ? tell_model(*state.review) : ""},
                          {"cost_of_the_day", tell_cost_of_the_day(result, state)},
                          {"pace", goes_on ? tell_pace(state) : ""}};
  std::erase_if(conclusion.sentences,
                [](const Sentence& sentence) { return sentence.text.empty(); });
  return conclusion;
}

}  // namespace routesim::models
