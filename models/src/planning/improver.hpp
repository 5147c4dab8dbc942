// Anneals plans towards a target, and keeps the search's idea of risk true to the judge's.
#pragma once

#include <optional>

#include "models/planning/archive.hpp"
#include "models/pricing/risk_pricer.hpp"
#include "planning/budget.hpp"
#include "routing/search/annealing/population.hpp"

namespace routesim::models {

/// What the steps of one `solve` share.
struct SearchContext {
  const routing::Network& network;
  routing::Pricing pricing;
  routing::Pricing with_mean_times;
  RiskPricer* risk_pricer;  ///< behind `pricing`; null when planning with mean times
  PlanEvaluator* judge;     ///< null when the search's own prices are to be believed
  Archive* archive;

  /// Capacities, the fleet, roads and the limits with mean times; no target.
  [[nodiscard]] bool keeps_hard_rules(const std::vector<routing::Tour>& tours) const {
    return with_mean_times.scored(tours).score.is_feasible();
  }
};

class Improver {
 public:
  /// A `heat` below 1 skips that much of the hot start, for a plan that is already good.
  Improver(const SearchContext& context, const Target& target, Budget& budget,
           std::vector<routing::Tour> start, double heat, std::uint64_t seed);

  /// Judged plans go to the archive. Returns the best plan by the search's own prices.
  routing::Draft run();

 private:
  /// Coolness runs from 0, the hottest, to 1.
  void cool();
  void hold_at(double coolness);
  [[nodiscard]] double iterations_for(double share_of_budget) const;
  void advance(routing::Epoch epoch, double iterations);
  void consider(const routing::Draft& draft);
  void settle();
  std::optional<bool> judge_leader(double credit);
  [[nodiscard]] double allowance() const;

  const SearchContext& context_;
  Target target_;
  Budget& budget_;
  double heat_;
  double verdict_share_;                 // of the budget
  double settling_starts_;               // as a share of the budget
  double dependence_ = 1;                // the routes' risks added up, over the plan's
  std::vector<routing::Tour> champion_;  // the cheapest that the judge has accepted
  double champion_cost_ = routing::kUnlimited;
  bool has_cool_champion_ = false;

  routing::Population population_;
  routing::Draft leader_;  // the best by the search's own prices
  std::vector<routing::Route> last_judged_;
  double effort_judging_ = 0;  // in iterations
};

/// Steps a second on this arena's threads, roughly; it only sizes the search for a time limit.
double usual_search_rate();

}  // namespace routesim::models
