#include "simulation/block_worker.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace routesim::models {

BlockWorker::BlockWorker(const CompiledPlans& plans, Detail detail, Counts counts)
    : plans_(plans),
      has_spreads_(detail == Detail::kSpreads),
      rows_per_plan_(has_spreads_ ? kPlanRows
                     : std::ranges::any_of(plans.routes, &RouteProgram::is_walked)
                         ? kDuration
                         : kLateCustomers),
      counts_(std::move(counts)),
      draws_(plans.sources, Draws::Keep::kShared),
      scratch_(draws_.tile_days()),
      rows_(plans.routes_of.size() * rows_per_plan_, draws_.tile_days()),
      route_tallies_(plans.routes.size() + 1),
      route_moments_(has_spreads_ ? plans.routes.size() + 1 : 0),
      plan_sums_(plans.routes_of.size()),
      pair_sums_(counts_.both_late_days.size()),
      late_days_(plans.routes_of.size()) {}

Sums BlockWorker::simulate(const Days& days, std::uint32_t block) {
  const std::size_t in_block =
      std::min<std::uint64_t>(sim::kBlockDays, days.count - block * sim::kBlockDays);
  draws_.start_block(days, block);
  for (std::size_t first = 0; first < in_block; first += draws_.tile_days()) {
    const std::size_t in_tile = std::min(draws_.tile_days(), in_block - first);
    draws_.next_tile(in_tile);
    rows_.clear();
    run_routes(in_tile);
    for (std::size_t plan = 0; plan < plan_sums_.size(); ++plan) tally_plan(plan, in_tile);
    if (!pair_sums_.empty()) tally_pairs(in_tile);
  }
  return take_sums();
}

void BlockWorker::run_routes(std::size_t days) {
  const std::size_t spare = plans_.routes.size();
  std::size_t previous = spare;
  RouteRows rows;
  for (const auto [route, plan] : plans_.uses) {
    const RouteProgram& program = plans_.routes[route];
    const bool is_new = std::exchange(previous, route) != route;
    if (is_new) rows = program.run(draws_, scratch_, days, {counts_.stop_late_days[route]});
    const std::size_t entry = is_new ? route : spare;
    score_route(program.rule(), rows, days, route_tallies_[entry], row(plan, kCost, days),
                row(plan, kLateRoutes, days));
    add_late_drops(rows, plan, days);
    if (!has_spreads_) continue;
    describe_route(program.rule(), rows, days, route_moments_[entry], row(plan, kDuration, days),
                   row(plan, kOvertime, days));
    if (is_new && !counts_.route_durations.empty())
      counts_.route_durations[route].add(rows.time, days);
  }
}

void BlockWorker::add_late_drops(const RouteRows& rows, std::size_t plan, std::size_t days) {
  if (!rows.missed.empty()) rows.add_late_drops_to(row(plan, kLateCustomers, days));
  if (!rows.late_drops.empty()) sim::add_scaled(rows.lateness, 1, row(plan, kLateness, days));
}

void BlockWorker::tally_plan(std::size_t plan, std::size_t days) {
  for (std::size_t which = kCost; which < rows_per_plan_; ++which) {
    auto& [sum, squares] = plan_sums_[plan][which];
    sim::add_moments(row(plan, which, days), days, 0, sum, squares);
  }
  if (!counts_.plan_costs.empty()) {
    counts_.plan_costs[plan].add(row(plan, kCost, days), days);
    counts_.plan_durations[plan].add(row(plan, kDuration, days), days);
  }
  // Only the late days need looking at one by one.
  const sim::ConstRow late_routes = row(plan, kLateRoutes, days);
  const auto words = std::span(late_days_[plan]).first((days + 63) / 64);
  sim::mark_positive(late_routes, days, words);
  std::vector<std::uint64_t>& days_with = counts_.days_by_late_routes[plan];
  days_with[0] += days;
  for (std::size_t word = 0; word < words.size(); ++word) {
    days_with[0] -= std::popcount(words[word]);
    for (std::uint64_t bits = words[word]; bits != 0; bits &= bits - 1) {
      ++days_with[static_cast<int>(late_routes[word * 64 + std::countr_zero(bits)])];
    }
  }
}

void BlockWorker::tally_pairs(std::size_t days) {
  for (std::size_t a = 1; a < plan_sums_.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      const std::size_t pair = pair_index(a, b);
      sim::add_squared_differences(row(a, kCost, days), row(b, kCost, days), days,
                                   pair_sums_[pair]);
      for (std::size_t word = 0; word * 64 < days; ++word) {
        counts_.both_late_days[pair] += std::popcount(late_days_[a][word] & late_days_[b][word]);
      }
    }
  }
}

Sums BlockWorker::take_sums() {
  const auto moments = [](const sim::LaneSum& sum, const sim::LaneSum& squares) {
    return sim::Moments{sum.total(), squares.total()};
  };
  Sums sums{.routes = std::vector<Sums::OfRoute>(plans_.routes.size())};
  for (std::size_t route = 0; route < plans_.routes.size(); ++route) {
    const RouteTally scores = std::exchange(route_tallies_[route], {});
    counts_.route_late_days[route] += scores.late_days;
    sums.routes[route].overtime.sum = scores.overtime.total();
    sums.routes[route].cost.sum = scores.cost.total();
    if (!has_spreads_) continue;
    const RouteMoments lanes = std::exchange(route_moments_[route], {});
    sums.routes[route] = {moments(lanes.duration, lanes.duration_squares),
                          moments(scores.overtime, lanes.overtime_squares),
                          moments(scores.cost, lanes.cost_squares)};
  }
  for (auto& lanes : plan_sums_) {
    const auto of = [&](PlanRow which) { return moments(lanes[which].sum, lanes[which].squares); };
    sums.plans.push_back(
        {of(kDuration), of(kOvertime), of(kCost), of(kLateCustomers), of(kLateness)});
    lanes = {};
  }
  for (sim::LaneSum& lanes : pair_sums_)
    sums.cost_difference_squares.push_back(std::exchange(lanes, {}).total());
  return sums;
}

}  // namespace routesim::models
