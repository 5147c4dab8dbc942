// A quantile function in the form that the vector kernels evaluate.
//
// Of a draw's 32 random bits the lowest picks the tail. The rest become a float, the position,
// which is 2³⁴ times the tail probability. Its exponent names an octave of tail probability and its
// mantissa the place within it, so the table is as fine, relatively, at 1e-5 as at the median.
// Draws deeper than the table get more random digits and the true quantile function.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "sim/distributions/shape.hpp"
#include "sim/sampling/stream.hpp"

namespace routesim::sim {

inline constexpr int kOctaves = 16;
inline constexpr int kSlots = 2 * kOctaves;  ///< slot = 2 × octave + tail, the deepest first
inline constexpr int kCoefficients = 6;
inline constexpr int kCellBits = 7;

/// The position at which the deepest octave starts. Its exponent field is a multiple of kOctaves,
/// so the field's low bits are the octave.
inline constexpr float kLeastPosition = 0x1p17F;

/// position = bits / 2 × kPositionStep + kPositionStep / 2. The step is a hair under 4 so that
/// rounding never carries a position past the last octave.
inline constexpr float kPositionStep = 0x1.fffffep1F;

struct QuantileTable {
  enum class Kind {
    kPolynomials,  ///< a quintic in the mantissa for each slot: smooth functions
    kCells,        ///< a straight line for each of 2^kCellBits cells of a slot: those with kinks
    kValues,       ///< equally likely values
  };

  explicit QuantileTable(const detail::Shape& shape);

  alignas(64) std::array<std::array<float, kSlots>, kCoefficients> coefficients{};

  /// Per cell, for a mantissa m: intercept + slope × m. NaN where a line does not fit.
  std::vector<float> intercepts;
  std::vector<float> slopes;

  std::vector<float> values;
  Kind kind = Kind::kPolynomials;
};

/// The tail probability of a draw, refined by the further digits that the stream holds for its day.
double tail_probability(std::uint32_t bits, const StreamKey& key, std::uint32_t day);

constexpr bool in_upper_tail(std::uint32_t bits) { return (bits & 1U) != 0; }

}  // namespace routesim::sim
