// One route, its scores at the departures tried so far, and which to try next.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "models/exact/risk_budget.hpp"
#include "models/timetable/departures.hpp"

namespace routesim::models {

class ScoredDepartures {
 public:
  struct Point {
    double cost = 0;
    Hazard hazard;
    double late_drops = 0;
    double breach = 0;  // of the rules for one route: with mean times, then its own targets

    /// The other risk decides between departures that are alike in the one that counts.
    [[nodiscard]] Hazard risk(RiskBlend blend) const;
  };
  using Pick = std::pair<const double, Point>;

  ScoredDepartures(const StochasticProblem& stochastic, routing::Route route, Reach reach);

  /// From now on only the route's own departure is tried.
  void hold();

  /// The departures to score next: evenly spread at first, then ever nearer to the one picked.
  std::vector<routing::Route> next_tries(const Pick* picked);

  void record(double departure, const Point& point) { points_[departure] = point; }
  [[nodiscard]] const std::map<double, Point>& points() const { return points_; }
  [[nodiscard]] bool is_finest() const { return stays_near_ || stride_ <= grain_; }
  [[nodiscard]] const Pick& best_at(RiskBlend blend, double price_of_risk) const;

 private:
  [[nodiscard]] bool fits_on_paper(const routing::Route& route) const;

  /// A tight route keeps its limit and its windows only within a few minutes' departures, which an
  /// even spread can miss. Whole minutes are preferred.
  std::optional<routing::Route> narrow_fit();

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

}  // namespace routesim::models
