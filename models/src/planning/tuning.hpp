// Every constant that tunes how `solve` spends its budget and trusts its prices. Those of the
// annealing itself are in routing/search/annealing/tuning.hpp.
#pragma once

#include <array>
#include <cstddef>

namespace routesim::models::tuning {

// The budget, in steps of the search.
inline constexpr double kSlownessInSequence = 4;  ///< of a step, until steps have been timed
inline constexpr std::size_t kStepsToTime = 200;
inline constexpr double kHeadroomOfFirstRate = 2;       ///< those first steps are the slowest
inline constexpr double kUsualStepsPerCustomer = 4000;  ///< when no budget is given
inline constexpr double kLeastUsualSteps = 30'000;
inline constexpr double kMostUsualSteps = 15'000'000;
inline constexpr double kSecondsForEveryone =
    0.2;  ///< beside a plan that leaves orders out for the target
inline constexpr double kHopelessShare = 1.0 / 30;  ///< of the usual, when no plan can serve all
inline constexpr double kFrontierEffort = 3;        ///< times the usual

// The short searches before a long one.
inline constexpr double kLeastWarmUpSteps = 6000;
inline constexpr double kWarmUpStepsPerCustomer = 20;
inline constexpr double kWarmUpGrowth = 3;
inline constexpr double kMostShareOfAWarmUp = 0.03;

// Shares of the budget, each of what is left by then.
inline constexpr double kSavingsShare = 0.01;
inline constexpr double kMostConstructions = 300;
inline constexpr double kMeanTimesShare = 0.07;
inline constexpr double kServingShare = 0.12;  ///< more, at a time, while that plan breaks a rule
inline constexpr int kMostTriesToServe = 3;
inline constexpr double kLeastStepsToGiveUp = 20;  ///< for each customer
inline constexpr double kPatienceShare = 0.25;     ///< before giving up on serving everyone
inline constexpr double kHopelessHazard = 1.1;     ///< in allowances, by then
inline constexpr double kChoosingShare = 0.65;     ///< then, for choosing whom to serve
inline constexpr double kChoosingLateShare = 0.3;  ///< or whom to serve late
inline constexpr double kTargetShareOfFrontier = 0.3;

inline constexpr std::array kFrontierReliabilities = {0.5,  0.7,  0.8,   0.9,  0.95,
                                                      0.98, 0.99, 0.995, 0.999};
inline constexpr std::array kFrontierShares = {0.95,  0.97,  0.98,  0.99,  0.993,
                                               0.995, 0.998, 0.999, 0.9995};
/// Times the prices of lateness, in the order in which they are planned for.
inline constexpr std::array kFrontierPrices = {0.5, 0.25, 0.1, 2.0, 4.0, 10.0};
/// A frontier's plan starts from its neighbour's, so it skips part of the hot start.
inline constexpr double kFrontierHeat = 0.75;

inline constexpr int kMostOrdersToPlace = 100;  ///< one by one, in a plan to start from

/// Past this many customers the list of all savings takes more memory and time than it is worth.
inline constexpr int kMostForAllSavings = 2000;

// Verifying plans while the search cools, as shares of its effort. Under a time limit it is urgent
// until one has met the target: a wrong guess must show while the plan is warm enough to adapt.
inline constexpr double kVerifyingShare = 0.02;
inline constexpr double kUrgentVerifyingShare = 0.05;
inline constexpr double kMostShareForTheStart = 0.1;
inline constexpr double kLeastSampledRoutes = 30;  ///< of a plan too dear to verify whole

// The share of the allowance that a timed search leaves unused until a cool plan has met the
// target.
inline constexpr double kLeastMargin = 0.03;
inline constexpr double kMarginPerVerification =
    4;  ///< times the share of the budget that one takes
inline constexpr double kMostMargin = 0.25;
inline constexpr double kCautionForSingleRoutes = 0.2;

// Recombining twice more while a small problem settles, to spend what risk is left.
inline constexpr double kStepsToMixAgain = 5;  ///< at least, per squared customer
inline constexpr double kBoldMixAt = 0.1;      ///< of the settling, as is the next
inline constexpr double kLastMixAt = 0.55;
inline constexpr double kBoldAllowance = 1.1;  ///< times the true one

// Caution while settling: the log of a factor on the hazard of routes not yet verified.
inline constexpr double kFirstCautionStep = 0.005;
inline constexpr double kCautionGrowth = 2;  ///< of the step, with each plan that misses
inline constexpr double kMostCautionStep = 0.1;
inline constexpr double kHopeGrowth =
    1.5;  ///< of the step back, with each epoch that finds nothing
inline constexpr double kMostHopeStep = 0.2;
inline constexpr double kMostCaution = 2;  ///< either way

// After a timed search: the most of its limit that each job may have.
inline constexpr double kMostShareForAnyDeparture = 0.1;    ///< else only those nearby are tried
inline constexpr double kMostShareForAllDepartures = 0.03;  ///< else only the leading plans'
inline constexpr double kMostShareForFinishing = 0.15;
inline constexpr double kMostShareForJudging = 0.1;
inline constexpr double kMostShareForSimulating = 0.12;
inline constexpr double kMostShareForAdvice = 0.05;
inline constexpr double kScoringsToAdvise = 2;      ///< of a plan, under shared factors
inline constexpr double kSecondsForReasons = 0.05;  ///< why the target is missed
/// Past these shares of the limit for scoring one plan, slow routes are sampled, and the plan with
/// mean times is not scored.
inline constexpr double kMostShareForExactScoring = 0.015;
inline constexpr double kMostShareForComparing = 0.08;

// Where chances are sampled.
inline constexpr int kMostConfirmations = 4;
inline constexpr double kJudgingsInFull = 1.1;  ///< of a whole plan, that those come to

// The choices beside the first plan.
inline constexpr double kChoicesShare = 0.1;
inline constexpr int kMostEnlarged = 4;  ///< of the vehicles, to make up for the one that goes
inline constexpr int kSaferRounds = 3;
inline constexpr double kSaferHeat = 0.1;
inline constexpr double kSaferStep = 0.65;  ///< of the risk, while 1% more cost is enough

inline constexpr double kMostCostBeforeDepartures = 1.015;
inline constexpr double kHairOfCost =
    5e-4;  ///< left unspent, since the first plan may yet get cheaper
inline constexpr double kShareOfSpareCost = 0.9;
inline constexpr double kLeastVisitsForSafety = 400'000;  ///< that may be priced
inline constexpr double kDesignHeat = 1;
inline constexpr std::size_t kDesignsKept = 16;
inline constexpr double kMostCostForADesign = 1.05;
/// What those searches need before they gain anything: set-ups, and scorings of a plan.
inline constexpr double kSetUpsForChoices = 3;
inline constexpr double kScoringsForChoices = 12;

// Runners-up.
inline constexpr std::size_t kRunnersUpAlwaysVerified = 4;
inline constexpr double kRunnersUpVerifyingShare = 0.03;    ///< of the search's steps
inline constexpr double kLeastVisitsForRunnersUp = 50'000;  ///< that may be priced to find them
inline constexpr double kRunnersUpVisitsPerStep = 0.5;

}  // namespace routesim::models::tuning
