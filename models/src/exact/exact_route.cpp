#include "models/exact/exact_route.hpp"

#include <algorithm>
#include <cmath>

#include <tbb/parallel_for.h>

#include "routing/course/one_day.hpp"
#include "routing/course/tariff.hpp"
#include "routing/problem/lateness.hpp"
#include "routing/problem/limits.hpp"
#include "sim/convolution/convolution.hpp"

namespace routesim::models {
namespace {

using CurveKind = sim::RisingCurve::Kind;

using routing::Need;

/// The most values of the factor. Smooth service times need some 15; the rest are for steps.
std::size_t most_knots(const RouteInHand& route, routing::Needs needs, bool is_summed) {
  const auto is_fixed = [&](const routing::Visit& visit) {
    return !needs.has(Need::kLegNoise) && route.stochastic->day.own_service(visit.stop).is_fixed();
  };
  if (is_summed || std::ranges::all_of(route.day.visits, is_fixed)) return 600;
  return std::clamp<std::size_t>(600 / (route.day.visits.size() + 1), 48, 200);
}

/// For a route whose driving is not in doubt: whether that alone makes every day late.
bool drives_too_long(const routing::Course& course, const routing::Schedule& day) {
  return routing::exceeds(day.travel, course.vehicle().max_travel_time);
}

bool is_doomed(const routing::Course& course, const routing::Schedule& day) {
  return !day.drivable || drives_too_long(course, day);
}

void add_cost(const DayModel& model, const routing::Course& course, const routing::Schedule& day,
              RouteScore& score) {
  const routing::Tariff tariff(course.vehicle());
  const DayModel::Delays delays = model.mean_delays(course);
  if (!course.needs.has(Need::kWindows)) score.duration = day.duration + delays.in_all;
  score.cost = day.cost + tariff.of_overtime(score.overtime - day.overtime) +
               tariff.of_time(score.duration - day.duration) + tariff.of_driving(delays.on_legs) +
               (score.lateness_cost - day.lateness_cost);
  score.drives_too_long = Probability(drives_too_long(course, day) ? 1 : 0);
  if (is_doomed(course, day)) score.late = kCertain;
}

/// A scale for what lateness costs on a route of that duration; it is above 0.
double price_of_a_bad_day(const routing::Course& course, double duration) {
  double price = 1e-12;
  for (const routing::Step& step : course.steps) {
    if (step.is_customer())
      price += routing::LateTerms(course.problem->stops()[step.stop]).cost_of(duration / 10);
  }
  return price;
}

RouteScore same_every_day(const DayModel& model, const routing::Course& course,
                          const routing::Schedule& day) {
  RouteScore score{.late = Probability(day.on_time ? 0 : 1),
                   .overtime = day.overtime,
                   .duration = day.duration,
                   .over_limit = Probability(day.overtime > 0 ? 1 : 0)};
  for (std::size_t slot = 0; slot < day.visits.size(); ++slot)
    score.note_slot(slot, day.visits.size(), day.visits[slot].late ? 1 : 0,
                    day.visits[slot].past_due > 0 ? 1 : 0);
  score.lateness_cost = day.lateness_cost;
  score.late_breaks.resize(course.slots() - course.customers);
  for (const routing::Pause& pause : day.pauses) {
    if (pause.late) score.late_breaks[pause.index] = 1;
  }
  add_cost(model, course, day, score);
  return score;
}

}  // namespace

ExactRoute::ExactRoute(const StochasticProblem& stochastic, const routing::Route& route,
                       routing::Course course, double reach, Effort effort)
    : route_{&stochastic, std::move(course), {}, reach},
      needs_(stochastic.day.needs_of(route_.course)),
      deviation_(stochastic.day.shared_deviations(route.vehicle_type).both()) {
  route_.day = routing::schedule_of(route_.course, route);
  if (needs_.are_within(kServicesAlone)) {
    summed_ = sum_the_services(route_, factor_at(sim::RisingCurve::kLeastDeviate, deviation_));
  } else if (needs_.has(Need::kRecordedDays)) {
    recorded_.emplace(stochastic, route_.course, route, reach);
  } else if (!needs_.are_within(kFollowed)) {
    sampled_.emplace(stochastic, route_.course, route, reach, effort);
  } else if (SteppedRoute::suits(route_, deviation_)) {
    stepped_.emplace(route_, deviation_);
  }
}

const Ending& ExactRoute::ending_at(double z) {
  const auto [entry, is_new] = endings_.try_emplace(z);
  const double factor = factor_at(z, deviation_);
  if (is_new)
    entry->second = summed_ ? rescaled(*summed_, factor) : follow_the_clock(route_, factor);
  return entry->second;
}

std::vector<double> ExactRoute::means_of(
    const std::function<std::vector<double>(const Ending&)>& figures,
    const std::vector<CurveKind>& kinds, double limit, RouteScore& score) {
  const bool is_lost = is_doomed(route_.course, route_.day);
  std::vector<double> means;
  if (deviation_ == 0) {
    means = figures(ending_at(0));
  } else {
    std::vector<sim::RisingCurve> curves = sim::RisingCurve::trace(
        kinds, [&](double z) { return figures(ending_at(z)); },
        most_knots(route_, needs_, summed_.has_value()));
    for (const sim::RisingCurve& curve : curves) means.push_back(curve.mean());
    score.doubt = curves.front().doubt();
    score.vehicle_type = route_.course.vehicle_type;
    if (route_.stochastic->day.ties_routes() && !is_lost)
      score.late_by_factor = std::make_shared<const sim::RisingCurve>(std::move(curves.front()));
  }
  if (deviation_ < kLeastBlurringDeviation) score.doubt += ending_at(0).doubt(limit);
  score.late = is_lost ? kCertain : Probability(means.front());
  return means;
}

CurveKind ExactRoute::chance_kind() const {
  constexpr double kLeastStep = 1e-5;
  if (summed_)
    return summed_->all_days->heaviest_point_mass() > kLeastStep ? CurveKind::kSteppedChance
                                                                 : CurveKind::kChance;
  const auto is_stepped = [&](const routing::Visit& visit) {
    return has_steps(route_.stochastic->day.own_service(visit.stop));
  };
  return !needs_.has(Need::kLegNoise) && std::ranges::all_of(route_.day.visits, is_stepped)
             ? CurveKind::kSteppedChance
             : CurveKind::kChance;
}

RouteScore ExactRoute::lateness(double limit) {
  if (sampled_) return sampled_->lateness(limit);
  if (recorded_) return recorded_->lateness(limit);
  RouteScore score;
  if (!stepped_) {
    means_of([&](const Ending& ending) { return std::vector{ending.chance_late(limit)}; },
             {chance_kind()}, limit, score);
    return score;
  }
  const auto [late, doubt] = stepped_->late(limit);
  if (is_doomed(route_.course, route_.day)) return {.late = kCertain};
  score = {.late = Probability(late), .doubt = doubt, .vehicle_type = route_.course.vehicle_type};
  if (route_.stochastic->day.ties_routes())
    score.late_by_factor =
        std::make_shared<const sim::RisingCurve>(stepped_->late_by_factor(limit));
  return score;
}

// The amounts have no steps, so a few values of the factor give them without sampling.
RouteScore ExactRoute::stepped_score(const SteppedRoute& stepped, Wanted wanted) {
  constexpr std::size_t kMostKnots = 11;
  const double limit = route_.reach;
  RouteScore score = lateness(limit);
  score.over_limit = Probability(stepped.over(limit).value);
  for (std::size_t slot = 0; slot < route_.course.slots(); ++slot) {
    const auto [late, doubt] = stepped.stop_late(slot);
    score.note_slot(slot, route_.course.customers, late);
    score.doubt = std::max(score.doubt, doubt);
  }
  const double unit = route_.day.duration > 0 ? route_.day.duration : 1;
  std::tie(score.overtime, score.duration) = std::pair(route_.day.overtime, route_.day.duration);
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

RouteScore ExactRoute::score(Wanted wanted) {
  if (sampled_) return sampled_->score();
  if (recorded_) return recorded_->score();
  RouteScore score = stepped_ ? stepped_score(*stepped_, wanted) : followed_score();
  add_cost(route_.stochastic->day, route_.course, route_.day, score);
  return score;
}

RouteScore ExactRoute::followed_score() {
  const double limit = route_.reach;
  const bool has_windows = needs_.has(Need::kWindows);
  enum : std::size_t { kLate, kOvertime, kDuration, kOverLimit, kFirstStop };
  const routing::Schedule& day = route_.day;
  const double unit = day.duration > 0 ? day.duration : 1;
  std::vector<CurveKind> kinds = {chance_kind(), CurveKind::kAmount};
  if (has_windows) {
    kinds.push_back(CurveKind::kAmount);
    kinds.resize(kFirstStop + route_.course.slots(), CurveKind::kChance);
  }
  const bool has_terms = has_late_terms(needs_);
  const std::size_t first_drop = kinds.size();
  const double price_unit = price_of_a_bad_day(route_.course, unit);
  if (has_terms) {
    kinds.resize(first_drop + route_.course.customers, CurveKind::kChance);
    kinds.push_back(CurveKind::kAmount);
  }
  RouteScore score{.duration = day.duration};
  const std::vector<double> means = means_of(
      [&](const Ending& ending) {
        std::vector figures = {ending.chance_late(limit), ending.overtime(limit) / unit};
        if (!has_windows) return figures;
        figures.insert(figures.end(), {ending.mean_duration / unit, ending.chance_over(limit)});
        figures.insert(figures.end(), ending.stop_late.begin(), ending.stop_late.end());
        figures.insert(figures.end(), ending.past_due.begin(), ending.past_due.end());
        if (has_terms) figures.push_back(ending.lateness_cost / price_unit);
        return figures;
      },
      kinds, limit, score);
  score.overtime = unit * means[kOvertime];
  score.over_limit = Probability(means[has_windows ? kOverLimit : kLate]);
  if (has_windows) score.duration = unit * means[kDuration];
  for (std::size_t slot = 0; kFirstStop + slot < first_drop; ++slot) {
    const bool has_own_chance = has_terms && slot < day.visits.size();
    score.note_slot(slot, day.visits.size(), means[kFirstStop + slot],
                    means[(has_own_chance ? first_drop : kFirstStop) + slot]);
  }
  if (has_terms) score.lateness_cost = price_unit * means.back();
  score.late = std::max(score.late, score.most_missed_late);
  for (const double late : score.late_breaks) score.late = std::max(score.late, Probability(late));
  return score;
}

bool is_one_sum(const DayModel& model, const routing::Course& course) {
  return model.needs_of(course).are_within(
      {Need::kTimesByKind, Need::kOwnRoads, Need::kMissingRoad, Need::kLegNoise, Need::kDelays});
}

bool is_sampled(const DayModel& model, const routing::Course& course) {
  return !model.needs_of(course).are_within(kFollowed);
}

bool samples_every_route(const StochasticProblem& stochastic) {
  return !stochastic.model.is_fixed() &&
         !(routing::needs_of(stochastic.problem, stochastic.problem.fleet().front()) |
           routing::needs_of(stochastic.problem.stops().back()) | stochastic.day.needs())
              .are_within(kFollowed);
}

RouteScore summed(const DayModel& model, const routing::Course& course, double limit) {
  std::vector<sim::Distribution> terms = {model.start_delay(course)};
  for (const routing::Step& step : course.steps) {
    if (step.sets_out)
      terms.push_back(model.leg_noise(step.leg).distribution().scaled(step.leg.time));
    terms.push_back(sim::Distribution::fixed(step.fixed));
    terms.push_back(model.service(step));
    if (step.sets_out) terms.push_back(model.leg_incident(step.leg));
    terms.push_back(model.stop_incident(step));
  }

  const sim::Overrun overrun = sim::overrun(terms, limit);
  return {.late = Probability(overrun.probability),
          .overtime = overrun.mean,

          .over_limit = Probability(overrun.probability),
          .doubt = overrun.doubt};
}

RouteScore exact_route(const StochasticProblem& stochastic, const routing::Route& route,
                       Wanted wanted, Effort effort) {
  routing::Course course = routing::course_of(stochastic.problem, route);
  if (stochastic.model.is_fixed())
    return same_every_day(stochastic.day, course, routing::schedule_of(course, route));
  const double limit = course.limit();
  if (effort == Effort::kHasty)
    return SampledRoute(stochastic, course, route, limit, Effort::kRough).score();
  if (!is_one_sum(stochastic.day, course)) {
    // Incidents can leave steps just beside a deadline, which the grid smooths over.
    constexpr double kMostDoubt = 2e-3;
    const RouteScore score = ExactRoute(stochastic, route, course, limit, effort).score(wanted);
    return score.doubt > kMostDoubt && stochastic.day.needs().has(Need::kDelays) &&
                   !is_sampled(stochastic.day, course)
               ? SampledRoute(stochastic, course, route, limit, Effort::kFull).score()
               : score;
  }

  const routing::Schedule day = routing::schedule_of(course, route);
  RouteScore score = summed(stochastic.day, course, limit);
  add_cost(stochastic.day, course, day, score);
  return score;
}

std::vector<RouteScore> exact_routes(const StochasticProblem& stochastic,
                                     const std::vector<routing::Route>& routes, Wanted wanted,
                                     Effort effort) {
  std::vector<RouteScore> figures(routes.size());
  tbb::parallel_for(std::size_t{0}, routes.size(), [&](std::size_t i) {
    figures[i] = exact_route(stochastic, routes[i], wanted, effort);
    figures[i].customers = routes[i].stops.size();
  });
  return figures;
}

}  // namespace routesim::models
