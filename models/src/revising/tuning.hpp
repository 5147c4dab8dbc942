// Every constant that tunes how a kept plan is changed and how work is evened out.
#pragma once

#include <cstddef>
#include <cstdint>

namespace routesim::models::tuning {

// Ranking. A trip is the dearest route that serves one customer.
inline constexpr double kMinutesInATrifle = 5;
inline constexpr double kHairOfATrip = 1e-7;  ///< so that nothing moves for no gain at all
/// Where no plan meets the target, a move has to save a tenth of a late drop or of a late day.
inline constexpr double kTripsPerRisk = 10;
inline constexpr std::uint64_t kDaysForPromises = 2048;
inline constexpr double kLeastChanceOfAPromise = 0.89;  ///< 9 in 10, less a sample's error
inline constexpr std::size_t kDraftsKept = 8;
inline constexpr int kConfirmations = 4;
inline constexpr int kMostRoutesToMend = 4;
inline constexpr double kMostEffortToBeThorough = 1500;  ///< of scoring a plan, in search steps

// New orders.
inline constexpr std::size_t kPlacesShown = 3;
inline constexpr std::size_t kPlacesScored = 8;
inline constexpr std::size_t kPlacesScoredIfThorough = 60;
inline constexpr double kPriceOfTheAllowance = 0.02;  ///< in plan costs
inline constexpr double kStepsPerNewOrder = 1000;

// Shares of the budget, each of what is left by then.
inline constexpr double kUsualShareToRevise = 0.1;  ///< of a usual search's iterations
inline constexpr double kLeastStepsToRevise = 20'000;
inline constexpr double kInsertingShare = 0.25;
inline constexpr double kMovingShare = 0.6;
inline constexpr double kFreeShareOfBalancing = 0.25;
inline constexpr double kFirstRoundShare = 0.75;
inline constexpr double kStepsPerCustomerForFreedom = 12;  ///< when no budget is given
inline constexpr double kLeastStepsForFreedom = 2000;
inline constexpr double kRevisingHeat = 0.6;
inline constexpr double kEveningHeat = 0.7;
inline constexpr double kPolishingHeat = 0.3;

// The band. Its prices are in costs of driving.
inline constexpr double kPriceBelow = 0.95;
inline constexpr double kMostPriceBelow = 2;
inline constexpr double kFirstPriceAbove = 3;
inline constexpr double kMostPriceAbove = 50;
inline constexpr double kPriceGrowth = 1.15;  ///< with each epoch whose best plan is uneven
inline constexpr double kBandShare = 0.92;    ///< of the limit
inline constexpr double kBandPace = 0.5;
inline constexpr double kPatienceWithIdling = 0.5;  ///< of a round, before its price passes 1
inline constexpr double kHairOfRisk = 0.002;  ///< of the allowance, that a shorter way may add

inline constexpr int kMostHandovers = 12;
inline constexpr std::size_t kHandoversTried = 3;

}  // namespace routesim::models::tuning
