// Every constant that tunes how a day's log is read, and how the rest of the day is planned.
#pragma once

#include <cstddef>
#include <cstdint>

namespace routesim::models::tuning {

// Reading a log.
inline constexpr double kLeastShareOfABreak = 0.6;  ///< spare time that counts as one
inline constexpr double kMinutesEarlyForABreak = 30;
inline constexpr double kMinutesOfSilence = 45;  ///< beyond the usual time
inline constexpr double kMinutesLateToTell = 5;
inline constexpr std::size_t kMostStopsToSlotIn = 2;

// Learning the day's pace.
inline constexpr double kShareOfWildTimes = 1e-4;  ///< that no factor has to explain

// What is lost, and whom to phone.
inline constexpr double kLeastWorthOfALeg = 0.5;  ///< on the luckiest day, where driving varies
inline constexpr double kChanceToCallAt = 0.1;
inline constexpr double kChanceToCallAboutAPromise = 0.25;
inline constexpr std::uint64_t kDaysForMeans = 8192;

// Planning the rest of the day, in minutes of driving.
inline constexpr double kMinutesForAMove = 2;
inline constexpr double kMinutesForAChangedRoute = 10;
inline constexpr double kMinutesForALateDrop = 60;  ///< where lateness has no price
inline constexpr double kPriceOfAMinuteLate = 0.25;

inline constexpr double kRiskToMoveABreakFor = 0.05;
inline constexpr double kLateDropsForAChangedRoute = 0.03;
inline constexpr std::size_t kTakeoversScored = 8;

// The review.
inline constexpr double kDeviationsToDoubt = 2.8;  ///< of four tests, so 1 sound model in 50 fails

}  // namespace routesim::models::tuning
