// What a day so far says about its shared factors.
#pragma once

#include <vector>

#include "running/day.hpp"

namespace routesim::models {

/// Of the logarithm of a factor.
struct Belief {
  double mean = 0;
  double variance = 0;

  [[nodiscard]] double expected() const;
  [[nodiscard]] double cv() const;
};

struct DayPace {
  Belief day;
  Belief travel;
  std::vector<Belief> vans;  ///< of the product of a van's own factor and the day's
};

/// By Bayes' rule on a grid, with each time's own distribution.
DayPace pace_of(const Day& day);

/// A time of the log as the model sees it: a shared factor times `own`, and perhaps an incident.
class ModelledTime {
 public:
  static ModelledTime of_service(const Day& day, const Van& van, const Timing& timing);
  static ModelledTime of_trip(const Day& day, const Van& van, const Timing& timing);

  /// The chance that it takes longer than that, given the factor.
  [[nodiscard]] double survival(double time, double factor) const;
  /// Under traffic, at the pace of the hours that it was driven in.
  [[nodiscard]] const sim::Distribution& own() const { return own_; }
  [[nodiscard]] double mean() const { return own_.mean() + incident_chance_ * incident_length_; }
  [[nodiscard]] double variance() const;

 private:
  ModelledTime(sim::Distribution own, double chance, double length)
      : own_(std::move(own)), incident_chance_(chance), incident_length_(length) {}

  sim::Distribution own_;
  double incident_chance_;
  double incident_length_;
};

}  // namespace routesim::models
