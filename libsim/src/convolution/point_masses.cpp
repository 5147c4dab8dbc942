#include "convolution/point_masses.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace routesim::sim {
namespace {

using Terms = std::vector<std::vector<PointMass>>;

constexpr double kMostOperations = 3e8;
constexpr std::size_t kMostListedSums = 1 << 20;

/// The largest step that every value is a multiple of, by Euclid's algorithm.
double common_step(const Terms& terms, double limit) {
  const double noise = 1e-9 * limit;
  double step = 0;
  for (const auto& term : terms) {
    for (const PointMass& point : term) {
      double rest = point.value;
      while (rest > noise) step = std::exchange(rest, std::abs(std::remainder(step, rest)));
    }
  }
  return step;
}

/// For values such as whole seconds: the sums index an array.
double sum_on_lattice(const Terms& terms, double step, std::size_t cells) {
  std::vector<double> masses(cells);
  masses[0] = 1;
  for (const auto& term : terms) {
    std::vector<double> next(cells);
    for (const auto [value, mass] : term) {
      const auto offset = static_cast<std::size_t>(std::llround(value / step));
      for (std::size_t cell = offset; cell < cells; ++cell)
        next[cell] += mass * masses[cell - offset];
    }
    masses = std::move(next);
  }
  double total = 0;
  for (const double mass : masses) total += mass;
  return total;
}

std::optional<double> sum_by_listing(const Terms& terms, double limit) {
  std::vector<PointMass> sums = {{0, 1}};
  for (const auto& term : terms) {
    if (sums.size() * term.size() > kMostListedSums) return std::nullopt;
    std::vector<PointMass> next;
    for (const PointMass& sum : sums) {
      for (const auto [value, mass] : term) {
        if (sum.value + value <= limit) next.push_back({sum.value + value, sum.mass * mass});
      }
    }
    std::ranges::stable_sort(next, {}, &PointMass::value);
    sums.clear();
    for (const PointMass& sum : next) {
      if (sums.empty() || sum.value - sums.back().value > 1e-13 * limit) {
        sums.push_back({sum.value, 0});
      }
      sums.back().mass += sum.mass;
    }
  }
  double total = 0;
  for (const PointMass& sum : sums) total += sum.mass;
  return total;
}

}  // namespace

std::optional<double> chance_of_sum_within(const Terms& terms, double limit) {
  double points = 0;
  for (const auto& term : terms) points += static_cast<double>(term.size());
  const double step = common_step(terms, limit);
  const double cells = std::floor(limit / step) + 1;
  if (step > 0 && cells < kMostListedSums && cells * points < kMostOperations) {
    return sum_on_lattice(terms, step, static_cast<std::size_t>(cells));
  }
  return sum_by_listing(terms, limit);
}

}  // namespace routesim::sim
