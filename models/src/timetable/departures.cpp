// Each route is scored at a few departures. One price on hazard, the same for all routes, then
// picks among them so that the plan just meets its target; the picks are refined, and picked again.
#include "models/timetable/departures.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <fmt/format.h>

#include "models/exact/risk_budget.hpp"
#include "models/uncertainty/clock_moments.hpp"
#include "routing/course/tariff.hpp"
#include "routing/course/timing.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

constexpr int kFirstIntervals = 6;
constexpr int kMostRounds = 16;
constexpr double kNearbyStride = 0.25;  // in deviations of the route's time at work

/// Where the target is out of reach, the plan may be this much riskier than it need be, so that
/// hours of waiting are not paid for a gain that nobody could measure.
constexpr double kNearEnough = 1.002;

/// One route, and its scores at the departures tried so far.
class Curve {
 public:
  struct Point {
    double cost = 0;
    Hazard hazard;
    double late_drops = 0;
    double breach = 0;  // of the rules for one route: with mean times, then its own targets

    /// The other risk decides between departures that are alike in the one that counts.
    [[nodiscard]] Hazard risk(RiskBlend blend) const {
      constexpr double kTieBreak = 1e-6;
      return RiskBlend{std::clamp(blend.part_of_drops, kTieBreak, 1 - kTieBreak)}.of(hazard,
                                                                                     late_drops);
    }
  };
  using Pick = std::pair<const double, Point>;

  Curve(const StochasticProblem& stochastic, routing::Route route, Reach reach)
      : problem_(&stochastic.problem),
        route_(std::move(route)),
        stays_near_(reach == Reach::kNearby && route_.departure) {
    const routing::Problem& problem = stochastic.problem;
    const routing::Course course = routing::course_of(problem, route_);
    ClockMoments moments;
    moments.measure(course, stochastic.day.spreads());
    const double spread = std::sqrt(moments.variance(0, moments.last_point()));
    const auto unit = problem.data().time_unit;
    grain_ = std::pow(10, std::floor(std::log10(spread / 10 + 1e-9)));
    if (unit) grain_ = 60 / seconds_in(*unit) / (spread * seconds_in(*unit) < 60 ? 60 : 1);

    const routing::DepartureRange range = routing::departure_range(problem, route_);
    const auto first_stop = std::ranges::find_if(course.steps, &routing::Step::is_customer);
    const double noise =
        6 * std::sqrt(moments.variance(0, static_cast<int>(course.index_of(*first_stop)) + 1)) +
        stochastic.day.mean_delays(course).in_all;
    first_ = std::max(routing::earliest_departure(problem, route_),
                      grain_ * std::floor((range.first_opening - noise) / grain_));
    last_ = first_;
    cheapest_ = range.cheapest;
    if (course.needs.has(routing::Need::kSoftDeadline) || !course.loose.empty())
      cheapest_.push_back(routing::least_waiting_departure(problem, route_));
    if (routing::minds_waiting(course.vehicle()) || !cheapest_.empty())
      last_ = std::max(
          first_,
          grain_ *
              std::floor(std::min(range.latest, range.last_opening + 4 * spread) / grain_ + 1e-9));
    stride_ =
        stays_near_ ? std::max(grain_, kNearbyStride * spread) : (last_ - first_) / kFirstIntervals;
  }

  void hold() {
    first_ = last_ = route_.departure.value_or(first_);
    stride_ = 0;
    is_held_ = true;
  }

