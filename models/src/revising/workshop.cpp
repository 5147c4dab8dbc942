#include "revising/workshop.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "advice/explain.hpp"
#include "models/simulation/simulation.hpp"
#include "planning/relaxing.hpp"
#include "revising/tuning.hpp"
#include "routing/course/course.hpp"
#include "routing/problem/drivers.hpp"
#include "routing/problem/rules.hpp"

namespace routesim::models {
namespace {

std::vector<double> scales_of(const Brief& brief) {
  const std::vector<routing::VehicleType>& fleet = brief.stochastic.problem.fleet();
  double longest = 0;
  for (const routing::VehicleType& type : fleet) {
    if (type.count > 0 && std::isfinite(type.limit())) longest = std::max(longest, type.limit());
  }
  std::vector<double> scales;
  for (std::size_t type = 0; type < fleet.size(); ++type) {
    const double limit = fleet[type].limit();
    scales.push_back(std::isfinite(limit) && limit > 0 && longest > 0 ? longest / limit : 1);
    if (const KeptRoute* kept = brief.kept_as(type); kept != nullptr && kept->is_locked)
      scales.back() = 0;
  }
  return scales;
}

}  // namespace

double work_of(const routing::Problem& problem, const routing::Route& route) {
  const routing::Schedule day = routing::schedule(problem, route);
  return day.travel + day.service;
}

Workshop::Workshop(const Brief& brief, const SolveOptions& options)
    : brief_(brief),
      options_(options),
      evaluator_(brief.stochastic, Wanted::kAll, Effort::kRough),
      dearest_trip_(worth_of_a_customer(problem(), problem().customers()) / 10),
      trifle_(std::min(options.move_cost.value_or(routing::kUnlimited),
                       routing::cost_of_minutes(problem().data(), tuning::kMinutesInATrifle))),
      scales_(scales_of(brief)) {
  if (evaluator_.effort({{{.stops = problem().customers()}}}) > tuning::kMostEffortToBeThorough)
    reach_ = Reach::kNearby;
}

double Workshop::move_cost() const {
  return options_.move_cost.value_or(dearest_trip_) + tuning::kHairOfATrip * dearest_trip_;
}

std::vector<double> Workshop::works_in(const routing::Plan& plan) const {
  std::vector<double> works;
  for (const routing::Route& route : plan.routes) {
    if (const double scale = scales_[route.vehicle_type]; scale > 0)
      works.push_back(scale * work_of(problem(), route));
  }
  return works;
}

void Workshop::ask_for(const Evenness& evenness) {
  evenness_ = evenness;
  judge_again();
}

bool Workshop::is_untouched(const routing::Route& route) const {
  const KeptRoute* kept = brief_.kept_as(route.vehicle_type);
  return kept != nullptr && kept->route.departure && kept->route.stops == route.stops &&
         kept->route.reloads == route.reloads;
}

bool Workshop::is_broken(const routing::Route& route) const {
  const KeptRoute* kept = brief_.kept_as(route.vehicle_type);
  if (kept != nullptr && kept->is_locked &&
      (route.reloads != kept->route.reloads || (kept->route.departure && route != kept->route)))
    return true;
  return route.departure.value_or(routing::kUnlimited) <
             problem().fleet()[route.vehicle_type].shift.open ||
         !routing::schedule(problem(), route).on_time;
}

double Workshop::risk_of(const RouteScore& route) const {
  return is_about_drops(options_.target)
             ? route.late_customers
             : hazard_of(Probability(std::min(route.late.value, 1 - 1e-6))).value;
}

std::size_t Workshop::nuisances_in(const routing::Route& route) {
  const KeptRoute* kept = brief_.kept_as(route.vehicle_type);
  const bool is_retimed = is_untouched(route) && route.departure != kept->route.departure;
  if (brief_.promises.empty() || (is_untouched(route) && !is_retimed)) return is_retimed ? 1 : 0;
  const auto [known, is_new] = broken_promises_.try_emplace(route);
  if (is_new) {
    const Days days =
        reported_days(brief_.stochastic.day, options_.run.seed, tuning::kDaysForPromises);
    known->second = std::ranges::count_if(
        chances_of_promises(brief_.stochastic, route, brief_.promises, days),
        [](double chance) { return chance < tuning::kLeastChanceOfAPromise; });
  }
  return known->second + (is_retimed ? 1 : 0);
}

Draft Workshop::judge(routing::Plan plan) {
  Draft draft{.plan = std::move(plan)};
  draft.score = evaluator_(draft.plan);
  const routing::LeftOut left = routing::left_out_of(problem(), draft.plan);
  const std::size_t moves = brief_.moved_in(draft.plan).size();
  Rank& rank = draft.rank;
  rank = {.priority_left_out = left.priority,
          .left_out = left.others.size(),
          .misses_target = !draft.score.meets(options_.target),
          .idle_vehicles =
              evenness_.min_vehicles - std::min(evenness_.min_vehicles, draft.plan.routes.size()),
          .cost = draft.score.cost + move_cost() * static_cast<double>(moves)};
  if (!rank.misses_target && !options_.move_cost) rank.moves = moves;
  for (std::size_t i = 0; i < draft.plan.routes.size(); ++i) {
    rank.broken_routes += is_broken(draft.plan.routes[i]) ? 1 : 0;
    if (const KeptRoute* kept = brief_.kept_as(draft.plan.routes[i].vehicle_type);
        kept != nullptr && kept->route.departure != draft.plan.routes[i].departure)
      rank.cost += tuning::kHairOfATrip * dearest_trip_;
    rank.cost += trifle_ * static_cast<double>(nuisances_in(draft.plan.routes[i]));
    if (rank.misses_target)
      rank.cost += tuning::kTripsPerRisk * dearest_trip_ * risk_of(draft.score.routes[i]);
  }
  if (const std::vector<double> works = works_in(draft.plan); !works.empty()) {
    const auto [least, most] = std::ranges::minmax(works);
    draft.spread = most - least;
    rank.imbalance =
        routing::excess_over(draft.spread, evenness_.limit.value_or(routing::kUnlimited));
    if (evenness_.min_vehicles > 0 && most > 0)
      rank.cost += tuning::kHairOfATrip * dearest_trip_ * draft.spread / most;
  }

  if (std::ranges::none_of(
          drafts_, [&](const Draft& known) { return known.plan.routes == draft.plan.routes; }))
    drafts_.insert(std::ranges::upper_bound(drafts_, rank, std::less(), &Draft::rank), draft);
  drafts_.resize(std::min(drafts_.size(), tuning::kDraftsKept));
  return draft;
}

Draft Workshop::retime(const Draft& draft) {
  if (options_.departure == Departure::kEarliest || draft.plan.routes.empty()) return draft;
  std::vector<bool> stays;
  stays.reserve(draft.plan.routes.size());
  for (const routing::Route& route : draft.plan.routes)
    stays.push_back(is_untouched(route) && !is_broken(route));
  Draft best = std::ranges::min(
      {draft, judge(with_best_departures(brief_.stochastic, draft.plan, options_.target, evaluator_,
                                         reach_, stays))},
      std::less(), &Draft::rank);
  if (std::ranges::count(stays, true) == 0 || (!best.rank.misses_target && !options_.move_cost))
    return best;
  return std::ranges::min({best, retime_the_rest(draft)}, std::less(), &Draft::rank);
}

Draft Workshop::mend(const Draft& draft) {
  Rank hoped = draft.rank;
  hoped.misses_target = false;
  hoped.cost = draft.score.cost;
  if (!draft.rank.misses_target || hoped >= best().rank ||
      options_.departure == Departure::kEarliest)
    return draft;
  const Target own{0, options_.target.route_reliability, options_.target.stop_reliability};
  std::vector<bool> stays;
  for (std::size_t i = 0; i < draft.plan.routes.size(); ++i) {
    const KeptRoute* kept = brief_.kept_as(draft.plan.routes[i].vehicle_type);
    stays.push_back((kept != nullptr && kept->is_locked) ||
                    PlanScore{.routes = {draft.score.routes[i]}}.meets(own));
  }
  const auto missing = std::ranges::count(stays, false);
  if (missing == 0 || missing > tuning::kMostRoutesToMend) return draft;
  return judge(with_best_departures(brief_.stochastic, draft.plan, options_.target, evaluator_,
                                    Reach::kNearby, stays));
}

// Of the departures that would be best if all were free, the safer ones are taken one by one.
Draft Workshop::retime_the_rest(const Draft& draft) {
  std::vector<bool> is_locked;
  is_locked.reserve(draft.plan.routes.size());
  for (const routing::Route& route : draft.plan.routes)
    is_locked.push_back(is_untouched(route) && brief_.kept_as(route.vehicle_type)->is_locked);
  const Draft all = judge(with_best_departures(brief_.stochastic, draft.plan, options_.target,
                                               evaluator_, reach_, is_locked));
  const auto gain = [&](std::size_t i) {
    return risk_of(draft.score.routes[i]) - risk_of(all.score.routes[i]);
  };
  std::vector<std::size_t> order(draft.plan.routes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), gain);
  routing::Plan plan = draft.plan;
  for (const std::size_t i : order) {
    if (!is_untouched(plan.routes[i])) plan.routes[i] = all.plan.routes[i];
  }
  for (const std::size_t i : order) {
    if (gain(i) <= 0 || evaluator_(plan).meets(options_.target)) break;
    plan.routes[i] = all.plan.routes[i];
  }
  return std::ranges::min({all, judge(plan)}, std::less(), &Draft::rank);
}

void Workshop::judge_again() {
  for (Draft& draft : std::exchange(drafts_, {})) judge(std::move(draft.plan));
}

void Workshop::confirm() {
  for (int round = 0; round < tuning::kConfirmations && options_.target.is_set(); ++round) {
    const Draft rough = best();
    if (!evaluator_.sharpen(rough.plan)) return;
    judge_again();
    if (const Draft sharp = judge(rough.plan);
        sharp.rank.misses_target && !rough.rank.misses_target)
      retime(sharp);
  }
}

}  // namespace routesim::models
