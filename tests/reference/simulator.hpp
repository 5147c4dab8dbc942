// Many days of a plan, drawn as docs/service-times.md describes them and followed one at a time.
#pragma once

#include <cstdint>
#include <vector>

#include "reference/day.hpp"

namespace routesim::reference {

struct Service {
  /// kTwoValues is one deviation below the mean or above it, with equal chances.
  enum class Family { kFixed, kLognormal, kGamma, kUniform, kTwoValues };

  Family family = Family::kFixed;
  double mean = 0;
  double cv = 0;
};

struct Incident {
  double chance = 0;
  double length = 0;
};

struct Randomness {
  std::vector<Service> services;  ///< for each stop
  double route_cv = 0;
  double day_cv = 0;
  double travel_cv = 0;
  double travel_variance_per_mean = 0;
  double travel_day_cv = 0;
  Incident at_stops;
  Incident on_legs;
  double start_delay = 0;
  double start_delay_cv = 0;
};

struct Scenario {
  routing::ProblemData data;
  routing::Plan plan;
  Randomness randomness;
};

/// The mean of a sample. That of a yes or no is a chance.
class Tally {
 public:
  void add(double value);

  [[nodiscard]] double count() const { return count_; }
  [[nodiscard]] double mean() const;
  [[nodiscard]] double deviation() const;
  [[nodiscard]] double std_error() const;

 private:
  double count_ = 0;
  double first_ = 0;  // the sums are about this value, so that a constant has no deviation
  double sum_ = 0;
  double squares_ = 0;
};

struct Figures {
  Tally on_time;
  Tally cost;
  Tally duration;
  Tally overtime;
  Tally late_customers;
  Tally lateness_cost;
};

struct RouteFigures : Figures {
  std::vector<Tally> late_breaks;
};

struct PlanFigures : Figures {
  std::vector<RouteFigures> routes;
};

/// Scenarios with the same legs and families see the same luck under one seed.
PlanFigures simulate(const Scenario& scenario, int days, std::uint64_t seed);

/// The days themselves, of one route alone.
std::vector<Day> some_days(const Itinerary& itinerary, const Randomness& randomness, int days,
                           std::uint64_t seed);

}  // namespace routesim::reference
