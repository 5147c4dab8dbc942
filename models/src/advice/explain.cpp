#include "advice/explain.hpp"

#include <algorithm>
#include <cmath>

#include <tbb/parallel_for.h>

#include "advice/blame.hpp"
#include "models/advice/figures.hpp"
#include "models/simulation/simulation.hpp"

namespace routesim::models {
namespace {

/// Follows one route stop by stop.
class StopWatcher {
 public:
  StopWatcher(const StochasticProblem& stochastic, const routing::Route& route)
      : sources_(detail::tables_of(stochastic.model)),
        program_(stochastic.day, routing::course_of(stochastic.problem, route), route, sources_,
                 RouteProgram::Walk::kAlways),
        draws_(sources_, Draws::Keep::kAll),
        scratch_(draws_.tile_days()),
        arrivals_(route.stops.size(), sim::Histogram(program_.with_mean_times().duration)),
        origins_(route.stops.size()),
        late_arrivals_(program_.ways_to_be_late()),
        blame_(program_) {}

  void watch(const Days& days, const Evidence& evidence, RouteFigures& figures) {
    for (std::uint64_t first = 0; first < days.count && program_.is_random();
         first += draws_.tile_days()) {
      if (first % sim::kBlockDays == 0) draws_.start_block(days, first / sim::kBlockDays);
      watch_tile(std::min<std::uint64_t>(draws_.tile_days(), days.count - first));
    }
    std::vector<StopFigures>& stops = figures.stops;
    stops.resize(arrivals_.size());
    for (std::size_t i = 0; i < stops.size(); ++i) {
      const routing::Visit& visit = program_.with_mean_times().visits[i];
      stops[i].arrival_quantiles = sim::constant_spread(visit.arrival).quantiles;
      if (program_.is_timed(i))
        stops[i].late = sim::Proportion::exactly(visit.past_due > 0 ? 1 : 0);
      if (!program_.is_random()) continue;
      stops[i].arrival_quantiles = arrivals_[i].quantiles(origins_[i]);
      if (stops[i].late) stops[i].late = evidence.share(late_arrivals_[i]);
    }
    blame_.share_out(figures);
  }

  /// Calls `see(position, arrival, the day's share of all days)`.
  template <class See>
  void for_each_arrival(const Days& days, See see) {
    for (std::size_t i = 0; i < arrivals_.size() && !program_.is_random(); ++i)
      see(i, program_.with_mean_times().visits[i].arrival, 1);
    for (std::uint64_t first = 0; first < days.count && program_.is_random();
         first += draws_.tile_days()) {
      if (first % sim::kBlockDays == 0) draws_.start_block(days, first / sim::kBlockDays);
      const std::size_t count = std::min<std::uint64_t>(draws_.tile_days(), days.count - first);
      draws_.next_tile(count);
      const auto see_all = [&](const routing::Step& step, sim::ConstRow times, double origin) {
        for (std::size_t day = 0; day < count && step.is_customer(); ++day)
          see(step.slot, origin + times[day], 1 / static_cast<double>(days.count));
      };
      program_.run(draws_, scratch_, count, {late_arrivals_, see_all});
    }
  }

 private:
  void watch_tile(std::size_t days) {
    draws_.next_tile(days);
    const auto note_arrivals = [&](const routing::Step& step, sim::ConstRow times, double origin) {
      if (!step.is_customer()) return;
      arrivals_[step.slot].add(times, days);
      origins_[step.slot] = origin;
    };
    const RouteRows rows = program_.run(draws_, scratch_, days, {late_arrivals_, note_arrivals});
    for (std::size_t day = 0; day < days && !blame_.has_seen_enough(); ++day) {
      if (rows.time[day] > program_.rule().late_above || rows.missed[day] > 0)
        blame_.add_late_day(draws_, day);
    }
  }

  Sources sources_;
  RouteProgram program_;
  Draws draws_;
  RouteScratch scratch_;
  std::vector<sim::Histogram> arrivals_;
  std::vector<double> origins_;  // that those count from
  std::vector<std::uint64_t> late_arrivals_;
  Blame blame_;
};

}  // namespace

Days days_to_explain(const StochasticProblem& stochastic, Days reported) {
  constexpr std::uint64_t kMostDraws = 40'000'000;
  if (stochastic.day.recording() != nullptr)
    return reported;  // their first days may not be typical
  reported.count = std::min(
      reported.count,
      std::max<std::uint64_t>(sim::kBlockDays, kMostDraws / stochastic.problem.stops().size()));
  return reported;
}

void explain_route(const StochasticProblem& stochastic, const routing::Route& route,
                   const Days& days, RouteFigures& figures) {
  StopWatcher(stochastic, route).watch(days, Evidence(stochastic.day, days.count), figures);
}

std::vector<double> chances_of_promises(
    const StochasticProblem& stochastic, const routing::Route& route,
    const std::map<routing::StopIndex, routing::Window>& promises, const Days& days) {
  std::vector<double> chances(route.stops.size(), 1);
  StopWatcher(stochastic, route)
      .for_each_arrival(days, [&](std::size_t position, double arrival, double share) {
        const auto promise = promises.find(route.stops[position]);
        if (promise == promises.end()) return;
        const double start = std::max(
            arrival,
            routing::window_at(stochastic.problem.stops()[promise->first].windows, arrival).open);
        if (routing::exceeds(promise->second.open, start) ||
            routing::exceeds(start, promise->second.close))
          chances[position] -= share;
      });
  return chances;
}

std::vector<double> mean_arrivals(const StochasticProblem& stochastic, const routing::Route& route,
                                  const Days& days) {
  std::vector<double> means(route.stops.size());
  StopWatcher(stochastic, route)
      .for_each_arrival(days, [&](std::size_t position, double arrival, double share) {
        means[position] += share * arrival;
      });
  return means;
}

void explain_stops(const StochasticProblem& stochastic, Result& result) {
  constexpr std::ptrdiff_t kMostExplained = 12;
  std::vector<PlanFigures*> plans = every_plan(result);
  plans.erase(plans.begin() + std::min(std::ssize(result.plans), kMostExplained),
              plans.begin() + std::ssize(result.plans));

  const Days most =
      days_to_explain(stochastic, reported_days(stochastic.day, result.seed, result.replications));
  Days fewer = most;
  if (stochastic.day.recording() == nullptr)
    fewer.count = std::min(most.count, std::max<std::uint64_t>(most.count / 8, 2048));
  for (PlanFigures* plan : plans) {
    const Days& days = plan == plans.front() ? most : fewer;
    tbb::parallel_for(std::size_t{0}, plan->routes.size(), [&](std::size_t route) {
      explain_route(stochastic, plan->plan.routes[route], days, plan->routes[route]);
    });
  }
}

}  // namespace routesim::models
