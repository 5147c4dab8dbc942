#include "routesim/models/outcomes.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include "models/evaluation/run_options.hpp"
#include "models/simulation/compiled_plans.hpp"
#include "models/uncertainty/day_headings.hpp"
#include "routing/course/tariff.hpp"

namespace routesim::models {
namespace {

/// Follows a plan one day at a time, and writes each day's row.
class OutcomeWriter {
 public:
  OutcomeWriter(const Result& result, const PlanFigures& figures, Outcomes& all)
      : stochastic_(result.problem, result.model),
        compiled_(stochastic_, {&figures.plan, 1}),
        seed_(result.seed),
        standing_cost_(figures.lost_prizes + figures.usual_driver_cost),
        all_(all) {
    for (const routing::Route& route : figures.plan.routes)
      all.stops.insert(all.stops.end(), route.stops.begin(), route.stops.end());
    name_the_columns();
    all.cost.resize(all.days);
    all.on_time.resize(all.days);
    all.route_cost.resize(all.days * routes());
    all.route_duration.resize(all.days * routes());
    all.route_on_time.resize(all.days * routes());
    all.arrival.resize(all.days * all.stops.size());
    all.lateness.resize(all.days * all.stops.size());
    all.times.resize(all.days * all.columns.size());
  }

  /// Of the days from `first_day` on, those that lie in this block.
  void write_block(std::uint32_t block, std::uint64_t first_day) {
    const std::uint64_t start = std::uint64_t{block} * sim::kBlockDays;
    const std::uint64_t end = std::min(start + sim::kBlockDays, first_day + all_.days);
    Draws draws(compiled_.sources, Draws::Keep::kAll);
    draws.start_block({.seed = seed_, .takes_each_once = true}, block);
    Scratch scratch;
    for (std::uint64_t day = start; day < end; ++day) {
      if (day % draws.tile_days() == 0) draws.next_tile(draws.tile_days());
      if (day >= first_day) write_day(draws, day, day - first_day, scratch);
    }
  }

 private:
  struct Scratch {
    DrawnDay drawn;
    routing::OneDay today;
  };

  [[nodiscard]] std::size_t routes() const { return compiled_.routes_of[0].size(); }
  [[nodiscard]] const DayTable* weighted_table() const {
    const Recording* recording = stochastic_.day.recording();
    return recording == nullptr || recording->table->weights().empty() ? nullptr
                                                                       : recording->table.get();
  }

  // The factors and incidents of a service are part of its stop's column.
  void name_the_columns() {
    const std::vector<routing::Stop>& stops = stochastic_.problem.stops();
    for (const routing::StopIndex stop : all_.stops) all_.columns.push_back(stops[stop].id);
    for (SourceIndex index = 0; index < std::ssize(compiled_.sources.all()); ++index) {
      const Sources::Source& source = compiled_.sources.all()[index];
      const std::string& id = stops[source.item].id;
      std::string heading = heading_of(source.quantity, id);
      if (heading == id) continue;
      all_.columns.push_back(std::move(heading));
      const bool is_relative =
          source.quantity == Quantity::kTravelFactor && source.recorded.table != nullptr;
      others_.emplace_back(index, is_relative ? 1 / source.recorded.scale : 1);
    }
    if (weighted_table() != nullptr) all_.columns.emplace_back(kWeightHeading);
  }

  void write_day(const Draws& draws, std::uint64_t day, std::size_t row, Scratch& scratch) {
    const std::size_t in_tile = day % draws.tile_days();
    std::size_t visit = row * all_.stops.size();
    std::size_t time = row * all_.columns.size();
    all_.cost[row] = standing_cost_;
    all_.on_time[row] = 1;
    for (std::size_t route = 0; route < routes(); ++route) {
      const RouteProgram& program = compiled_.routes[compiled_.routes_of[0][route]];
      const routing::Course& course = program.course();
      program.read_day(draws, in_tile, scratch.drawn);
      const routing::OneDay& today = scratch.today.follow(course, scratch.drawn.times());
      const routing::Tariff tariff(course.vehicle());
      const std::size_t place = row * routes() + route;
      all_.route_cost[place] =
          tariff.of_route(program.with_mean_times().distance, today.travel(), today.duration()) +
          tariff.of_overtime(today.overtime()) + today.lateness_cost();
      all_.route_duration[place] = today.duration();
      all_.route_on_time[place] = today.is_on_time() && program.with_mean_times().drivable ? 1 : 0;
      all_.cost[row] += all_.route_cost[place];
      all_.on_time[row] &= all_.route_on_time[place];
      for (const routing::Step& step : course.steps) {
        if (!step.is_customer()) continue;
        const routing::Passage& passage = today.passages()[course.index_of(step)];
        all_.arrival[visit] = passage.arrival;
        all_.lateness[visit++] = passage.past_due;
        const double incident = step.service_factor > 0
                                    ? scratch.drawn.stop_incidents[step.slot] / step.service_factor
                                    : 0;
        all_.times[time++] = static_cast<float>(scratch.drawn.services[step.slot] + incident);
      }
    }
    for (const auto& [source, factor] : others_)
      all_.times[time++] = factor * std::max(0.0F, draws.kept_value(source, in_tile));
    if (const DayTable* table = weighted_table()) all_.times[time] = table->weight(day);
  }

  StochasticProblem stochastic_;
  CompiledPlans compiled_;
  std::uint64_t seed_;
  double standing_cost_;
  Outcomes& all_;
  std::vector<std::pair<SourceIndex, float>> others_;  // the columns after the stops'
};

}  // namespace

Outcomes outcomes(const Result& result, const OutcomeOptions& options) {
  require_whole_days(result, "outcomes");
  if (result.replications == 0)
    throw routing::InputError("outcomes need simulated days, which the exact method has none of");
  if (options.rank < 1 || options.rank > result.plans.size())
    throw routing::InputError(
        fmt::format("the rank is {}; it must be from 1 to {}", options.rank, result.plans.size()));
  const std::uint64_t first_day = std::min(options.first_day, result.replications);
  Outcomes all{.days = std::min(options.most_days, result.replications - first_day)};
  OutcomeWriter writer(result, result.plans[options.rank - 1], all);
  tbb::parallel_for(
      static_cast<std::uint32_t>(first_day / sim::kBlockDays),
      static_cast<std::uint32_t>((first_day + all.days + sim::kBlockDays - 1) / sim::kBlockDays),
      [&](std::uint32_t block) { writer.write_block(block, first_day); });
  return all;
}

}  // namespace routesim::models
