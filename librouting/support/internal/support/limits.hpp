// The sizes past which a file is refused.
#pragma once

#include <cstddef>

namespace routesim {

inline constexpr std::size_t kMaxMatrixSize = 8'000;
inline constexpr std::size_t kMaxRecords = 200'000;  ///< in one JSON list
inline constexpr std::size_t kMaxTableCells = 20'000'000;
inline constexpr std::size_t kMaxRecordedDays = 50'000'000;
inline constexpr std::size_t kMaxFileBytes = std::size_t{512} << 20;
inline constexpr int kMaxNesting = 64;

/// Keeps squares and sums of any input well within the range of a float.
inline constexpr double kMaxValue = 1e12;

}  // namespace routesim
