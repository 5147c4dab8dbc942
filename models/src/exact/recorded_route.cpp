#include "models/exact/recorded_route.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "exact/weighted_days.hpp"

namespace routesim::models {
namespace {

std::uint64_t repeats_of(const DayModel& model) {
  constexpr std::uint64_t kLeastDraws = 32'768;
  const std::uint64_t days = model.recording()->table->size();
  return model.draws_beside_recording() ? (kLeastDraws + days - 1) / days : 1;
}

double total_weight_of(const DayModel& model) {
  return model.recording()->table->total_weight() * static_cast<double>(repeats_of(model));
}

}  // namespace

std::uint64_t judged_days(const DayModel& model) {
  return model.recording()->table->size() * repeats_of(model);
}

Probability share_of_days(const DayModel& model, const std::vector<std::uint64_t>& bits) {
  const DayTable& table = *model.recording()->table;
  double weight = 0;
  for (std::size_t word = 0; word < bits.size(); ++word) {
    for (std::uint64_t left = bits[word]; left != 0; left &= left - 1)
      weight += table.weight(64 * word + std::countr_zero(left));
  }
  return Probability(std::min(1.0, weight / total_weight_of(model)));
}

double doubt_of_share(const DayModel& model, Probability share) {
  const double days =
      model.recording()->table->effective_size() * static_cast<double>(repeats_of(model));
  return 3 * std::sqrt(std::max(share.value * (1 - share.value), 1 / days) / days);
}

RecordedRoute::RecordedRoute(const StochasticProblem& stochastic, const routing::Course& course,
                             const routing::Route& route, double limit)
    : model_(&stochastic.day) {
  constexpr std::size_t kTile = 1024;
  const DayTable& table = *model_->recording()->table;
  Sources sources(detail::tables_of(stochastic.model));
  const RouteProgram program(*model_, course, route, sources, RouteProgram::Walk::kAlways);
  origin_ = program.origin();
  has_doubt_ = table.origin().role == DayOrigin::Role::kPlanning ||
               std::ranges::any_of(sources.all(), [](const Sources::Source& source) {
                 return source.recorded.table == nullptr;
               });

  const Days days{0, Purpose::kJudge, judged_days(*model_), true};
  Draws draws(sources, Draws::Keep::kShared, kTile);
  WeightedDays sums(program, limit, kTile, WeightedDays::Controls::kNone);
  std::vector<float> weights(kTile, 1);
  ends_.resize((days.count + kTile - 1) / kTile * kTile);
  for (std::uint64_t first = 0; first < days.count; first += kTile) {
    if (first % sim::kBlockDays == 0) draws.start_block(days, first / sim::kBlockDays);
    draws.next_tile(kTile);
    if (!table.weights().empty() || first + kTile > days.count) {
      for (std::size_t i = 0; i < kTile; ++i)
        weights[i] = first + i < days.count ? table.weight(first + i) : 0;
    }
    sums.add_tile(draws, std::span(ends_).subspan(first, kTile), weights);
  }
  score_ = lateness(limit);
  sums.add_amounts(total_weight_of(*model_), score_);
  if (!has_doubt_) score_.errors = {};
}

RouteScore RecordedRoute::lateness(double limit) const {
  const float latest = WeightedDays::latest_end(limit, origin_);
  const std::uint64_t days = judged_days(*model_);
  std::vector<std::uint64_t> bits((days + 63) / 64);
  for (std::uint64_t day = 0; day < days; ++day) {
    if (ends_[day] > latest) bits[day / 64] |= std::uint64_t{1} << (day % 64);
  }
  RouteScore score{.late = share_of_days(*model_, bits)};
  if (has_doubt_) score.doubt = doubt_of_share(*model_, score.late);
  score.late_days = std::make_shared<const std::vector<std::uint64_t>>(std::move(bits));
  return score;
}

}  // namespace routesim::models
