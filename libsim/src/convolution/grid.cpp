#include "sim/convolution/grid.hpp"

#include <algorithm>
#include <cmath>

namespace routesim::sim {
namespace {

/// The coefficients of each point's Lagrange polynomial, the constant first.
constexpr std::array<Stencil, kStencil> kPolynomials = [] {
  std::array<Stencil, kStencil> polynomials{};
  for (int point = 0; point < kStencil; ++point) {
    Stencil& p = polynomials[point];
    p[0] = 1;
    for (int other = 0; other < kStencil; ++other) {
      for (int k = kStencil - 1; k >= 0 && other != point; --k)
        p[k] = ((k > 0 ? p[k - 1] : 0) - (other - kPointsBefore) * p[k]) / (point - other);
    }
  }
  return polynomials;
}();

constexpr Stencil integrals_to(double t) {
  Stencil integrals{};
  for (int point = 0; point < kStencil; ++point) {
    for (int k = kStencil - 1; k >= 0; --k)
      integrals[point] = (integrals[point] + kPolynomials[point][k] / (k + 1)) * t;
  }
  return integrals;
}

/// How much of each point's mass lies below a value.
class Cut {
 public:
  Cut(const Grid& grid, double value) {
    constexpr Stencil kWholeCell = integrals_to(1);
    const double place = std::clamp((value - grid.origin) / grid.step, -2.0 * kStencil,
                                    static_cast<double>(grid.masses.size() + kStencil));
    first_ = static_cast<std::ptrdiff_t>(std::floor(place)) - kPointsBefore;
    below_ = integrals_to(place - std::floor(place));
    double in_earlier_cells = 0;
    for (int point = kStencil - 1; point >= 0; --point) {
      below_[point] += in_earlier_cells;
      in_earlier_cells += kWholeCell[point];
    }
  }

  /// The points that the value parts.
  [[nodiscard]] std::ptrdiff_t first() const { return first_; }
  [[nodiscard]] std::ptrdiff_t end() const { return first_ + kStencil; }

  [[nodiscard]] double below(std::ptrdiff_t point) const {
    if (point < first_) return 1;
    return point < end() ? below_[point - first_] : 0;
  }

 private:
  std::ptrdiff_t first_;
  Stencil below_;
};

/// Calls `visit(point, mass)` with the part of each point's mass that lies in the interval.
template <class Visit>
void for_each_in(const Grid& grid, Interval interval, Visit visit) {
  const Cut low(grid, interval.low);
  const Cut high(grid, interval.high);
  const std::ptrdiff_t end = std::min(high.end(), std::ssize(grid.masses));
  for (std::ptrdiff_t point = std::max<std::ptrdiff_t>(low.first(), 0); point < end; ++point)
    visit(point, grid.masses[point] * (high.below(point) - low.below(point)));
}

}  // namespace

Stencil shares_at(double t) {
  Stencil shares{};
  for (int k = kStencil - 1; k >= 0; --k) {
    for (int point = 0; point < kStencil; ++point)
      shares[point] = shares[point] * t + kPolynomials[point][k];
  }
  return shares;
}

Stencil slopes_at(double t) {
  Stencil slopes{};
  for (int k = kStencil - 1; k > 0; --k) {
    for (int point = 0; point < kStencil; ++point)
      slopes[point] = slopes[point] * t + k * kPolynomials[point][k];
  }
  return slopes;
}

void Grid::cover(Interval interval) {
  if (empty()) origin = interval.low;
  const double before =
      std::max(0.0, kPointsBefore + 1 - std::floor((interval.low - origin) / step));
  masses.insert(masses.begin(), static_cast<std::size_t>(before), 0);
  origin -= before * step;
  const auto needed = static_cast<std::size_t>((interval.high - origin) / step) + kStencil;
  masses.resize(std::max(masses.size(), needed));
}

void Grid::place(double value, double mass) {
  const double where = (value - origin) / step;
  const auto cell = static_cast<std::size_t>(where);
  const Stencil shares = shares_at(where - static_cast<double>(cell));
  for (int point = 0; point < kStencil; ++point)
    masses[cell - kPointsBefore + point] += mass * shares[point];
}

Grid::Sums Grid::sums_over(Interval interval, double from) const {
  Sums sums;
  for_each_in(*this, interval, [&](std::ptrdiff_t index, double mass) {
    sums.mass += mass;
    sums.distance += mass * (from - point(index));
  });
  return sums;
}

void Grid::keep_only(const std::vector<Interval>& intervals) {
  std::vector<double> kept(masses.size());
  for (const Interval& interval : intervals)
    for_each_in(*this, interval, [&](std::ptrdiff_t index, double mass) { kept[index] += mass; });
  masses = std::move(kept);
}

// Each old point gives to the five new ones on either side of it, and to itself.
void Grid::halve_step() {
  const Stencil midway = shares_at(0.5);
  std::vector<double> finer(2 * (masses.size() + kStencil));
  for (std::size_t index = 0; index < masses.size(); ++index) {
    finer[2 * index + kStencil - 1] += masses[index] / 2;
    for (std::size_t point = 0; point < kStencil; ++point)
      finer[2 * (index + point)] += midway[point] * masses[index] / 2;
  }
  step /= 2;
  origin -= (kStencil - 1) * step;
  masses = std::move(finer);
}

void Grid::double_step() {
  const Stencil midway = shares_at(0.5);
  std::vector<double> coarser(masses.size() / 2 + kStencil);
  for (std::size_t index = 0; index < masses.size(); index += 2) {
    coarser[index / 2 + kPointsBefore] += masses[index];
    for (std::size_t point = 0; point < kStencil && index + 1 < masses.size(); ++point)
      coarser[index / 2 + point] += midway[point] * masses[index + 1];
  }
  step *= 2;
  origin -= kPointsBefore * step;
  masses = std::move(coarser);
}

void Grid::trim() {
  constexpr double kNegligible = 1e-15;
  const auto matters = [](double mass) { return std::abs(mass) > kNegligible; };
  masses.erase(std::find_if(masses.rbegin(), masses.rend(), matters).base(), masses.end());
  const auto first = std::ranges::find_if(masses, matters);
  origin = point(first - masses.begin());
  masses.erase(masses.begin(), first);
}

}  // namespace routesim::sim
