// Only the term needs a lattice. The points fall into rows, each a copy of that lattice with an
// offset of its own: a wait starts a new row, and points on a finer lattice fill several. The rows
// lie end to end in one array, each with room for the term after it, and are convolved at once.
#include "convolution/lattice.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>
#include <map>

#include <kissfft/kissfft.hh>

#include "sim/simd/convolve.hpp"

namespace routesim::sim {
namespace {

constexpr double kMostLatticeCells = 1 << 18;
constexpr double kMostTermSteps = 1 << 14;

/// Values closer than this share of their size differ only by rounding.
constexpr double kSameValue = 2e-13;

/// The fewest equal steps from the first value to the last that land on every value.
std::optional<double> steps_across(std::span<const PointMass> term) {
  const double width = term.back().value - term.front().value;
  const double noise = kSameValue * std::abs(term.back().value) / width;
  double steps = 1;
  for (const PointMass& point : term) {
    const double share = (point.value - term.front().value) / width;
    double finer = steps;
    while (std::abs(share * finer - std::rint(share * finer)) > noise * finer) {
      finer += steps;
      if (finer > kMostTermSteps) return std::nullopt;
    }
    steps = finer;
  }
  return steps;
}

struct LatticeRow {
  double origin;
  double last = 0;        // in steps from the origin
  std::size_t start = 0;  // in the array
};

struct LatticeRows {
  std::vector<LatticeRow> rows;
  std::vector<std::size_t> row_of_point;
};

std::optional<LatticeRows> rows_of(std::span<const PointMass> points, double step,
                                   double most_rows) {
  const double noise =
      kSameValue * (std::abs(points.front().value) + std::abs(points.back().value)) / step;
  LatticeRows found;
  std::map<double, std::size_t> row_at_offset;
  for (const PointMass& point : points) {
    const double place = (point.value - points.front().value) / step;
    const double offset = place - std::floor(place + noise);
    auto entry = row_at_offset.lower_bound(offset - noise);
    if (entry == row_at_offset.end() || entry->first > offset + noise) {
      if (static_cast<double>(found.rows.size()) >= most_rows) return std::nullopt;
      entry = row_at_offset.emplace(offset, found.rows.size()).first;
      found.rows.push_back({point.value});
    }
    LatticeRow& row = found.rows[entry->second];
    row.last = std::rint((point.value - row.origin) / step);
    found.row_of_point.push_back(entry->second);
  }
  return found;
}

/// As long as `masses`, which ends in enough zeros. A long kernel goes by FFT: the imaginary part
/// of the square of a + ib is 2ab.
std::vector<double> convolved(const std::vector<double>& masses,
                              const std::vector<double>& kernel) {
  constexpr std::size_t kLongestDirect = 1500;
  constexpr double kTransformNoise = 1e-17;
  std::vector<double> sums(masses.size());
  if (kernel.size() <= kLongestDirect) {
    convolve_into(kernel, masses, sums);
    return sums;
  }
  const std::size_t size = std::bit_ceil(masses.size());
  std::vector<std::complex<double>> both(size);
  std::vector<std::complex<double>> spectrum(size);
  std::ranges::copy(masses, both.begin());
  for (std::size_t k = 0; k < kernel.size(); ++k) both[k].imag(kernel[k]);
  const kissfft<double> forward(size, false);
  forward.transform(both.data(), spectrum.data());
  for (std::complex<double>& value : spectrum) value = std::conj(value * value);
  forward.transform(spectrum.data(), both.data());
  for (std::size_t k = 0; k < sums.size(); ++k) {
    const double mass = -both[k].imag() / static_cast<double>(2 * size);
    if (mass > kTransformNoise) sums[k] = mass;
  }
  return sums;
}

std::size_t cell_at(double distance, double step) {
  return static_cast<std::size_t>(std::rint(distance / step));
}

}  // namespace

std::optional<std::vector<PointMass>> sums_on_lattice(std::span<const PointMass> points,
                                                      std::span<const PointMass> term,
                                                      double scale) {
  constexpr double kLeastMass = 1e-18;
  constexpr double kFewRows = 64;
  if (points.empty() || term.empty()) return std::vector<PointMass>();
  const double least = scale * term.front().value;
  const double width = scale * term.back().value - least;
  std::vector<PointMass> sums;
  if (width == 0) {
    double chance = 0;
    for (const PointMass& point : term) chance += point.mass;
    for (const auto [value, mass] : points) sums.push_back({value + least, mass * chance});
    return sums;
  }
  const std::optional<double> steps = steps_across(term);
  if (!steps) return std::nullopt;
  const double step = width / *steps;
  // With a row for nearly every point no sums would coincide, and the list would only grow.
  auto found = rows_of(
      points, step,
      std::min(kFewRows + static_cast<double>(points.size()) / 2, kMostLatticeCells / *steps));
  if (!found) return std::nullopt;
  double cells = 0;
  for (LatticeRow& row : found->rows) {
    row.start = static_cast<std::size_t>(cells);
    cells += row.last + *steps + 1;
    if (cells > kMostLatticeCells) return std::nullopt;
  }

  std::vector<double> kernel(static_cast<std::size_t>(*steps) + 1);
  for (const auto [value, mass] : term) kernel[cell_at(scale * value - least, step)] += mass;
  std::vector<double> masses(static_cast<std::size_t>(cells));
  for (std::size_t i = 0; i < points.size(); ++i) {
    const LatticeRow& row = found->rows[found->row_of_point[i]];
    masses[row.start + cell_at(points[i].value - row.origin, step)] += points[i].mass;
  }
  masses = convolved(masses, kernel);
  for (const auto [origin, last, start] : found->rows) {
    for (std::size_t k = 0; k < static_cast<std::size_t>(last) + kernel.size(); ++k) {
      if (masses[start + k] > kLeastMass)
        sums.push_back({origin + least + static_cast<double>(k) * step, masses[start + k]});
    }
  }
  if (found->rows.size() > 1) std::ranges::stable_sort(sums, {}, &PointMass::value);
  return sums;
}

}  // namespace routesim::sim
