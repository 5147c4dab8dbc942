#include "models/evaluation/exact.hpp"

#include <algorithm>
#include <cmath>

#include <tbb/parallel_for.h>

#include "routing/problem/cost.hpp"
#include "routing/problem/timing.hpp"
#include "sim/convolution/convolution.hpp"

namespace routesim::models {
namespace {

using CurveKind = sim::RisingCurve::Kind;

/// The most values of the factor. Smooth service times need some 15; the rest are for steps.
std::size_t most_knots(const ServiceModel& model, const routing::Schedule& day, bool is_summed) {
  const auto is_fixed = [&](const routing::Visit& visit) {
    return model.variation().travel_cv == 0 && model.services()[visit.stop].is_fixed();
  };
  if (is_summed || std::ranges::all_of(day.visits, is_fixed)) return 600;
  return std::clamp<std::size_t>(600 / (day.visits.size() + 1), 48, 200);
}

void note_slot(const routing::Schedule& day, std::size_t slot, double late, RouteScore& score) {
  if (slot >= day.visits.size()) return score.late_breaks.push_back(late);
  score.late_customers += late;
  if (late <= score.weakest_stop_late.value) return;
  score.weakest_stop_late = Probability(late);
  score.weakest_stop = slot;
}

RouteScore same_every_day(const routing::Schedule& day) {
  RouteScore score{.late = Probability(day.on_time ? 0 : 1),
                   .overtime = day.overtime,
                   .cost = day.cost,
                   .duration = day.duration,
                   .over_limit = Probability(day.overtime > 0 ? 1 : 0)};
  for (std::size_t slot = 0; slot < day.visits.size(); ++slot)
    note_slot(day, slot, day.visits[slot].late ? 1 : 0, score);
  for (const routing::Pause& pause : day.pauses) {
    if (!pause.depot) score.late_breaks.push_back(pause.late ? 1 : 0);
  }
  return score;
}

}  // namespace

ExactRoute::ExactRoute(const StochasticProblem& stochastic, const routing::Route& route,
                       std::optional<double> reach, std::vector<double> extensions)
    : course_{&stochastic, route.vehicle_type,    routing::schedule(stochastic.problem, route),
              0,           std::move(extensions), routing::calls_of(stochastic.problem, route)},
      deviation_(shared_deviations(stochastic.model, route.vehicle_type).both()),
      has_windows_(routing::has_windows(stochastic.problem, route)) {
  course_.reach = reach.value_or(course_.day.limit);
  if (!has_windows_ && stochastic.model.variation().travel_cv == 0)
    summed_ = sum_the_services(course_, factor_at(sim::RisingCurve::kLeastDeviate, deviation_));
  if (has_windows_ && SampledRoute::suits(course_, deviation_))
    sampled_.emplace(course_, deviation_);
}

const Ending& ExactRoute::ending_at(double z) {
  const auto [entry, is_new] = endings_.try_emplace(z);
  const double factor = factor_at(z, deviation_);
  if (is_new)
    entry->second = summed_ ? rescaled(*summed_, factor) : follow_the_clock(course_, factor);
  return entry->second;
}

std::vector<double> ExactRoute::means_of(
    const std::function<std::vector<double>(const Ending&)>& figures,
    const std::vector<CurveKind>& kinds, RouteScore& score) {
  const ServiceModel& model = course_.stochastic->model;
  std::vector<double> means;
  if (deviation_ == 0) {
    means = figures(ending_at(0));
  } else {
    std::vector<sim::RisingCurve> curves = sim::RisingCurve::trace(
        kinds, [&](double z) { return figures(ending_at(z)); },
        most_knots(model, course_.day, summed_.has_value()));
    for (const sim::RisingCurve& curve : curves) means.push_back(curve.mean());
    score.doubt = curves.front().doubt();
    score.vehicle_type = course_.vehicle_type;
    if (model.variation().day_cv > 0 && course_.day.drivable)
      score.late_by_factor = std::make_shared<const sim::RisingCurve>(std::move(curves.front()));
  }
  score.late = course_.day.drivable ? Probability(means.front()) : kCertain;
  return means;
}

CurveKind ExactRoute::chance_kind() const {
  constexpr double kLeastStep = 1e-5;
  if (summed_)
    return summed_->all_days->heaviest_point_mass() > kLeastStep ? CurveKind::kSteppedChance
                                                                 : CurveKind::kChance;
  const auto is_stepped = [&](const routing::Visit& visit) {
    return has_steps(course_.stochastic->model.services()[visit.stop]);
  };
  return course_.stochastic->model.variation().travel_cv == 0 &&
                 std::ranges::all_of(course_.day.visits, is_stepped)
             ? CurveKind::kSteppedChance
             : CurveKind::kChance;
}

RouteScore ExactRoute::lateness(double limit) {
  RouteScore score;
  if (!sampled_) {
    means_of([&](const Ending& ending) { return std::vector{ending.chance_late(limit)}; },
             {chance_kind()}, score);
    return score;
  }
  const auto [late, doubt] = sampled_->late(limit);
  score = {.late = Probability(late), .doubt = doubt, .vehicle_type = course_.vehicle_type};
  if (course_.stochastic->model.variation().day_cv > 0)
    score.late_by_factor =
        std::make_shared<const sim::RisingCurve>(sampled_->late_by_factor(limit));
  return score;
}

// The amounts have no steps, so a few values of the factor give them without sampling.
RouteScore ExactRoute::sampled_score(const SampledRoute& sampled, double limit, Wanted wanted) {
  constexpr std::size_t kMostKnots = 11;
  RouteScore score = lateness(limit);
  score.over_limit = Probability(sampled.over(limit).value);
  for (std::size_t slot = 0; slot < course_.slots(); ++slot) {
    const auto [late, doubt] = sampled.stop_late(slot);
    note_slot(course_.day, slot, late, score);
    score.doubt = std::max(score.doubt, doubt);
  }
  const double unit = course_.day.duration > 0 ? course_.day.duration : 1;
  std::tie(score.overtime, score.duration) = std::pair(course_.day.overtime, course_.day.duration);
  if (wanted == Wanted::kChances) return score;
  const auto amounts = [&](double z) {
    return std::vector{ending_at(z).overtime(limit) / unit, ending_at(z).mean_duration / unit};
  };
  const auto curves =
      sim::RisingCurve::trace({CurveKind::kAmount, CurveKind::kAmount}, amounts, kMostKnots);
  score.overtime = unit * curves[0].mean();
  score.duration = unit * curves[1].mean();
  return score;
}

RouteScore ExactRoute::score(double limit, Wanted wanted) {
  if (sampled_) return sampled_score(*sampled_, limit, wanted);
  enum : std::size_t { kLate, kOvertime, kDuration, kOverLimit, kFirstStop };
  const routing::Schedule& day = course_.day;
  const double unit = day.duration > 0 ? day.duration : 1;
  std::vector<CurveKind> kinds = {chance_kind(), CurveKind::kAmount};
  if (has_windows_) {
    kinds.push_back(CurveKind::kAmount);
    kinds.resize(kFirstStop + course_.slots(), CurveKind::kChance);
  }
  RouteScore score{.duration = day.duration};
  const std::vector<double> means = means_of(
      [&](const Ending& ending) {
        std::vector figures = {ending.chance_late(limit), ending.overtime(limit) / unit};
        if (!has_windows_) return figures;
        figures.insert(figures.end(), {ending.mean_duration / unit, ending.chance_over(limit)});
        figures.insert(figures.end(), ending.stop_late.begin(), ending.stop_late.end());
        return figures;
      },
      kinds, score);
  score.overtime = unit * means[kOvertime];
  score.over_limit = Probability(means[has_windows_ ? kOverLimit : kLate]);
  if (has_windows_) score.duration = unit * means[kDuration];
  for (std::size_t i = kFirstStop; i < means.size(); ++i)
    note_slot(day, i - kFirstStop, means[i], score);
  score.late = std::max(score.late, score.weakest_stop_late);
  for (const double late : score.late_breaks) score.late = std::max(score.late, Probability(late));
  return score;
}

bool is_one_sum(const StochasticProblem& stochastic, const routing::Route& route) {
  return shared_deviations(stochastic.model, route.vehicle_type).both() == 0 &&
         !routing::has_windows(stochastic.problem, route);
}

RouteScore summed(const StochasticProblem& stochastic, const routing::Route& route, double limit) {
  const routing::Schedule day = routing::schedule(stochastic.problem, route);
  const sim::Distribution noise = factor_with(stochastic.model.variation().travel_cv);
  std::vector<sim::Distribution> terms = {noise.scaled(day.return_travel)};
  for (const routing::Visit& visit : day.visits) {
    terms.push_back(noise.scaled(visit.travel));
    terms.push_back(sim::Distribution::fixed(visit.setup));
    terms.push_back(stochastic.service_of(visit.stop, route.vehicle_type));
  }
  for (const routing::Pause& pause : day.pauses) {
    terms.push_back(noise.scaled(pause.travel));
    terms.push_back(sim::Distribution::fixed(pause.duration));
  }
  const sim::Overrun overrun = sim::overrun(terms, limit);
  return {.late = day.drivable ? Probability(overrun.probability) : kCertain,
          .overtime = overrun.mean,
          .duration = day.duration,
          .over_limit = Probability(overrun.probability)};
}

RouteScore exact_route(const StochasticProblem& stochastic, const routing::Route& route,
                       Wanted wanted) {
  const routing::Schedule day = routing::schedule(stochastic.problem, route);
  if (stochastic.model.is_fixed()) return same_every_day(day);

  RouteScore score = is_one_sum(stochastic, route)
                         ? summed(stochastic, route, day.limit)
                         : ExactRoute(stochastic, route).score(day.limit, wanted);
  const routing::Tariff tariff(stochastic.problem.fleet()[route.vehicle_type]);
  score.cost = day.cost + tariff.of_overtime(score.overtime - day.overtime) +
               tariff.of_time(score.duration - day.duration);
  return score;
}

std::vector<RouteScore> exact_routes(const StochasticProblem& stochastic,
                                     const std::vector<routing::Route>& routes, Wanted wanted) {
  std::vector<RouteScore> figures(routes.size());
  tbb::parallel_for(std::size_t{0}, routes.size(), [&](std::size_t i) {
    figures[i] = exact_route(stochastic, routes[i], wanted);
  });
  return figures;
}

double spread_of(const StochasticProblem& stochastic, const routing::Schedule& day) {
  const auto [route_cv, day_cv, travel_cv] = stochastic.model.variation();
  double variance = (route_cv * route_cv + day_cv * day_cv) * day.service * day.service;
  for (const routing::Visit& visit : day.visits) {
    variance +=
        std::pow(std::min(stochastic.model.services()[visit.stop].cv(), 2.0) * visit.service, 2) +
        std::pow(travel_cv * visit.travel, 2);
  }
  for (const routing::Pause& pause : day.pauses) variance += std::pow(travel_cv * pause.travel, 2);
  return std::sqrt(variance);
}

}  // namespace routesim::models
