#include "timetable/scored_departures.hpp"

#include <algorithm>
#include <cmath>

#include "models/uncertainty/clock_moments.hpp"
#include "routing/course/timing.hpp"
#include "support/quantities.hpp"

namespace routesim::models {
namespace {

constexpr int kFirstIntervals = 6;
constexpr double kNearbyStride = 0.25;  // in deviations of the route's time at work

}  // namespace

Hazard ScoredDepartures::Point::risk(RiskBlend blend) const {
  constexpr double kTieBreak = 1e-6;
  return RiskBlend{std::clamp(blend.part_of_drops, kTieBreak, 1 - kTieBreak)}.of(hazard,
                                                                                 late_drops);
}

ScoredDepartures::ScoredDepartures(const StochasticProblem& stochastic, routing::Route route,
                                   Reach reach)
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

void ScoredDepartures::hold() {
  first_ = last_ = route_.departure.value_or(first_);
  stride_ = 0;
  is_held_ = true;
}

std::vector<routing::Route> ScoredDepartures::next_tries(const Pick* picked) {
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

const ScoredDepartures::Pick& ScoredDepartures::best_at(RiskBlend blend,
                                                        double price_of_risk) const {
  return *std::ranges::min_element(points_, {}, [&](const Pick& pick) {
    return std::pair(pick.second.breach,
                     pick.second.cost + price_of_risk * pick.second.risk(blend).value);
  });
}

bool ScoredDepartures::fits_on_paper(const routing::Route& route) const {
  return routing::schedule(*problem_, route).on_time;
}

std::optional<routing::Route> ScoredDepartures::narrow_fit() {
  const double shortest = routing::least_waiting_departure(*problem_, route_);
  const double rounded = grain_ * std::floor(shortest / grain_);
  for (const double departure : {rounded, rounded + grain_, shortest}) {
    routing::Route route = routing::leaving_at(route_, departure);
    if (departure >= first_ && fits_on_paper(route) && tried_.insert(departure).second)
      return route;
  }
  return std::nullopt;
}

}  // namespace routesim::models