  /// The departures to score next: evenly spread at first, then ever nearer to the one picked.
  std::vector<routing::Route> next_tries(const Pick* picked) {
    std::vector<double> departures;
    if (picked == nullptr && stays_near_) {
      const double own = route_.departure.value_or(first_);
      departures = {own - stride_, own, own + stride_};
    } else if (picked == nullptr) {
      for (int i = 0; i <= kFirstIntervals; ++i) departures.push_back(first_ + i * stride_);
      departures.push_back(route_.departure.value_or(first_));
      departures.insert(departures.end(), cheapest_.begin(), cheapest_.end());
    } else if (stays_near_) {
      const bool is_first = picked == &*points_.begin();
      if (is_first || picked == &*points_.rbegin())
        departures = {picked->first + (is_first ? -stride_ : stride_)};
    } else {
      stride_ = std::max(stride_ / 2, grain_);
      departures = {picked->first - stride_, picked->first + stride_};
    }
    std::vector<routing::Route> tries;
    for (const double wanted : departures) {
      const double departure = std::clamp(grain_ * std::round(wanted / grain_), first_, last_);
      if (tried_.insert(departure).second) tries.push_back(routing::leaving_at(route_, departure));
    }
    const auto fits = [&](const routing::Route& route) { return fits_on_paper(route); };
    if (picked == nullptr && !is_held_ && std::ranges::none_of(tries, fits)) {
      if (auto narrow = narrow_fit()) tries.push_back(std::move(*narrow));
    }
    return tries;
  }

  void record(double departure, const Point& point) { points_[departure] = point; }
  [[nodiscard]] const std::map<double, Point>& points() const { return points_; }
  [[nodiscard]] bool is_finest() const { return stays_near_ || stride_ <= grain_; }

  [[nodiscard]] const Pick& best_at(RiskBlend blend, double price_of_risk) const {
    return *std::ranges::min_element(points_, {}, [&](const Pick& pick) {
      return std::pair(pick.second.breach,
                       pick.second.cost + price_of_risk * pick.second.risk(blend).value);
    });
  }

 private:
  [[nodiscard]] bool fits_on_paper(const routing::Route& route) const {
    return routing::schedule(*problem_, route).on_time;
  }

  /// A tight route keeps its limit and its windows only within a few minutes' departures, which an
  /// even spread can miss. Whole minutes are preferred.
  std::optional<routing::Route> narrow_fit() {
    const double shortest = routing::least_waiting_departure(*problem_, route_);
    const double rounded = grain_ * std::floor(shortest / grain_);
    for (const double departure : {rounded, rounded + grain_, shortest}) {
      routing::Route route = routing::leaving_at(route_, departure);
      if (departure >= first_ && fits_on_paper(route) && tried_.insert(departure).second)
        return route;
    }
    return std::nullopt;
  }

  const routing::Problem* problem_;
  routing::Route route_;
  bool stays_near_;
  bool is_held_ = false;
  double grain_ = 0;
  double first_ = 0;
  double last_ = 0;
  double stride_ = 0;
  std::vector<double> cheapest_;  // with mean times, where windows alone do not show them
  std::set<double> tried_;
  std::map<double, Point> points_;
};

using Picks = std::vector<const Curve::Pick*>;

Hazard risk_of(const Picks& picks, RiskBlend blend) {
  Hazard total;
  for (const Curve::Pick* pick : picks) total += pick->second.risk(blend);
  return total;
}

double cost_of(const Picks& picks) {
  double total = 0;
  for (const Curve::Pick* pick : picks) total += pick->second.cost;
  return total;
}

/// The departures that each price on risk would pick.
class Market {
 public:
  Market(const std::vector<Curve>& curves, RiskBlend blend) : curves_(curves), blend_(blend) {
    for (const Curve& curve : curves)
      scale_ = std::max(scale_, curve.best_at(blend, 0).second.cost);
  }

  [[nodiscard]] Picks cheapest_within(Hazard allowance) const {
    if (const Hazard least = risk_of(picks_at(kHighest * scale_), blend_); least > allowance)
      allowance = least * kNearEnough;
    Picks picks = picks_at(prices_around([&](const Picks& tried) {
                             return risk_of(tried, blend_) <= allowance;
                           }).second);
    use_up(allowance, picks);
    return picks;
  }

  [[nodiscard]] Picks safest_within(double cost) const {
    return picks_at(prices_around([&](const Picks& tried) { return cost_of(tried) > cost; }).first);
  }

