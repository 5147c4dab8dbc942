#include "timetable/risk_market.hpp"

#include <algorithm>
#include <cmath>

namespace routesim::models {
namespace {

// Prices on risk, in costs of the dearest route.
constexpr double kLowestPrice = 1e-5;
constexpr double kHighestPrice = 1e12;

/// Where the target is out of reach, the plan may be this much riskier than it need be, so that
/// hours of waiting are not paid for a gain that nobody could measure.
constexpr double kNearEnough = 1.002;

Hazard risk_of(const DeparturePicks& picks, RiskBlend blend) {
  Hazard total;
  for (const ScoredDepartures::Pick* pick : picks) total += pick->second.risk(blend);
  return total;
}

double cost_of(const DeparturePicks& picks) {
  double total = 0;
  for (const ScoredDepartures::Pick* pick : picks) total += pick->second.cost;
  return total;
}

}  // namespace

RiskMarket::RiskMarket(const std::vector<ScoredDepartures>& routes, RiskBlend blend)
    : routes_(routes), blend_(blend) {
  for (const ScoredDepartures& route : routes)
    scale_ = std::max(scale_, route.best_at(blend, 0).second.cost);
}

template <class Holds>
std::pair<double, double> RiskMarket::prices_around(Holds holds) const {
  double low = kLowestPrice * scale_;
  double high = kHighestPrice * scale_;
  while (high > 1.01 * low) {
    const double middle = std::sqrt(low * high);
    (holds(picks_at(middle)) ? high : low) = middle;
  }
  return {low, high};
}

DeparturePicks RiskMarket::cheapest_within(Hazard allowance) const {
  if (const Hazard least = risk_of(picks_at(kHighestPrice * scale_), blend_); least > allowance)
    allowance = least * kNearEnough;
  DeparturePicks picks = picks_at(prices_around([&](const DeparturePicks& tried) {
                                    return risk_of(tried, blend_) <= allowance;
                                  }).second);
  use_up(allowance, picks);
  return picks;
}

DeparturePicks RiskMarket::safest_within(double cost) const {
  return picks_at(
      prices_around([&](const DeparturePicks& tried) { return cost_of(tried) > cost; }).first);
}

DeparturePicks RiskMarket::picks_at(double price) const {
  DeparturePicks picks;
  for (const ScoredDepartures& route : routes_) picks.push_back(&route.best_at(blend_, price));
  return picks;
}

void RiskMarket::use_up(Hazard allowance, DeparturePicks& picks) const {
  Hazard spare = allowance - risk_of(picks, blend_);
  for (std::size_t i = 0; i < routes_.size(); ++i) {
    for (const ScoredDepartures::Pick& other : routes_[i].points()) {
      const ScoredDepartures::Point& own = picks[i]->second;
      const Hazard added = other.second.risk(blend_) - own.risk(blend_);
      if (other.second.breach > own.breach || other.second.cost > own.cost * (1 - 1e-6) ||
          added > spare)
        continue;
      spare = spare - added;
      picks[i] = &other;
    }
  }
}

}  // namespace routesim::models
