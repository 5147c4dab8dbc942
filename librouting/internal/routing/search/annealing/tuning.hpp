// Every constant that tunes the annealing. None affects what is right, only what is found how soon;
// bench/search.py measures a change.
#pragma once

#include <array>
#include <cstddef>

#include "routing/search/core/network.hpp"

namespace routesim::routing::tuning {

/// What differs with the kind of problem. Temperatures are in typical legs' costs.
struct Style {
  double hottest;
  double coldest;
  double quenching;            ///< how much further the settling cools, as a share of the range
  double steps_for_full_heat;  ///< per customer; a shorter search starts cooler
  double recombining_share;    ///< of the budget, each time
  double steps_per_plan;       ///< that each of the population should get, per squared customer
  double customers_per_subproblem;
  int least_subproblems;          ///< of a lone plan, so that two threads have work
  double trial_chance;            ///< of one route more, and of one fewer
  double epoch_share = 0.02;      ///< of the budget, at most, while cooling
  double allowance_price = 0.02;  ///< at first: the whole allowance, in plan costs
  double mean_removed = 9;  ///< by a ruin; this and the next are Christiaens and Vanden Berghe's
  double longest_string = 10;
  double link_chance = 0.2;    ///< of first exchanging two routes' tails
  double serving_floor = 0.8;  ///< the share of a service that waiting seldom covers
  std::size_t shortlist = 8;   ///< places for a customer that may be priced in full, under rules
  double share_broken = 0.4;   ///< of the time, for each hard rule
};

/// A subproblem's matrix fits the level-2 cache.
inline constexpr Style kAnyOrder = {1, 0.028, 0, 4000, 0.025, 8, 250, 2, 0.3};
/// Windows leave a customer few places to go, in routes that cross the whole area. That calls for
/// more heat, and for cutting the plan less.
inline constexpr Style kInSequence = {1.7, 0.1, 0.4, 1000, 0.05, 2, 400, 1, 0.15};

/// Rules without windows leave many places to go, but a step is as dear as with windows.
inline constexpr Style kUntimed = {.hottest = 1,
                                   .coldest = 0.07,
                                   .quenching = 0.3,
                                   .steps_for_full_heat = 1000,
                                   .recombining_share = 0.05,
                                   .steps_per_plan = 2,
                                   .customers_per_subproblem = 400,
                                   .least_subproblems = 1,
                                   .trial_chance = 0.15,
                                   .share_broken = 0.25};

/// Under traffic a step is dear, so it changes less and prices fewer places.
inline constexpr Style kByTheHour = {3.06, 0.17,  0.4,  1000, 0.025, 6,   200, 1,
                                     0.15, 0.015, 0.03, 6,    6,     0.3, 1,   3};

inline const Style& style_for(const Network& network) {
  if (network.needs().has(Need::kTimeOfDay)) return kByTheHour;
  if (!network.order_matters()) return kAnyOrder;
  return network.is_untimed() ? kUntimed : kInSequence;
}

/// Lenient steps: their share, and between which factors they scale the penalty on overload.
struct Leniency {
  double share = 0;
  double least = 0.03;
  double most = 0.15;
};

inline Leniency leniency_for(const Network& network) {
  const Rulebook& rules = network.rules();
  // Relief moves single customers that must be served, and only where that costs nothing in itself.
  if (network.is_strict() || rules.has_shipments() || rules.has_optional_stops() ||
      rules.has_tolls() || network.needs().has(Need::kTimeOfDay))
    return {};
  // In a mixed fleet it is the penalty on overload that makes a route change to a larger vehicle.
  if (network.types().size() > 1) return {0.35, 0.15, 0.7};
  if (!network.is_untimed()) return {0.4};
  return {network.has_rules() ? 0.9 : 0.5};
}
inline constexpr double kLenientHazard = 0.02;  ///< the factor on that penalty, where stops add up
inline constexpr std::size_t kMostRelievingMoves = 7;

// The schedule.
inline constexpr double kMostDearness = 5;        ///< by which a mixed fleet raises the heat
inline constexpr double kDearnessWhenCold = 0.4;  ///< the power of it that is left at the end
inline constexpr double kSettlingEpochShare = 0.002;
inline constexpr double kTrialsEnd = 0.6;  ///< of the cooling, as are the next four
inline constexpr double kSelectionStarts = 0.2;
inline constexpr double kSelectionEnds = 0.88;
inline constexpr double kCool = 0.85;
inline constexpr std::array kRecombinations = {0.65, 0.85, 1.0};
inline constexpr double kCoolingDiversification = 0.01;  ///< the share of steps
inline constexpr double kCoolStiffness = 8;              ///< see Epoch::stiffness
inline constexpr double kColdStiffness = 40;

// Settling. It gets more of a budget that is ample for the problem's size, and of one that is so
// tight that verifying a plan takes much of it.
inline constexpr double kLeastSettlingShare = 0.06;
inline constexpr double kMostSettlingShare = 0.6;
inline constexpr double kSettlingPerAmpleness = 0.02;  ///< ampleness is steps over nodes cubed
inline constexpr double kVerificationsToSettle = 10;
inline constexpr double kMostShareForVerifying = 0.3;
inline constexpr int kColdEpochs = 12;  ///< with no gain, before the search is warmed again
inline constexpr int kWarmEpochs = 24;  ///< that it then takes to cool

// The population and its subproblems.
inline constexpr double kLeastStepsPerPlan = 4000;
inline constexpr double kMostPlans = 32;
inline constexpr int kLeastRoutesPerSubproblem = 5;
inline constexpr double kEpochStepsPerCustomer = 20;
inline constexpr double kCellsPerLeastStep = 150;  ///< an epoch must repay copying its matrix
inline constexpr double kTrialDecay = 0.7;         ///< after a trial that did not pay
inline constexpr double kMostTrialDecay = 20;

// The penalties.
inline constexpr double kOverloadPenalty = 2;  ///< at first, in costs per customer
inline constexpr int kPenaltyPeriod = 50;      ///< steps between adjustments
inline constexpr double kPenaltyGain = 3;      ///< over the number of customers
inline constexpr double kMostHazardGain = 0.2;
inline constexpr double kMostCatchingUp = 1.5;  ///< of the penalty on hazard, between two epochs
inline constexpr double kSlowestPace = 0.05;
inline constexpr double kPaceUntilFeasible = 0.25;
inline constexpr double kSurchargeAtAllowance = 0.05;
inline constexpr double kMostSurcharge = 4;  ///< a factor, either way

// Ruin.
inline constexpr double kMeanSpared = 10;  ///< in the middle of a split string
inline constexpr std::size_t kLinkedNeighbours = 10;
inline constexpr int kLinkTries = 5;  ///< until one keeps the windows
inline constexpr double kWholeRouteChance = 0.02;
inline constexpr double kNextRouteChance = 0.3;  ///< that after a whole route another goes whole
inline constexpr int kLongestWholeRoute = 30;
inline constexpr double kVehicleChangeChance = 0.15;
inline constexpr double kVehicleSwapChance = 0.3;  ///< of swapping though a free one would do
inline constexpr int kMostShed = 30;               ///< customers, to fit a route to another vehicle

// Recreate.
inline constexpr std::size_t kNearNeighbours = 10;  ///< whose routes are tried
inline constexpr double kEveryRouteChance = 0.1;    ///< of looking beyond those
inline constexpr int kPositionsPerBlink = 100;      ///< one in this many is overlooked
inline constexpr double kNewRouteChance = 0.02;     ///< of starting with a route for one customer
inline constexpr double kOtherVehiclesChance = 0.5;
inline constexpr double kNoticeableStrain = 0.04;  ///< of a route's cost: another vehicle may help

// Recreate where order matters.
inline constexpr std::size_t kNearNeighboursInSequence = 20;
inline constexpr std::size_t kMostPriced = 6;  ///< places for a customer that may be priced in full
inline constexpr double kNarrowestFirstChance = 0.25;

// Under rules.
inline constexpr double kHourlyDiscount = 0.95;      ///< on a first guess at a detour under traffic
inline constexpr double kRuledMatchingChance = 0.2;  ///< of matching routes with vehicles
inline constexpr double kKeepReloadChance = 0.9;     ///< where a string took one out
inline constexpr double kNewReloadChance = 0.05;
inline constexpr int kMostRecalled = 16;     ///< of the optional customers that are left out
inline constexpr double kEagerChance = 0.3;  ///< of taking in those who do not pay alone
inline constexpr double kMostEagerness = 4;  ///< times their prize
inline constexpr double kRichestFirstChance = 0.3;
inline constexpr double kStrictPenalty = 1e8;     ///< in greatest prizes
inline constexpr double kStrictHazardPrice = 30;  ///< times the natural one

// What a diversifying step does instead.
inline constexpr double kDiverseWholeRouteChance = 0.5;
inline constexpr double kDiverseNextRouteChance = 0.8;
inline constexpr double kDiverseSpareChance = 0.5;  ///< of not ruining a near route
inline constexpr double kDiverseSkipChance = 0.3;   ///< of not trying a route
inline constexpr double kDiverseNewRouteChance = 0.2;
inline constexpr int kDiversePositionsPerBlink = 6;
inline constexpr double kDiversePenaltySpread = 3;  ///< the log of the most that one is scaled by

}  // namespace routesim::routing::tuning
