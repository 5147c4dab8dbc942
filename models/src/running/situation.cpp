#include "running/situation.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include "advice/explain.hpp"
#include "models/advice/promise.hpp"
#include "models/simulation/simulation.hpp"
#include "models/timetable/given_plans.hpp"
#include "running/history.hpp"
#include "running/review.hpp"

namespace routesim::models {
namespace {

/// A plan that states no promises has those that routesim would have printed for it.
Expectations expectations_of(const Day& morning, const routing::KeptPlan& plan,
                             const RunOptions& run) {
  const Days days = days_to_explain(morning.stochastic,
                                    reported_days(morning.stochastic.day, run.seed,
                                                  run.replications.value_or(kDefaultReplications)));
  PlanFigures figures{.routes = std::vector<RouteFigures>(morning.vans.size())};
  for (const Van& van : morning.vans) figures.plan.routes.push_back(van.planned);
  tbb::parallel_for(std::size_t{0}, figures.routes.size(), [&](std::size_t route) {
    if (!figures.plan.routes[route].stops.empty())
      explain_route(morning.stochastic, figures.plan.routes[route], days, figures.routes[route]);
  });
  Expectations expected;
  for (std::size_t route = 0; route < figures.routes.size(); ++route) {
    const routing::Schedule paper =
        routing::schedule(morning.problem(), figures.plan.routes[route]);
    for (std::size_t position = 0; position < paper.visits.size(); ++position) {
      const routing::StopIndex stop = paper.visits[position].stop;
      const StopFigures& own = figures.routes[route].stops[position];
      Expectation& one = expected[stop];
      one = {paper.visits[position].arrival, own.late.value_or(sim::Proportion()).probability};
      if (plan.promises.contains(stop)) one.promise = plan.promises.at(stop);
      if (plan.promises.empty() && !morning.is_collection(stop))
        one.promise = promise_of(morning.problem(), figures, route, position);
    }
  }
  return expected;
}

}  // namespace

Situation situation_of(const routing::Problem& problem, const ServiceModel& model,
                       routing::KeptPlan plan, const DayLog& log, const RunOptions& run) {
  if (recording_of(model) != nullptr || run.levers)
    throw routing::InputError(
        fmt::format("`{}` cannot work with `progress` or `now`", run.levers ? "levers" : "days"));
  if (const double now = log.now.value_or(0); !std::isfinite(now) || now < 0)
    throw routing::InputError(fmt::format("`now` is {:g}; it must be 0 or more", now));
  const std::span plans(&plan.plan, 1);
  const StochasticProblem stochastic(problem_for_given_plans(problem, model, plans), model);
  const Day morning = morning_of(stochastic, plan);
  std::set<std::size_t> numbers;
  for (const LogRow& row : log.rows) numbers.insert(row.day);
  const std::size_t last = numbers.empty() ? 0 : *numbers.rbegin();
  Situation situation{day_so_far(morning, log, last, log.now), expectations_of(morning, plan, run),
                      std::nullopt, plan.plan.columns};
  situation.columns.insert(situation.columns.end(), log.columns.begin(), log.columns.end());

  Reviewer reviewer(situation.expected);
  DayLog earlier = log;
  earlier.out_of_service.clear();
  for (const std::size_t number : numbers) {
    if (number != last) reviewer.add(day_so_far(morning, earlier, number, std::nullopt));
  }
  if (situation.today.is_over) reviewer.add(situation.today);
  situation.review = reviewer.review();
  return situation;
}

}  // namespace routesim::models
