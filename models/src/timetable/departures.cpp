// Each route is scored at a few departures. One price on hazard, the same for all routes, then
// picks among them so that the plan just meets its target; the picks are refined, and picked again.
#include "models/timetable/departures.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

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
    double breach = 0;  // of the rules for one route: with mean times, then its own targets
  };
  using Pick = std::pair<const double, Point>;

  Curve(const StochasticProblem& stochastic, routing::Route route, Reach reach)
      : route_(std::move(route)), stays_near_(reach == Reach::kNearby && route_.departure) {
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
    if (routing::minds_waiting(course.vehicle()) || !cheapest_.empty())
      last_ = std::max(
          first_,
          grain_ *
              std::floor(std::min(range.latest, range.last_opening + 4 * spread) / grain_ + 1e-9));
    stride_ =
        stays_near_ ? std::max(grain_, kNearbyStride * spread) : (last_ - first_) / kFirstIntervals;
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
      if (points_.try_emplace(departure).second)
        tries.push_back(routing::leaving_at(route_, departure));
    }
    return tries;
  }

  void record(double departure, const Point& point) { points_[departure] = point; }
  [[nodiscard]] const std::map<double, Point>& points() const { return points_; }
  [[nodiscard]] bool is_finest() const { return stays_near_ || stride_ <= grain_; }

  [[nodiscard]] const Pick& best_at(double price_of_hazard) const {
    return *std::ranges::min_element(points_, {}, [&](const Pick& pick) {
      return std::pair(pick.second.breach,
                       pick.second.cost + price_of_hazard * pick.second.hazard.value);
    });
  }

 private:
  routing::Route route_;
  bool stays_near_;
  double grain_ = 0;
  double first_ = 0;
  double last_ = 0;
  double stride_ = 0;
  std::vector<double> cheapest_;  // with mean times, under traffic
  std::map<double, Point> points_;
};

using Picks = std::vector<const Curve::Pick*>;

Hazard total_of(const Picks& picks) {
  Hazard total;
  for (const Curve::Pick* pick : picks) total += pick->second.hazard;
  return total;
}

/// Spends what the allowance has left on the greatest saving that fits, route by route.
void use_up(Hazard allowance, const std::vector<Curve>& curves, Picks& picks) {
  Hazard spare = allowance - total_of(picks);
  for (std::size_t i = 0; i < curves.size(); ++i) {
    for (const Curve::Pick& other : curves[i].points()) {
      const auto [cost, hazard, breach] = picks[i]->second;
      if (other.second.breach > breach || other.second.cost > cost * (1 - 1e-6) ||
          other.second.hazard - hazard > spare)
        continue;
      spare = spare - (other.second.hazard - hazard);
      picks[i] = &other;
    }
  }
}

/// At the lowest price on hazard that keeps the plan within its allowance.
Picks cheapest_within(Hazard allowance, const std::vector<Curve>& curves) {
  const auto picks_at = [&](double price) {
    Picks picks;
    for (const Curve& curve : curves) picks.push_back(&curve.best_at(price));
    return picks;
  };
  double scale = 1e-9;
  for (const Curve& curve : curves) scale = std::max(scale, curve.best_at(0).second.cost);
  double low = 1e-5 * scale;
  double high = 1e12 * scale;
  if (const Hazard least = total_of(picks_at(high)); least > allowance)
    allowance = least * kNearEnough;
  while (high > 1.01 * low) {
    const double middle = std::sqrt(low * high);
    (total_of(picks_at(middle)) <= allowance ? high : low) = middle;
  }
  Picks picks = picks_at(high);
  use_up(allowance, curves, picks);
  return picks;
}

class DepartureSearch {
 public:
  DepartureSearch(const StochasticProblem& stochastic, const routing::Plan& plan,
                  const Target& target, PlanEvaluator& evaluator, Reach reach)
      : problem_(stochastic.problem), target_(target), evaluator_(evaluator), plan_(plan) {
    for (const routing::Route& route : plan.routes) curves_.emplace_back(stochastic, route, reach);
    score_tries(Picks(curves_.size()));
  }

  routing::Plan best_within(Hazard allowance) {
    Picks picks = cheapest_within(allowance, curves_);
    for (int round = 0; round < kMostRounds && score_tries(picks); ++round)
      picks = cheapest_within(allowance, curves_);
    for (std::size_t i = 0; i < picks.size(); ++i) plan_.routes[i].departure = picks[i]->first;
    return plan_;
  }

 private:
  /// False when there is nothing left to try.
  bool score_tries(const Picks& picks) {
    routing::Plan tries;
    std::vector<Curve*> owners;
    for (std::size_t i = 0; i < curves_.size(); ++i) {
      std::ranges::move(curves_[i].next_tries(picks[i]), std::back_inserter(tries.routes));
      owners.resize(tries.routes.size(), &curves_[i]);
    }
    if (owners.empty()) return !std::ranges::all_of(curves_, &Curve::is_finest);
    const PlanScore scores = evaluator_(tries);
    for (std::size_t i = 0; i < owners.size(); ++i)
      owners[i]->record(tries.routes[i].departure.value(),
                        point_of(tries.routes[i], scores.routes[i]));
    return true;
  }

  [[nodiscard]] Curve::Point point_of(const routing::Route& route, const RouteScore& score) const {
    const double breach =
        std::max(0.0, target_.route_reliability - score.late.complement().value) +
        std::max(0.0, target_.stop_reliability - score.weakest_stop_late.complement().value);
    return {score.cost, hazard_of(score.late),
            breach + (routing::schedule(problem_, route).on_time ? 0 : 2)};
  }

  const routing::Problem& problem_;
  const Target& target_;
  PlanEvaluator& evaluator_;
  routing::Plan plan_;
  std::vector<Curve> curves_;
};

}  // namespace

routing::Plan with_best_departures(const StochasticProblem& stochastic, routing::Plan plan,
                                   const Target& target, PlanEvaluator& evaluator, Reach reach) {
  const routing::Problem& problem = stochastic.problem;
  if (!routing::watches_the_clock(problem))
    return with_earliest_departures(problem, std::move(plan));
  if (stochastic.model.is_fixed()) {
    for (routing::Route& route : plan.routes)
      route.departure = routing::least_waiting_departure(problem, route);
    return plan;
  }
  DepartureSearch search(stochastic, plan, target, evaluator, reach);
  const Hazard allowance = allowance_for(target.reliability);
  routing::Plan best = search.best_within(allowance);
  // Where routes are not independent, their hazards add up to more than the plan's. And a plan
  // meets its target only beyond the error of its chance.
  PlanScore best_score = evaluator(best);
  double dependence = 1;
  for (const double safety : {1.0, 0.98}) {
    if (std::abs(best_score.dependence() - dependence) < 1e-3 && best_score.meets(target)) break;
    dependence = best_score.dependence();
    routing::Plan other =
        search.best_within(best_score.within_doubt(allowance) * dependence * safety);
    PlanScore score = evaluator(other);
    if (score.standing(target) >= best_score.standing(target)) {
      dependence = 0;
      continue;
    }
    best = std::move(other);
    best_score = std::move(score);
  }
  return best;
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
