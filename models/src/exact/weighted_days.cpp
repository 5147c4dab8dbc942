#include "exact/weighted_days.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "routing/course/tariff.hpp"

namespace routesim::models {

WeightedDays::WeightedDays(const RouteProgram& program, double limit, std::size_t tile_days,
                           Controls controls)
    : program_(program),
      limit_(limit),
      controls_(controls),
      scratch_(tile_days),
      surprises_(2, tile_days),
      late_by_slot_(program.course().slots()),
      past_due_(has_late_terms(program.course().needs) ? program.course().customers : 0) {}

// Drops that are late even with mean times add nothing to the error, so both count from that
// day's.
void WeightedDays::count_late_drops(const RouteRows& rows, sim::ConstRow weights) {
  constexpr float kAny = -std::numeric_limits<float>::infinity();
  const routing::Schedule& day = program_.with_mean_times();
  if (rows.late_drops.empty()) return late_drops_.add(rows.missed, 0, 0, weights);
  const auto usual = std::ranges::count_if(
      day.visits, [](const routing::Visit& visit) { return visit.past_due > 0; });
  late_drops_.add(rows.late_drops, static_cast<float>(usual), kAny, weights);
  lateness_.add(rows.lateness, static_cast<float>(day.lateness_cost), kAny, weights);
}

void WeightedDays::add_tile(Draws& draws, sim::Row ends, sim::ConstRow weights) {
  constexpr float kNoFloor = -std::numeric_limits<float>::infinity();
  const auto count_late = [&](const routing::Step& step, sim::ConstRow times, double origin) {
    if (step.deadline() != routing::kUnlimited)
      late_by_slot_[step.slot] +=
          sim::weight_above(times, latest_in_floats(step.deadline(), origin), weights);
  };
  const auto count_by_row = [&](std::size_t slot, sim::ConstRow late) {
    (slot < past_due_.size() ? past_due_ : late_by_slot_)[slot] +=
        sim::weight_above(late, 0, weights);
  };
  const RouteRows rows =
      program_.run(draws, scratch_, ends.size(), {.observer = count_late, .on_late = count_by_row});
  const RouteRule& rule = program_.rule();

  const sim::Row duration = surprises_.row(0, ends.size());
  const sim::Row driving = surprises_.row(1, ends.size());
  if (controls_ == Controls::kSurprises) {
    program_.measure_surprises(draws, scratch_, duration, driving);
  } else {
    surprises_.clear();
  }
  sim::add_scaled(driving, 1, duration);
  sim::add_scaled(rows.time, -1, duration);
  duration_.add(duration, -rule.centre, kNoFloor, weights);
  count_late_drops(rows, weights);
  if (limit_ != routing::kUnlimited) {
    overtime_.add(rows.time, static_cast<float>(limit_ - program_.origin()), 0, weights);
    over_limit_ +=
        sim::weight_above(rows.time, latest_in_floats(limit_, program_.origin()), weights);
  }
  if (!rows.driving.empty()) {
    sim::add_scaled(rows.driving, -1, driving);
    driving_.add(driving, -rule.driving_centre, kNoFloor, weights);
    over_driving_ += sim::weight_above(
        rows.driving,
        latest_in_floats(program_.course().vehicle().max_travel_time, program_.certain_driving()),
        weights);
  }
  constexpr float kNever = 1e35F;
  std::ranges::copy(rows.time, ends.begin());
  sim::add_scaled(rows.missed, kNever, ends);
}

void WeightedDays::add_amounts(double weight, RouteScore& score) const {
  const routing::Schedule& day = program_.with_mean_times();
  const routing::Tariff tariff(program_.course().vehicle());
  const auto error = [&](const WeightedMean& mean) { return std::sqrt(mean.squares) / weight; };
  for (std::size_t slot = 0; slot < late_by_slot_.size(); ++slot)
    score.note_slot(slot, day.visits.size(),
                    std::min(late_by_slot_[slot] / weight, score.late.value),
                    slot < past_due_.size() ? std::optional(std::min(past_due_[slot] / weight, 1.0))
                                            : std::nullopt);
  score.lateness_cost = std::max(0.0, day.lateness_cost + lateness_.sum / weight);
  score.over_limit = Probability(std::min(over_limit_ / weight, score.late.value));
  score.drives_too_long = Probability(std::min(over_driving_ / weight, score.late.value));
  score.duration = day.duration - duration_.sum / weight;
  score.overtime = overtime_.sum / weight;
  score.cost = tariff.of_route(day.distance, day.travel - driving_.sum / weight, score.duration) +
               tariff.of_overtime(score.overtime) + score.lateness_cost;
  score.errors = {error(overtime_),
                  tariff.of_driving(error(driving_)) + tariff.of_time(error(duration_)) +
                      tariff.of_overtime(error(overtime_)) + error(lateness_),
                  error(duration_), error(late_drops_), error(lateness_)};
}

}  // namespace routesim::models
