#include "reference/simulator.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <boost/random/gamma_distribution.hpp>
#include <boost/random/mersenne_twister.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/uniform_real_distribution.hpp>

namespace routesim::reference {
namespace {

/// Boost's distributions draw the same with every standard library.
class Luck {
 public:
  Luck(const Randomness& randomness, std::uint64_t seed)
      : randomness_(randomness),
        bits_(seed),
        road_bits_(bits_()),
        stop_bits_(bits_()),
        leg_bits_(bits_()),
        start_bits_(bits_()) {}

  void begin_day() {
    day_factor_ = lognormal(randomness_.day_cv, bits_);
    if (randomness_.travel_day_cv > 0)
      road_factor_ = lognormal(randomness_.travel_day_cv, road_bits_);
  }

  Day day_of(const Itinerary& itinerary) {
    const double shared = day_factor_ * lognormal(randomness_.route_cv, bits_);
    times_.clear();
    for (const Leg& leg : itinerary.legs) {
      Times& times = times_.emplace_back();
      times.worth = road_factor_ * lognormal(cv_of(leg), bits_);
      if (leg.travel > 0) times.leg_incident = draw(randomness_.on_legs, leg_bits_);
      if (leg.to != Leg::To::kCustomer) continue;
      times.service = draw(randomness_.services[leg.customer]) * leg.service_factor * shared +
                      draw(randomness_.at_stops, stop_bits_);
    }
    return follow(itinerary, times_, start_delay());
  }

 private:
  using Bits = boost::random::mt19937_64;

  /// With mean 1. A CV of 0 uses up a draw too, which keeps the later ones in step.
  static double lognormal(double cv, Bits& bits) {
    const double z = boost::random::normal_distribution<>()(bits);
    if (cv == 0) return 1;
    const double variance = std::log(1 + cv * cv);
    return std::exp(std::sqrt(variance) * z - variance / 2);
  }

  static double gamma(double mean, double cv, Bits& bits) {
    return boost::random::gamma_distribution<>(1 / (cv * cv), mean * cv * cv)(bits);
  }

  static double draw(const Incident& incident, Bits& bits) {
    if (incident.chance == 0) return 0;
    return boost::random::uniform_real_distribution<>()(bits) < incident.chance ? incident.length
                                                                                : 0;
  }

  [[nodiscard]] double cv_of(const Leg& leg) const {
    if (leg.travel == 0) return 0;
    return std::sqrt(randomness_.travel_cv * randomness_.travel_cv +
                     randomness_.travel_variance_per_mean / leg.travel);
  }

  double start_delay() {
    const double mean = randomness_.start_delay;
    const double cv = randomness_.start_delay_cv;
    return mean > 0 && cv > 0 ? gamma(mean, cv, start_bits_) : mean;
  }

  double either_way() { return boost::random::uniform_real_distribution<>(-1, 1)(bits_); }

  double draw(const Service& service) {
    const auto [family, mean, cv] = service;
    switch (family) {
      case Service::Family::kFixed:
        break;
      case Service::Family::kLognormal:
        return mean * lognormal(cv, bits_);
      case Service::Family::kGamma:
        return gamma(mean, cv, bits_);
      case Service::Family::kUniform:
        return mean * (1 + std::numbers::sqrt3 * cv * either_way());
      case Service::Family::kTwoValues:
        return mean * (1 + std::copysign(cv, either_way()));
    }
    return mean;
  }

  const Randomness& randomness_;
  Bits bits_;
  // What is drawn only when it is switched on has its own stream, so the rest stays in step.
  Bits road_bits_;
  Bits stop_bits_;
  Bits leg_bits_;
  Bits start_bits_;
  double day_factor_ = 1;
  double road_factor_ = 1;
  std::vector<Times> times_;
};

/// What one day comes to, for a route or for all of them.
struct Outcome {
  bool on_time = true;
  double cost = 0;
  double duration = 0;
  double overtime = 0;
  double late_customers = 0;
  double lateness_cost = 0;

  Outcome& include(const Day& day) {
    on_time = on_time && day.on_time;
    cost += day.cost;
    duration += day.duration;
    overtime += day.overtime;
    for (const Halt& call : day.calls) late_customers += call.past_due > 0 ? 1 : 0;
    lateness_cost += day.lateness_cost;
    return *this;
  }

  void add_to(Figures& figures) const {
    figures.on_time.add(on_time ? 1 : 0);
    figures.cost.add(cost);
    figures.duration.add(duration);
    figures.overtime.add(overtime);
    figures.late_customers.add(late_customers);
    figures.lateness_cost.add(lateness_cost);
  }
};

/// The prizes that are lost, and the price of each stop that gets another than its usual driver.
double standing_cost(const Scenario& scenario) {
  std::vector<routing::Stop> stops = scenario.data.stops;
  for (const routing::Route& route : scenario.plan.routes) {
    const std::string& driver =
        route.driver.empty() ? scenario.data.fleet[route.vehicle_type].driver : route.driver;
    for (const routing::StopIndex served : route.stops)
      stops[served].prize =
          stops[served].usual_driver.empty() || stops[served].usual_driver == driver
              ? 0
              : stops[served].usual_driver_cost;
  }
  double lost = 0;
  for (const routing::Stop& stop : stops) lost += stop.prize.value_or(0);
  return lost;
}

}  // namespace

void Tally::add(double value) {
  if (count_ == 0) first_ = value;
  count_ += 1;
  sum_ += value - first_;
  squares_ += (value - first_) * (value - first_);
}

double Tally::mean() const { return first_ + sum_ / count_; }

double Tally::deviation() const {
  return std::sqrt(std::max(0.0, squares_ - sum_ * sum_ / count_) / (count_ - 1));
}

double Tally::std_error() const { return deviation() / std::sqrt(count_); }

PlanFigures simulate(const Scenario& scenario, int days, std::uint64_t seed) {
  PlanFigures figures;
  std::vector<Itinerary> itineraries;
  for (const routing::Route& route : scenario.plan.routes) {
    itineraries.push_back(itinerary_of(scenario.data, route));
    figures.routes.emplace_back().late_breaks.resize(route.breaks.size());
  }
  const double prizes = standing_cost(scenario);

  Luck luck(scenario.randomness, seed);
  for (int done = 0; done < days; ++done) {
    luck.begin_day();
    Outcome whole{.cost = prizes};
    for (std::size_t r = 0; r < itineraries.size(); ++r) {
      const Day day = luck.day_of(itineraries[r]);
      whole.include(day);
      Outcome().include(day).add_to(figures.routes[r]);
      for (std::size_t i = 0; i < day.late_breaks.size(); ++i)
        figures.routes[r].late_breaks[i].add(day.late_breaks[i] ? 1 : 0);
    }
    whole.add_to(figures);
  }
  return figures;
}

std::vector<Day> some_days(const Itinerary& itinerary, const Randomness& randomness, int days,
                           std::uint64_t seed) {
  Luck luck(randomness, seed);
  std::vector<Day> drawn(days);
  for (Day& day : drawn) {
    luck.begin_day();
    day = luck.day_of(itinerary);
  }
  return drawn;
}

}  // namespace routesim::reference