 private:
  static constexpr double kLowest = 1e-5;
  static constexpr double kHighest = 1e12;

  [[nodiscard]] Picks picks_at(double price) const {
    Picks picks;
    for (const Curve& curve : curves_) picks.push_back(&curve.best_at(blend_, price));
    return picks;
  }

  /// Just below and just above the price from which on `holds` does.
  template <class Holds>
  [[nodiscard]] std::pair<double, double> prices_around(Holds holds) const {
    double low = kLowest * scale_;
    double high = kHighest * scale_;
    while (high > 1.01 * low) {
      const double middle = std::sqrt(low * high);
      (holds(picks_at(middle)) ? high : low) = middle;
    }
    return {low, high};
  }

  /// Spends what the allowance has left on the greatest saving that fits, route by route.
  void use_up(Hazard allowance, Picks& picks) const {
    Hazard spare = allowance - risk_of(picks, blend_);
    for (std::size_t i = 0; i < curves_.size(); ++i) {
      for (const Curve::Pick& other : curves_[i].points()) {
        const Curve::Point& own = picks[i]->second;
        const Hazard added = other.second.risk(blend_) - own.risk(blend_);
        if (other.second.breach > own.breach || other.second.cost > own.cost * (1 - 1e-6) ||
            added > spare)
          continue;
        spare = spare - added;
        picks[i] = &other;
      }
    }
  }

  const std::vector<Curve>& curves_;
  RiskBlend blend_;
  double scale_ = 1e-9;
};

class DepartureSearch {
 public:
  DepartureSearch(const StochasticProblem& stochastic, const routing::Plan& plan,
                  const Target& target, PlanEvaluator& evaluator, Reach reach,
                  const std::vector<bool>& stays = {})
      : problem_(stochastic.problem), target_(target), evaluator_(evaluator), plan_(plan) {
    for (const routing::Route& route : plan.routes) curves_.emplace_back(stochastic, route, reach);
    for (std::size_t i = 0; i < stays.size(); ++i) {
      if (stays[i]) curves_[i].hold();
    }
    has_begun_ = score_tries(Picks(curves_.size()));
  }

  routing::Plan cheapest_within(Hazard allowance, RiskBlend blend) {
    return refined([&] { return Market(curves_, blend).cheapest_within(allowance); });
  }

  /// `cost` is that of the routes alone.
  routing::Plan safest_within(double cost, RiskBlend blend) {
    return refined([&] { return Market(curves_, blend).safest_within(cost); });
  }

 private:
  template <class Choose>
  routing::Plan refined(Choose choose) {
    if (!has_begun_) return plan_;
    Picks picks = choose();
    for (int round = 0; round < kMostRounds && score_tries(picks); ++round) picks = choose();
    for (std::size_t i = 0; i < picks.size(); ++i) plan_.routes[i].departure = picks[i]->first;
    return plan_;
  }

  /// False when there is nothing left to try, or no time for it.
  bool score_tries(const Picks& picks) {
    if (is_out_of_time_) return false;
    routing::Plan tries;
    std::vector<Curve*> owners;
    for (std::size_t i = 0; i < curves_.size(); ++i) {
      std::ranges::move(curves_[i].next_tries(picks[i]), std::back_inserter(tries.routes));
      owners.resize(tries.routes.size(), &curves_[i]);
    }
    if (owners.empty()) return !std::ranges::all_of(curves_, &Curve::is_finest);
    is_out_of_time_ = !evaluator_.has_time_for(tries);
    if (is_out_of_time_) return false;
    const std::vector<RouteScore> scores = evaluator_.each_of(tries.routes);
    for (std::size_t i = 0; i < owners.size(); ++i)
      owners[i]->record(tries.routes[i].departure.value(), point_of(tries.routes[i], scores[i]));
    return true;
  }

  [[nodiscard]] Curve::Point point_of(const routing::Route& route, const RouteScore& score) const {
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
  std::vector<Curve> curves_;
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
