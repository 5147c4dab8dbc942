#include "routesim/models/evaluator.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include "models/evaluation/run_options.hpp"
#include "models/timetable/breaks.hpp"
#include "pricing/engines.hpp"
#include "routing/problem/drivers.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

/// The search passes over a vehicle type that the fleet has none of.
routing::Problem with_one_of_each(const routing::Problem& problem) {
  routing::ProblemData data = problem.data();
  for (routing::VehicleType& type : data.fleet) type.count = std::max<std::size_t>(type.count, 1);
  return routing::Problem(std::move(data));
}

Score score_from(const PlanScore& score, bool is_feasible) {
  return {score.cost, score.on_time.value, score.late_drops(), score.doubt, is_feasible};
}

}  // namespace

class Evaluator::State {
 public:
  State(const routing::Problem& problem, const ServiceModel& model, const EvaluatorOptions& options)
      : problem_(problem),
        options_(options),
        stochastic_(with_one_of_each(problem), model),
        network_(stochastic_.problem, stochastic_.problem.customers()),
        engines_(stochastic_, network_, kUsualTarget,
                 options.departure == Departure::kBest ? Departure::kBest : Departure::kEarliest),
        evaluator_(stochastic_) {
    check_options({.threads = options.threads}, {});
  }

  [[nodiscard]] int threads() const { return options_.threads; }

  [[nodiscard]] Score guess(const routing::Route& route) const {
    const std::optional<routing::SearchRoute> searched = search_route_of(route);
    if (route.stops.empty()) return {};
    if (!searched) return {routing::schedule(stochastic_.problem, route).cost, 0, 0, 0, false};
    const routing::Score score = engines_.with_risk().score(*searched);
    return {score.cost,
            engines_.guesses_risk() ? std::exp(-score.hazard.value)
            : score.excess == 0     ? 1
                                    : 0,
            0, 0, score.is_feasible()};
  }

  [[nodiscard]] routing::Route timetabled(routing::Route route) const {
    const std::optional<routing::SearchRoute> searched = search_route_of(route);
    if (options_.departure == Departure::kEarliest) route.departure.reset();
    if (route.stops.empty()) return route;
    if (const routing::Timetable& timetable = engines_.with_risk().timetable;
        options_.departure == Departure::kBest && !route.departure && route.breaks.empty() &&
        searched && timetable)
      timetable(*searched, route);
    routing::Plan plan{{std::move(route)}};
    place_missing_breaks(stochastic_, Departure::kPlanned, plan);
    return std::move(plan.routes.front());
  }

  std::vector<Score> exact(std::span<const routing::Route> routes) {
    std::vector<routing::Plan> alone;
    alone.reserve(routes.size());
    for (const routing::Route& route : routes) alone.push_back(ready({{route}}));
    const std::vector<PlanScore> found = evaluator_(alone);
    std::vector<Score> scores;
    scores.reserve(routes.size());
    for (std::size_t i = 0; i < routes.size(); ++i) {
      scores.push_back(score_from(found[i], is_feasible(alone[i])));
      scores.back().cost =
          found[i].routes.empty() ? 0 : found[i].routes.front().cost;  // without lost prizes
    }
    return scores;
  }

  Score exact(const routing::Plan& given) {
    const routing::Plan plan = ready(given);
    return score_from(evaluator_(plan),
                      is_feasible(plan) && routing::violations(problem_, plan).empty());
  }

 private:
  /// Nothing where the search cannot hold the route.
  [[nodiscard]] std::optional<routing::SearchRoute> search_route_of(
      const routing::Route& route) const {
    if (route.vehicle_type >= problem_.fleet().size())
      throw routing::InputError(fmt::format("a route has vehicle type {}, but the fleet has {}",
                                            route.vehicle_type,
                                            counted(problem_.fleet().size(), "type")));
    if (!routing::is_same_driver(routing::driver_of(problem_, route),
                                 problem_.fleet()[route.vehicle_type].driver))
      throw routing::InputError(
          fmt::format("a route has the driver {}, but an Evaluator knows only the fleet's own",
                      quoted(route.driver)));
    for (const routing::StopIndex stop : route.stops) {
      if (stop >= problem_.stops().size() || problem_.stops()[stop].is_depot)
        throw routing::InputError(
            fmt::format("a route has stop {}, which is no customer of the problem", stop));
    }
    return network_.route_for(route);
  }

  [[nodiscard]] routing::Plan ready(const routing::Plan& given) const {
    routing::Plan plan;
    for (const routing::Route& route : given.routes) {
      if (!route.stops.empty()) plan.routes.push_back(timetabled(route));
    }
    return plan;
  }

  [[nodiscard]] bool is_feasible(const routing::Plan& plan) const {
    return std::ranges::all_of(plan.routes, [&](const routing::Route& route) {
      const std::optional<routing::SearchRoute> searched = network_.route_for(route);
      return searched && engines_.with_mean_times().score(*searched).overload == 0 &&
             keeps_limits(route);
    });
  }

  [[nodiscard]] bool keeps_limits(const routing::Route& route) const {
    const routing::Schedule day = routing::schedule(stochastic_.problem, route);
    return day.on_time &&
           !routing::exceeds(day.distance, problem_.fleet()[route.vehicle_type].max_distance);
  }

  routing::Problem problem_;
  EvaluatorOptions options_;
  StochasticProblem stochastic_;
  routing::Network network_;
  Engines engines_;
  PlanEvaluator evaluator_;
};

Evaluator::Evaluator(const routing::Problem& problem, const ServiceModel& model,
                     const EvaluatorOptions& options)
    : state_(std::make_unique<State>(problem, model, options)) {}
Evaluator::Evaluator(Evaluator&& other) noexcept = default;
Evaluator& Evaluator::operator=(Evaluator&& other) noexcept = default;
Evaluator::~Evaluator() = default;

Score Evaluator::guess(const routing::Route& route) const { return state_->guess(route); }

std::vector<Score> Evaluator::guess(std::span<const routing::Route> routes) const {
  std::vector<Score> scores(routes.size());
  on_threads(state_->threads(), [&] {
    tbb::parallel_for(std::size_t{0}, routes.size(),
                      [&](std::size_t i) { scores[i] = state_->guess(routes[i]); });
  });
  return scores;
}

Score Evaluator::exact(const routing::Route& route) { return state_->exact({&route, 1}).front(); }

std::vector<Score> Evaluator::exact(std::span<const routing::Route> routes) {
  std::vector<Score> scores;
  on_threads(state_->threads(), [&] { scores = state_->exact(routes); });
  return scores;
}

Score Evaluator::exact(const routing::Plan& plan) {
  Score score;
  on_threads(state_->threads(), [&] { score = state_->exact(plan); });
  return score;
}

routing::Route Evaluator::timetabled(routing::Route route) const {
  return state_->timetabled(std::move(route));
}

}  // namespace routesim::models
