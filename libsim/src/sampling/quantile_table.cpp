#include "sim/sampling/quantile_table.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace routesim::sim {
namespace {

/// The error allowed, relative to the larger of the value and the mean.
constexpr double kTolerance = 3e-5;

/// One octave of one tail, as a function of the mantissa in [1, 2].
struct Slot {
  const detail::Shape& shape;
  int index;
  double mean;

  [[nodiscard]] double at(double mantissa) const {
    const double p = std::ldexp(mantissa, index / 2 - kOctaves - 1);
    return index % 2 == 1 ? shape.upper_quantile(p) : shape.quantile(p);
  }

  [[nodiscard]] bool matches(double approximation, double mantissa) const {
    const double value = at(mantissa);
    return std::abs(approximation - value) <= kTolerance * std::max(value, mean);
  }
};

double chebyshev_point(double step) {
  return 1.5 + 0.5 * std::cos(std::numbers::pi * step / kCoefficients);
}

/// The polynomial through the Chebyshev nodes, lowest power first.
std::array<double, kCoefficients> interpolate(const Slot& slot) {
  std::array<double, kCoefficients> nodes{};
  std::array<double, kCoefficients> terms{};
  for (int i = 0; i < kCoefficients; ++i) {
    nodes[i] = chebyshev_point(i + 0.5);
    terms[i] = slot.at(nodes[i]);
  }
  // Newton's divided differences, then his nested form multiplied out.
  for (int order = 1; order < kCoefficients; ++order) {
    for (int i = kCoefficients - 1; i >= order; --i) {
      terms[i] = (terms[i] - terms[i - 1]) / (nodes[i] - nodes[i - order]);
    }
  }
  for (int node = kCoefficients - 2; node >= 0; --node) {
    for (int i = node; i < kCoefficients - 1; ++i) terms[i] -= nodes[node] * terms[i + 1];
  }
  return terms;
}

bool fit_polynomial(const Slot& slot, QuantileTable& table) {
  const auto terms = interpolate(slot);
  for (int i = 0; i < kCoefficients; ++i) {
    table.coefficients[i][slot.index] = static_cast<float>(terms[i]);
  }
  // The error peaks between the nodes. Summing in floats shows up cancellation too.
  for (int step = 0; step <= kCoefficients; ++step) {
    const auto mantissa = static_cast<float>(chebyshev_point(step));
    float sum = 0;
    for (int i = kCoefficients - 1; i >= 0; --i) {
      sum = sum * mantissa + table.coefficients[i][slot.index];
    }
    if (!slot.matches(sum, mantissa)) return false;
  }
  return true;
}

void fit_cells(const Slot& slot, QuantileTable& table) {
  constexpr double kWidth = 1.0 / (1 << kCellBits);
  double left = slot.at(1);
  for (int cell = 0; cell < 1 << kCellBits; ++cell) {
    const double start = 1 + cell * kWidth;
    const double right = slot.at(start + kWidth);
    const double slope = (right - left) / kWidth;
    const bool fits = slot.matches((left + right) / 2, start + kWidth / 2);
    table.intercepts.push_back(fits ? static_cast<float>(left - slope * start) : std::nanf(""));
    table.slopes.push_back(static_cast<float>(slope));
    left = right;
  }
}

}  // namespace

QuantileTable::QuantileTable(const detail::Shape& shape) {
  for (const double value : shape.equally_likely_values()) {
    values.push_back(static_cast<float>(value));
  }
  if (!values.empty()) {
    kind = Kind::kValues;
    return;
  }
  const double mean = shape.partial_moment(1, kInfinity);
  for (int index = 0; index < kSlots && kind == Kind::kPolynomials; ++index) {
    if (!fit_polynomial({shape, index, mean}, *this)) kind = Kind::kCells;
  }
  for (int index = 0; index < kSlots && kind == Kind::kCells; ++index) {
    fit_cells({shape, index, mean}, *this);
  }
}

double tail_probability(std::uint32_t bits, const StreamKey& key, std::uint32_t day) {
  const std::uint32_t digits = philox(counter_for(key, Use::kTailDigits, day), key.seed)[0];
  return ((bits >> 1) + (digits + 0.5) * 0x1p-32) * 0x1p-32;
}

}  // namespace routesim::sim
