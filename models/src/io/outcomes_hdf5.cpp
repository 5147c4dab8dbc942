#include "io/outcomes_hdf5.hpp"

#include <algorithm>

#include "routesim/models/outcomes.hpp"
#include "sim/simd/lanes.hpp"

namespace routesim::models {
namespace {

/// Hands each part of the days to whichever tables are open.
using PartWriter = std::function<void(std::uint64_t first_day, const Outcomes&)>;
using Stage = std::function<void(const PartWriter&)>;

/// Opens one more table, and goes on to `next` with it.
template <class Number>
Stage with_table(const Hdf5Group& group, const std::string& name,
                 std::vector<Number> Outcomes::*cells, std::pair<std::uint64_t, std::size_t> shape,
                 Stage next) {
  if (shape.second == 0) return next;
  return [=, &group](const PartWriter& others) {
    group.write_rows<Number>(name, shape.first, shape.second, [&](const auto& write_some) {
      next([&](std::uint64_t first_day, const Outcomes& part) {
        others(first_day, part);
        write_some(first_day, part.*cells);
      });
    });
  };
}

}  // namespace

void write_outcomes(const Hdf5Group& group, const Result& result) {
  constexpr std::uint64_t kDaysAtOnce = 2 * sim::kBlockDays;
  const Outcomes headings = outcomes(result, {.most_days = 0});
  std::vector<std::string> ids(headings.stops.size());
  std::ranges::transform(headings.stops, ids.begin(),
                         [&](routing::StopIndex stop) { return result.problem.stops()[stop].id; });
  group.write("stops", ids);
  group.write("columns", headings.columns);

  const std::uint64_t days = result.replications;
  const std::size_t routes = result.plans.front().routes.size();
  Stage write = [&](const PartWriter& write_part) {
    for (std::uint64_t first = 0; first < days; first += kDaysAtOnce)
      write_part(first, outcomes(result, {.first_day = first, .most_days = kDaysAtOnce}));
  };
  write = with_table(group, "route_cost", &Outcomes::route_cost, {days, routes}, write);
  write = with_table(group, "route_duration", &Outcomes::route_duration, {days, routes}, write);
  write = with_table(group, "route_on_time", &Outcomes::route_on_time, {days, routes}, write);
  write = with_table(group, "arrival", &Outcomes::arrival, {days, ids.size()}, write);
  write = with_table(group, "lateness", &Outcomes::lateness, {days, ids.size()}, write);
  write = with_table(group, "times", &Outcomes::times, {days, headings.columns.size()}, write);
  std::vector<double> cost;
  std::vector<std::int64_t> on_time;
  write([&](std::uint64_t /*first_day*/, const Outcomes& part) {
    cost.insert(cost.end(), part.cost.begin(), part.cost.end());
    on_time.insert(on_time.end(), part.on_time.begin(), part.on_time.end());
  });
  group.write("cost", cost);
  group.write("on_time", on_time);
}

}  // namespace routesim::models
