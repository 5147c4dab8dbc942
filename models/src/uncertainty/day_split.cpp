#include "models/uncertainty/day_split.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "models/uncertainty/recording.hpp"
#include "routing/search/core/random.hpp"
#include "sim/simd/lanes.hpp"
#include "support/faults.hpp"
#include "support/wording.hpp"
#include "uncertainty/similar_days.hpp"

namespace routesim::models {
namespace {

using Moments = DayTable::Builder::Moments;

constexpr std::size_t kMostSampledDays = 65'536;

/// Those that have any weight, in an order that looks random.
std::vector<std::uint32_t> shuffled_days(const DayTable& table) {
  std::vector<std::uint32_t> days;
  for (std::uint32_t day = 0; day < table.size(); ++day) {
    if (table.weight(day) > 0) days.push_back(day);
  }
  std::ranges::sort(days, {}, [](std::uint32_t day) { return routing::scramble(day + 1); });
  return days;
}

std::shared_ptr<const DayTable> part_of(const DayTable& table, std::span<std::uint32_t> days,
                                        DayOrigin::Role role, Moments moments) {
  const std::size_t width = table.columns().size();
  const std::size_t run = std::min<std::uint64_t>(table.size(), sim::kBlockDays);
  DayTable::Builder builder({table.origin().source, role, table.origin().given_days},
                            table.columns());
  std::vector<float> columns(width * run);
  std::vector<float> row(width);
  std::uint64_t first = table.size();
  std::ranges::sort(days);
  for (const std::uint32_t day : days) {
    if (first != day - day % run) {
      first = day - day % run;
      for (std::size_t column = 0; column < width; ++column)
        table.read(column, first, std::span(columns).subspan(column * run, run));
    }
    for (std::size_t column = 0; column < width; ++column)
      row[column] = columns[column * run + day - first];
    builder.add(row, table.weight(day));
  }
  return std::move(builder).finish(moments);
}

}  // namespace

DaySplit::DaySplit(const DayTable& given) {
  constexpr std::size_t kLeastDays = 8;
  constexpr std::size_t kEnoughToPlanOn = 16'384;
  std::vector<std::uint32_t> days = shuffled_days(given);
  if (days.size() < kLeastDays)
    Faults().stop(
        given.origin().source,
        fmt::format(
            "it has {}; planning needs at least {}, since a quarter are held out to judge the plan",
            counted(days.size(), "day"), kLeastDays));
  const std::size_t count = std::min(days.size() - days.size() / 4, kMostSampledDays);
  held_out =
      part_of(given, std::span(days).subspan(count), DayOrigin::Role::kHeldOut, Moments::kKeep);
  planning =
      part_of(given, std::span(days).first(count), DayOrigin::Role::kPlanning, Moments::kMeasure);
  if (planning->effective_size() < kEnoughToPlanOn) planning = days_similar_to(*planning);
}

StochasticProblem on_days(const StochasticProblem& stochastic,
                          std::shared_ptr<const DayTable> table) {
  return {stochastic.problem,
          with_other_days(stochastic.problem, stochastic.model, std::move(table))};
}

StochasticProblem for_advice(const StochasticProblem& stochastic) {
  const Recording* recording = recording_of(stochastic.model);
  if (recording == nullptr || recording->table->size() <= 2 * kMostSampledDays) return stochastic;
  const DayTable& table = *recording->table;
  std::vector<std::uint32_t> days = shuffled_days(table);
  return on_days(stochastic,
                 part_of(table, std::span(days).first(std::min(days.size(), kMostSampledDays)),
                         table.origin().role, Moments::kKeep));
}

}  // namespace routesim::models
