// Each route is scored at a few departures. One price on hazard, the same for all routes, then
// picks among them so that the plan just meets its target; the picks are refined, and picked again.
#include "models/timetable/departures.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "models/exact/risk_budget.hpp"
#include "routing/course/tariff.hpp"
#include "routing/course/timing.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"
#include "timetable/risk_market.hpp"
#include "timetable/scored_departures.hpp"

namespace routesim::models {
namespace {

constexpr int kMostRounds = 16;

class DepartureSearch {
 public:
  DepartureSearch(const StochasticProblem& stochastic, const routing::Plan& plan,
                  const Target& target, PlanEvaluator& evaluator, Reach reach,
                  const std::vector<bool>& stays = {})
      : problem_(stochastic.problem), target_(target), evaluator_(evaluator), plan_(plan) {
    for (const routing::Route& route : plan.routes) routes_.emplace_back(stochastic, route, reach);
    for (std::size_t i = 0; i < stays.size(); ++i) {
      if (stays[i]) routes_[i].hold();
    }
    has_begun_ = score_tries(DeparturePicks(routes_.size()));
  }

  routing::Plan cheapest_within(Hazard allowance, RiskBlend blend) {
    return refined([&] { return RiskMarket(routes_, blend).cheapest_within(allowance); });
  }

  /// `cost` is that of the routes alone.
  routing::Plan safest_within(double cost, RiskBlend blend) {
    return refined([&] { return RiskMarket(routes_, blend).safest_within(cost); });
  }

 private:
  template <class Choose>
  routing::Plan refined(Choose choose) {
    if (!has_begun_) return plan_;
    DeparturePicks picks = choose();
    for (int round = 0; round < kMostRounds && score_tries(picks); ++round) picks = choose();
    for (std::size_t i = 0; i < picks.size(); ++i) plan_.routes[i].departure = picks[i]->first;
    return plan_;
  }

  /// False when there is nothing left to try, or no time for it.
  bool score_tries(const DeparturePicks& picks) {
    if (is_out_of_time_) return false;
    routing::Plan tries;
    std::vector<ScoredDepartures*> owners;
    for (std::size_t i = 0; i < routes_.size(); ++i) {
      std::ranges::move(routes_[i].next_tries(picks[i]), std::back_inserter(tries.routes));
      owners.resize(tries.routes.size(), &routes_[i]);
    }
    if (owners.empty()) return !std::ranges::all_of(routes_, &ScoredDepartures::is_finest);
    is_out_of_time_ = !evaluator_.has_time_for(tries);
    if (is_out_of_time_) return false;
    const std::vector<RouteScore> scores = evaluator_.each_of(tries.routes);
    for (std::size_t i = 0; i < owners.size(); ++i)
      owners[i]->record(tries.routes[i].departure.value(), point_of(tries.routes[i], scores[i]));
    return true;
  }

  [[nodiscard]] ScoredDepartures::Point point_of(const routing::Route& route,
                                                 const RouteScore& score) const {
    const double breach =
        std::max(0.0, target_.route_reliability - score.late.complement().value) +
        std::max(0.0, target_.stop_reliability - score.weakest_stop_late.complement().value);
    return {score.cost, hazard_of(score.late), score.late_customers,
            breach + (routing::schedule(problem_, route).on_time ? 0 : 2)};
  }

