// Picks a departure for each route by one price on risk, the same for all of them.
#pragma once

#include <utility>
#include <vector>

#include "timetable/scored_departures.hpp"

namespace routesim::models {

/// One for each route.
using DeparturePicks = std::vector<const ScoredDepartures::Pick*>;

class RiskMarket {
 public:
  RiskMarket(const std::vector<ScoredDepartures>& routes, RiskBlend blend);

  [[nodiscard]] DeparturePicks cheapest_within(Hazard allowance) const;
  [[nodiscard]] DeparturePicks safest_within(double cost) const;

 private:
  [[nodiscard]] DeparturePicks picks_at(double price) const;

  /// Just below and just above the price from which on `holds` does.
  template <class Holds>
  [[nodiscard]] std::pair<double, double> prices_around(Holds holds) const;

  /// Spends what the allowance has left on the greatest saving that fits, route by route.
  void use_up(Hazard allowance, DeparturePicks& picks) const;

  const std::vector<ScoredDepartures>& routes_;
  RiskBlend blend_;
  double scale_ = 1e-9;
};

}  // namespace routesim::models
