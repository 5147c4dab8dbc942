#include "models/exact/plan_evaluator.hpp"

#include <algorithm>
#include <cmath>

#include <tbb/task_arena.h>

#include "models/exact/late_routes.hpp"
#include "routing/course/timing.hpp"
#include "routing/problem/rules.hpp"
#include "sim/distributions/special_functions.hpp"

namespace routesim::models {
namespace {

double count_of_stops(std::span<const routing::Route> routes) {
  double stops = 0;
  for (const routing::Route& route : routes) stops += static_cast<double>(route.stops.size());
  return stops;
}

}  // namespace

double usual_search_rate() {
  constexpr double kStepsPerSecond = 150'000;
  return kStepsPerSecond * tbb::this_task_arena::max_concurrency();
}

Reliability PlanScore::reliability() const {
  Reliability chances{.plan = on_time, .share = share_in_time(late_drops(), customers())};
  for (const RouteScore& route : routes)
    chances.add_route(route.late.complement(), route.weakest_stop_late.complement());
  return chances;
}

Reliability PlanScore::sure_reliability() const {
  const Reliability whole =
      reliability().raised_by(-doubt, share_in_time(late_drops_doubt(), customers()).value - 1);
  Reliability sure{.plan = whole.plan, .share = whole.share};
  for (const RouteScore& route : routes) {
    const auto at_least = [&](Probability late) {
      return Probability(std::max(0.0, 1 - late.value - route.doubt));
    };
    sure.add_route(at_least(route.late), at_least(route.weakest_stop_late));
  }
  return sure;
}

std::size_t PlanScore::customers() const {
  std::size_t count = 0;
  for (const RouteScore& route : routes) count += route.customers;
  return count;
}

double PlanScore::late_drops() const {
  double drops = 0;
  for (const RouteScore& route : routes) drops += route.late_customers;
  return drops;
}

// A sampled route has a standard error. Another's doubt is that of its riskiest deadline.
double PlanScore::late_drops_doubt() const {
  double variance = 0;
  double others = 0;
  for (const RouteScore& route : routes) {
    variance += route.errors.late_customers * route.errors.late_customers;
    if (route.errors.late_customers == 0 && route.late_customers > 0) others += route.doubt;
  }
  return 3 * std::sqrt(variance) + others;
}

double PlanScore::margin(const Target& target) const {
  const auto deviate = [](double chance) {
    return -sim::normal_tail_quantile(std::clamp(chance, 1e-300, 1 - 1e-15));
  };
  const Reliability chances = sure_reliability();
  double least = sim::kInfinity;
  for (const auto& [chance, goal] : {std::pair(chances.plan, target.reliability),
                                     std::pair(chances.weakest_route, target.route_reliability),
                                     std::pair(chances.weakest_stop, target.stop_reliability),
                                     std::pair(chances.share, target.on_time_share)}) {
    if (goal > 0) least = std::min(least, deviate(chance.value) - deviate(goal));
  }
  return chances.meets(target) ? std::clamp(least, 0.0, 100.0) : std::min(least, -1e-12);
}

Hazard PlanScore::hazard() const {
  Hazard total;
  for (const RouteScore& route : routes) total += hazard_of(route.late);
  return total;
}

double PlanScore::dependence() const {
  const bool can_tell = on_time.value > 1e-6 && on_time.value < 1 - 1e-9;
  return can_tell ? hazard() / Hazard(-std::log(on_time.value)) : 1;
}

double PlanScore::shortfall(const Target& target) const {
  if (meets(target)) return 0;
  if (target.on_time_share > 0) {
    const Reliability chances = sure_reliability();
    const auto overspent = [](Probability chance, double goal) {
      return hazard_of(chance.complement()) / allowance_for(goal);
    };
    return std::max({overspent(chances.plan, target.reliability),
                     overspent(chances.weakest_route, target.route_reliability),
                     overspent(chances.weakest_stop, target.stop_reliability),
                     overspent(chances.share, target.on_time_share)});
  }
  // With only a target for each stop, it is the weakest stop that has to improve.
  if (target.reliability == 0 && target.route_reliability == 0)
    return hazard_of(reliability().weakest_stop.complement()).value;
  // A product that underflows still has to order the plans that fall short.
  return on_time.value > 0 ? -std::log(on_time.value) : 1000 + hazard().value;
}

void PlanEvaluator::look_up(std::span<const routing::Plan> plans) {
  constexpr std::uint64_t kMostBitsOfDays = 1 << 29;
  const std::size_t most_known =
      stochastic_.day.recording() == nullptr
          ? 100'000
          : kMostBitsOfDays / std::max<std::uint64_t>(judged_days(stochastic_.day), 8192);
  if (known_.size() > most_known)
    std::erase_if(known_, [&](const auto& entry) { return !sharpened_.contains(entry.first); });
  std::vector<routing::Route> unknown;
  for (const routing::Plan& plan : plans) {
    for (const routing::Route& route : plan.routes) {
      if (known_.try_emplace(route).second) unknown.push_back(route);
    }
  }
  const Deadline watch;
  const std::vector<RouteScore> figures = exact_routes(stochastic_, unknown, wanted_, effort_);
  note_pace(unknown, watch.elapsed());
  for (std::size_t i = 0; i < unknown.size(); ++i) {
    RouteScore& score = known_[unknown[i]] = figures[i];
    if (score.late_by_factor) score.memo = std::make_shared<std::vector<double>>();
  }
}

std::vector<RouteScore> PlanEvaluator::each_of(std::span<const routing::Route> routes) {
  const routing::Plan all{{routes.begin(), routes.end()}};
  look_up({&all, 1});
  std::vector<RouteScore> scores;
  scores.reserve(routes.size());
  for (const routing::Route& route : routes) scores.push_back(known_[route]);
  return scores;
}

std::vector<PlanScore> PlanEvaluator::operator()(std::span<const routing::Plan> plans) {
  look_up(plans);
  std::vector<PlanScore> scores;
  for (const routing::Plan& plan : plans) {
    PlanScore& score = scores.emplace_back();
    score.cost = routing::standing_cost(stochastic_.problem, plan);
    for (const routing::Route& route : plan.routes) {
      score.cost += score.routes.emplace_back(known_[route]).cost;
    }
    const PlanChance chance = chance_of_all(stochastic_.day, score.routes);
    score.on_time = chance.on_time;
    score.doubt = chance.doubt;
    for (RouteScore& route : score.routes) route.memo.reset();
  }
  return scores;
}

// Routes grow and shrink as a search goes on, so older timings fade.
void PlanEvaluator::note_pace(std::span<const routing::Route> routes, double seconds) {
  constexpr double kKept = 0.6;
  const double effort = count_of_stops(routes) * effort_per_stop(effort_);
  if (effort == 0) return;
  pace_ = (kKept * timed_effort_ * pace_ + seconds) / (kKept * timed_effort_ + effort);
  timed_effort_ = kKept * timed_effort_ + effort;
}

void PlanEvaluator::hurry() {
  constexpr double kLeastGain = 3;
  if (effort_ != Effort::kRough ||
      effort_per_stop(effort_) < kLeastGain * effort_per_stop(Effort::kHasty))
    return;
  effort_ = Effort::kHasty;
  for (const auto& [route, score] : known_) sharpened_.insert(route);
  exact_pace_ = pace_;
  pace_ = 1 / usual_search_rate();
  timed_effort_ = 0;
}

bool PlanEvaluator::sharpen(const routing::Plan& plan) {
  if (effort_ == Effort::kFull || stochastic_.model.is_fixed() ||
      stochastic_.day.recording() != nullptr)
    return false;
  std::vector<routing::Route> rough;
  for (const routing::Route& route : plan.routes) {
    if (!sharpened_.contains(route) &&
        (effort_ == Effort::kHasty ||
         is_sampled(stochastic_.day, routing::course_of(stochastic_.problem, route))))
      rough.push_back(route);
  }
  std::ranges::stable_sort(rough, std::greater(), [&](const routing::Route& route) {
    const auto known = known_.find(route);
    return known == known_.end() ? 1 : known->second.doubt;
  });
  const std::size_t at_once =
      deadline_.is_set() ? tbb::this_task_arena::max_concurrency() : rough.size();
  const std::size_t before = sharpened_.size();
  for (std::span left(rough); !left.empty(); left = left.subspan(std::min(at_once, left.size()))) {
    const routing::Plan next{
        {left.begin(), left.begin() + std::ssize(left.first(std::min(at_once, left.size())))}};
    if (seconds_to_sharpen(next) > deadline_.seconds_left()) break;
    const std::vector<RouteScore> figures = exact_routes(stochastic_, next.routes, wanted_);
    for (std::size_t i = 0; i < figures.size(); ++i)
      known_[*sharpened_.insert(next.routes[i]).first] = figures[i];
  }
  return sharpened_.size() > before;
}

double PlanEvaluator::effort_per_stop(Effort effort) const {
  constexpr double kStepsPerConvolvedTerm = 8;
  constexpr double kPassesUnderAFactor = 8;
  constexpr double kEffortOfSteps = 10;
  constexpr double kStepsPerSampledStop = 14;
  constexpr double kFullOverRough = 17;
  constexpr double kStepsPerRecordedVisit = 2e-4;
  if (stochastic_.model.is_fixed()) return 0.1;
  if (stochastic_.day.recording() != nullptr)
    return kStepsPerRecordedVisit * static_cast<double>(judged_days(stochastic_.day));
  if (effort == Effort::kHasty || samples_every_route(stochastic_))
    return kStepsPerSampledStop * (effort == Effort::kFull ? kFullOverRough : 1);
  const routing::Needs needs = stochastic_.day.needs();
  const bool has_noise = needs.has(routing::Need::kLegNoise);
  double steps = (has_noise ? 2 : 1) * kStepsPerConvolvedTerm;
  if (!needs.has(routing::Need::kServiceFactor)) return steps;
  if (std::ranges::count(stochastic_.model.services(), sim::Family::kEmpirical,
                         &sim::Distribution::family) > 0)
    steps *= kEffortOfSteps;
  return has_noise || routing::watches_the_clock(stochastic_.problem) ? steps * kPassesUnderAFactor
                                                                      : steps;
}

double PlanEvaluator::effort_of_tying(const routing::Plan& plan) const {
  constexpr double kStepsPerRouteOfADay = 15;
  const bool is_exact = !stochastic_.model.is_fixed() && effort_ != Effort::kHasty &&
                        !samples_every_route(stochastic_) && stochastic_.day.recording() == nullptr;
  return is_exact && stochastic_.day.ties_routes()
             ? kStepsPerRouteOfADay * static_cast<double>(plan.routes.size())
             : 0;
}

double PlanEvaluator::effort(const routing::Plan& plan) const {
  double stops = 0;
  for (const routing::Route& route : plan.routes) {
    if (!known_.contains(route)) stops += static_cast<double>(route.stops.size());
  }
  return stops * effort_per_stop(effort_) + effort_of_tying(plan);
}

bool PlanEvaluator::has_time_for(const routing::Plan& plan) {
  const bool has = !deadline_.is_set() || seconds(plan) <= std::max(0.0, deadline_.seconds_left());
  has_refused_ = has_refused_ || !has;
  return has;
}

double PlanEvaluator::seconds_afresh(const routing::Plan& plan) const {
  return pace_ * (count_of_stops(plan.routes) * effort_per_stop(effort_) + effort_of_tying(plan));
}

double PlanEvaluator::seconds_to_sharpen(const routing::Plan& plan) const {
  const double effort = count_of_stops(plan.routes) * effort_per_stop(Effort::kFull);
  if (effort_ == Effort::kHasty) return exact_pace_ * effort;
  return effort > count_of_stops(plan.routes) * effort_per_stop(effort_) ? pace_ * effort : 0;
}

}  // namespace routesim::models
