#include "running/in_hand.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

namespace routesim::models {
namespace {

/// Gathers the outcomes of a time, each with its weight, into a distribution.
class Outlook {
 public:
  /// Adds the values of `own` above `passed`, as `left` turns them into time still to come.
  void add(double weight, const sim::Distribution& own, double passed,
           const std::function<double(double)>& left) {
    constexpr int kStrata = 400;
    const double beyond = passed <= 0 ? 1 : own.survival(passed * (1 - 1e-9));
    if (weight * beyond < 1e-12) return;
    // The strata grow finer towards the tail, which is where lateness comes from.
    const auto tail = [](double stratum) { return std::pow(1 - stratum / kStrata, 2); };
    for (int i = 0; i < (own.is_fixed() ? 1 : kStrata); ++i) {
      const double share = own.is_fixed() ? 1 : tail(i) - tail(i + 1);
      const double value = own.upper_quantile(beyond * (tail(i) - share / 2));
      outcomes_.emplace_back(std::max(0.0, left(value)), weight * beyond * share);
    }
  }

  InHand in_hand() {
    constexpr std::size_t kMostSteps = 4;
    if (outcomes_.empty()) return {};
    std::ranges::sort(outcomes_);
    const double sure = outcomes_.front().first;
    for (auto& [time, weight] : outcomes_) time -= sure;
    if (outcomes_.back().first == 0) return {sure};
    if (outcomes_.size() <= kMostSteps) {
      std::vector<std::pair<double, sim::Distribution>> steps;
      steps.reserve(outcomes_.size());
      for (const auto& [time, weight] : outcomes_)
        steps.emplace_back(weight, sim::Distribution::fixed(time));
      return {sure, sim::Distribution::mixture(steps)};
    }
    double total = 0;
    for (auto& [time, weight] : outcomes_) weight = (total += weight) - weight / 2;
    for (auto& [time, below] : outcomes_) below /= total;
    return {sure, sim::Distribution::from_quantile([points = std::move(outcomes_)](double p) {
              const auto above = std::ranges::upper_bound(points, p, {}, &Outcome::second);
              if (above == points.begin()) return above->first;
              const Outcome& below = *(above - 1);
              if (above == points.end()) return below.first;
              return std::lerp(below.first, above->first,
                               (p - below.second) / (above->second - below.second));
            })};
  }

 private:
  using Outcome = std::pair<double, double>;

  std::vector<Outcome> outcomes_;
};

/// An incident's lengths, with their chances.
std::array<std::pair<double, double>, 2> incidents(double chance, double length) {
  return {{{0, 1 - chance}, {length, chance}}};
}

InHand rest_of_the_stop(const Day& day, const Van& van, double pace) {
  const Variation& variation = day.stochastic.model.variation();
  const Deed& deed = van.done.back();
  if (!deed.errand.is_stop() || deed.has_failed || day.is_collection(deed.errand.what))
    return {std::max({0.0, van.resting_until - day.now, van.since - day.now})};
  const sim::Distribution own =
      day.stochastic.service_of(deed.errand.what, van.planned.vehicle_type).scaled(pace);
  const double spent = day.now - van.since;
  Outlook outlook;
  for (const auto& incident :
       incidents(variation.stop_incident_chance, variation.stop_incident_length)) {
    const double passed = spent - incident.first;
    outlook.add(incident.second, own, passed, [&](double service) { return service - passed; });
  }
  return outlook.in_hand();
}

InHand rest_of_the_leg(const Day& day, const Van& van, const LegInHand& hand, double pace) {
  constexpr int kDelaysTried = 16;
  const Variation& variation = day.stochastic.model.variation();
  const routing::Roads roads(day.problem(), van.planned.vehicle_type);
  const sim::Distribution worth =
      day.stochastic.day.leg_noise(hand.leg).distribution().scaled(pace);
  const sim::Distribution& late_start = day.stochastic.day.start_delay();
  const int delays = hand.may_not_have_left && !late_start.is_fixed() ? kDelaysTried : 1;
  Outlook outlook;
  for (int i = 0; i < delays; ++i) {
    const double leave =
        van.since + (hand.may_not_have_left ? late_start.quantile((i + 0.5) / delays) : 0);
    for (const auto& incident : incidents(hand.leg.time > 0 ? variation.leg_incident_chance : 0,
                                          variation.leg_incident_length)) {
      const double until = van.since + hand.driven - incident.first;
      const double covered =
          until > leave && hand.leg.time > 0 ? roads.worth_by(hand.leg, leave, until) : 0;
      outlook.add(incident.second, worth, covered, [&](double whole) {
        const double arrival =
            leave + roads.time_for(hand.leg, leave, whole) + incident.first + hand.paused;
        return std::max(arrival, hand.earliest_arrival) - day.now;
      });
    }
  }
  return outlook.in_hand();
}

InHand time_in_hand(const Day& day, const Van& van, const DayPace& pace) {
  if (van.leg) return rest_of_the_leg(day, van, *van.leg, pace.travel.expected());
  if (van.state == Van::State::kAtStop)
    return rest_of_the_stop(day, van, pace.vans[&van - day.vans.data()].expected());
  return {std::max(0.0, van.resting_until - day.now)};
}

}  // namespace

std::vector<InHand> times_in_hand(const Day& day, const DayPace& pace) {
  std::vector<InHand> times;
  times.reserve(day.vans.size());
  for (const Van& van : day.vans) times.push_back(time_in_hand(day, van, pace));
  return times;
}

}  // namespace routesim::models
