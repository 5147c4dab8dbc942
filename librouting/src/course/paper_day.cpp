#include "routing/course/paper_day.hpp"

#include <algorithm>
#include <tuple>

#include "routing/course/departure_curve.hpp"
#include "routing/course/tariff.hpp"

namespace routesim::routing {
namespace {

/// Were there no waiting and no loose break.
double departure_to_reach(const Course& course, const Roads& roads, std::size_t target,
                          double time) {
  for (std::size_t i = target + 1; i-- > 0;) {
    const Step& step = course.steps[i];
    if (i < target && !step.is_stand_in) time -= step.fixed + step.service;
    if (step.is_break() || step.kind == Step::Kind::kRelease) continue;
    time = roads.has_traffic() ? roads.latest_start(step.leg, time) : time - step.leg.time;
  }
  return time;
}

}  // namespace

PaperDay::Outcome PaperDay::leaving_at(const Course& course, double departure) {
  day_.follow(course, {.departure = departure});
  Outcome outcome{departure, day_.duration(), day_.travel(),
                  excess_over(departure + day_.duration(), course.vehicle().shift.close),
                  day_.lateness_cost()};
  for (const Step& step : course.steps) {
    const Passage& passage = day_.passages()[course.index_of(step)];
    if (passage.is_late) outcome.missed += passage.arrival - step.deadline();
    outcome.late_drops += passage.past_due > 0 ? 1 : 0;
  }
  for (const Rest& rest : day_.rests()) {
    if (rest.is_late) outcome.missed += rest.start - course.loose[rest.index].deadline();
  }
  return outcome;
}

void PaperDay::list_departures(const Course& course, const Outcome& guessed) {
  const Roads roads = course.roads();
  const VehicleType& type = course.vehicle();
  double resting = 0;
  for (const Rest& rest : day_.rests()) resting += course.loose[rest.index].fixed;
  const auto aim_at = [&](const Step& step, double time) {
    departures_.push_back(departure_to_reach(course, roads, course.index_of(step), time));
    if (resting > 0) departures_.push_back(departures_.back() - resting);
  };
  departures_.assign({0, guessed.departure - guessed.missed});
  if (type.max_duration != kUnlimited)
    departures_.push_back(guessed.departure + guessed.duration - type.max_duration);
  for (const Step& step : course.steps) {
    const Passage& passage = day_.passages()[course.index_of(step)];
    if (step.is_break()) continue;
    if (passage.past_due > 0) aim_at(step, passage.arrival - passage.past_due);
    if (passage.is_late) aim_at(step, step.deadline());
    if (!step.is_timed || step.window.open == 0) continue;
    for (const Window& window : step.windows()) {
      aim_at(step, window.open);
      if (step.choices != nullptr && window.close != kUnlimited) aim_at(step, window.close);
    }
  }
}

PaperDay::Outcome PaperDay::cheapest(const Course& course, Window allowed, double guess) {
  allowed.open = std::max(allowed.open, earliest_departure(course));
  allowed.close = std::max(allowed.open, allowed.close);
  Outcome best = leaving_at(course, std::clamp(guess, allowed.open, allowed.close));
  const bool has_no_choice = course.loose.empty() && best.late_drops == 0;
  if (has_no_choice || allowed.open == allowed.close) return best;

  const VehicleType& type = course.vehicle();
  const Tariff tariff(type);
  const auto excess = [&](const Outcome& one) {
    return one.missed + excess_over(one.duration, type.max_duration) +
           excess_over(one.driving, type.max_travel_time);
  };
  const auto cost = [&](const Outcome& one) {
    return tariff.of_route(0, one.driving, one.duration) + one.lateness_cost;
  };
  const auto is_better = [&](const Outcome& one) {
    if (excess(one) != excess(best)) return excess(one) < excess(best);
    if (exceeds(cost(one), cost(best)) || exceeds(cost(best), cost(one)))
      return cost(one) < cost(best);
    return one.late_drops < best.late_drops;
  };
  list_departures(course, best);
  for (double& departure : departures_)
    departure = std::clamp(departure, allowed.open, allowed.close);
  std::ranges::sort(departures_, std::greater());
  departures_.erase(std::ranges::unique(departures_).begin(), departures_.end());
  for (const double departure : departures_) {
    if (const Outcome other = leaving_at(course, departure); is_better(other)) best = other;
  }
  return best;
}

}  // namespace routesim::routing