  const routing::Problem& problem_;
  const Target& target_;
  PlanEvaluator& evaluator_;
  routing::Plan plan_;
  std::vector<ScoredDepartures> routes_;
  bool has_begun_ = false;
  bool is_out_of_time_ = false;
};

}  // namespace

routing::Plan with_best_departures(const StochasticProblem& stochastic, routing::Plan plan,
                                   const Target& target, PlanEvaluator& evaluator, Reach reach,
                                   std::vector<bool> stays) {
  const routing::Problem& problem = stochastic.problem;
  stays.resize(plan.routes.size());
  if (const bool has_clock = routing::watches_the_clock(problem);
      !has_clock || !has_risk_to_weigh(stochastic, target)) {
    for (std::size_t i = 0; i < stays.size(); ++i) {
      routing::Route& route = plan.routes[i];
      if (!stays[i])
        route.departure = has_clock ? routing::least_waiting_departure(problem, route)
                                    : routing::earliest_departure(problem, route);
    }
    return plan;
  }
  DepartureSearch search(stochastic, plan, target, evaluator, reach, stays);
  std::size_t customers = 0;
  for (const routing::Route& route : plan.routes) customers += route.stops.size();
  RiskBudget budget(problem, target, customers);
  routing::Plan best = search.cheapest_within(budget.allowance(), budget.blend());
  // Where routes are not independent, their hazards add up to more than the plan's. And a plan
  // meets its target only beyond the error of its chance.
  PlanScore best_score = evaluator(best);
  PlanScore last = best_score;
  constexpr std::array kSafeties = {1.0, 1.0, 1.0, 1.0, 0.98};
  for (const double safety :
       std::span(kSafeties).last(budget.has_two_limits() ? kSafeties.size() : 2)) {
    const Hazard before = budget.allowance();
    budget.learn(last);
    if (!budget.has_two_limits() && best_score.meets(target) &&
        budget.allowance() <= before * 1.001)
      break;
    routing::Plan other = search.cheapest_within(budget.allowance() * safety, budget.blend());
    last = evaluator(other);
    if (last.standing(target) < best_score.standing(target))
      std::tie(best, best_score) = std::pair(std::move(other), last);
  }
  return best;
}

routing::Plan with_safest_departures(const StochasticProblem& stochastic, const routing::Plan& plan,
                                     const Target& target, double extra_cost,
                                     PlanEvaluator& evaluator, Reach reach) {
  double cost = extra_cost;
  const PlanScore score = evaluator(plan);
  for (const RouteScore& route : score.routes) cost += route.cost;
  return DepartureSearch(stochastic, plan, target, evaluator, reach)
      .safest_within(cost, {is_about_drops(target) ? 1 : 0.5});
}

routing::Plan with_earliest_departures(const routing::Problem& problem, routing::Plan plan) {
  for (routing::Route& route : plan.routes)
    route.departure = routing::earliest_departure(problem, route);
  return plan;
}

std::optional<std::string> note_on_first_waits(const routing::Problem& problem,
                                               const PlanFigures& figures) {
  constexpr double kShareOfCost = 0.01;
  constexpr double kShareOfDuration = 0.05;
  constexpr double kSafe = 0.99;
  std::size_t routes = 0;
  double waiting = 0;
  double pay = 0;
  bool strains_a_limit = false;
  for (std::size_t i = 0; i < figures.routes.size(); ++i) {
    const routing::VehicleType& type = problem.fleet()[figures.plan.routes[i].vehicle_type];
    const RouteFigures& route = figures.routes[i];
    const routing::Schedule& day = route.with_mean_times;
    const double wait = day.visits.front().waiting;
    if (figures.plan.routes[i].departure || type.delays_departure || wait == 0) continue;
    ++routes;
    waiting += wait;
    pay += routing::Tariff(type).of_time(wait);
    strains_a_limit = strains_a_limit ||
                      (day.limit == type.max_duration && wait > kShareOfDuration * day.duration &&
                       route.overtime.mean > 0 && route.on_time.probability < kSafe);
  }
  const bool is_dear = pay > kShareOfCost * figures.cost.mean;
  if (!is_dear && !strains_a_limit) return std::nullopt;
  return fmt::format(
      "Plan 1 does not say when {} should leave, so {} as early as {} and then wait{} {}{} at the "
      "first stop. That {}{}{}; `departure` best chooses the times.",
      counted(routes, "route"), routes == 1 ? "it leaves" : "they leave",
      routes == 1 ? "it may" : "they may", routes == 1 ? "s" : "",
      length_of_time(waiting, problem.data().time_unit), routes == 1 ? "" : " in all",
      is_dear ? "costs " + amount(pay, figures.cost.mean) : "",
      is_dear && strains_a_limit ? " and " : "",
      strains_a_limit ? "counts towards the limit on duration" : "");
}

bool departures_matter(const routing::Problem& problem) {
  return routing::needs_of(problem).has(routing::Need::kTimeOfDay) ||
         (routing::watches_the_clock(problem) &&
          std::ranges::any_of(problem.fleet(), routing::minds_waiting));
}

}  // namespace routesim::models
