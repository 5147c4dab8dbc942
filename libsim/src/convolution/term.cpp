#include "sim/convolution/term.hpp"

#include <algorithm>
#include <cmath>

#include "sim/distributions/special_functions.hpp"

namespace routesim::sim {
namespace {

/// A term's tails are followed this many normal deviations out, to a chance of 3e-14.
constexpr int kHalfDeviations = 15;

/// The points to a deviation: five where the density rises gently, more where it starts with a
/// jump.
double step_for(const Distribution& part) {
  constexpr double kMostPerDeviation = 20;
  constexpr double kLeastPerDeviation = 5;
  constexpr double kPerFlank = 3;
  const double body = (part.quantile(0.75) - part.quantile(0.25)) / 1.35;
  const double deviation = std::min(std::sqrt(part.variance()), body > 0 ? body : kInfinity);
  const double flank = std::min(part.quantile(0.02) - part.quantile(1e-7),
                                part.upper_quantile(1e-7) - part.upper_quantile(0.02));
  return std::clamp(flank / kPerFlank, deviation / kMostPerDeviation,
                    deviation / kLeastPerDeviation);
}

}  // namespace

StandardTerm::StandardTerm(Distribution distribution)
    : distribution_(std::move(distribution)), point_masses_(sim::point_masses(distribution_)) {
  add_parts(1, distribution_);
  for (const PointMass& point : point_masses_)
    range_ = {std::min(range_.low, point.value), std::max(range_.high, point.value)};
  if (!has_density()) step_ = std::sqrt(distribution_.variance()) / 32;
}

void StandardTerm::add_parts(double weight, const Distribution& distribution) {
  if (distribution.family() == Family::kMixture) {
    for (const auto& [share, component] : components_of(distribution))
      add_parts(weight * share, component);
    return;
  }
  if (distribution.is_fixed() || distribution.family() == Family::kEmpirical) return;
  const std::vector<PointMass> at_cap = sim::point_masses(distribution);
  Part part{weight, distribution, at_cap.empty() ? 0 : at_cap.back().mass};
  for (int z = -kHalfDeviations; z <= kHalfDeviations; ++z) {
    const double tail = normal_tail(std::abs(z) / 2.0);
    part.landmarks.push_back(z < 0 ? distribution.quantile(tail)
                                   : distribution.upper_quantile(tail));
  }
  range_ = {std::min(range_.low, part.landmarks.front()),
            std::max(range_.high, part.landmarks.back())};
  step_ = std::min(step_, step_for(distribution));
  narrowest_deviation_ = std::min(narrowest_deviation_, std::sqrt(distribution.variance()));
  parts_.push_back(std::move(part));
}

const PowerSpectrum& StandardTerm::spectrum() const {
  const std::scoped_lock lock(mutex_);
  if (!spectrum_) spectrum_.emplace(point_masses_);
  return *spectrum_;
}

double StandardTerm::density_above(double value) const {
  double mass = 0;
  for (const Part& part : parts_) {
    if (value < part.distribution.cap())
      mass += part.weight * (part.distribution.survival(value) - part.at_cap);
  }
  return mass;
}

// A point's mass is the mean of its share, which by parts is an integral over the survival
// function. Simpson's rule takes that cell by cell, and between landmarks where those are closer.
StandardTerm::Kernel StandardTerm::integrate(double step) const {
  const double cells = std::min(std::floor((range_.high - range_.low) / step) + 1, kMostPoints);
  std::vector<double> breaks = {cells};
  for (const Part& part : parts_) {
    const std::vector<double>& marks = part.landmarks;
    for (std::size_t i = 0; i < marks.size(); ++i) {
      if (marks[std::min(i + 1, marks.size() - 1)] - marks[i == 0 ? 0 : i - 1] < 2 * step)
        breaks.push_back((marks[i] - range_.low) / step);
    }
  }
  std::ranges::sort(breaks);

  Kernel kernel{
      {-kPointsBefore, 1, std::vector<double>(static_cast<std::size_t>(cells) + kStencil)}};
  const std::array whole_cell = {shares_at(0), slopes_at(0), slopes_at(0.5)};
  double above = density_above(range_.low);
  auto next_break = breaks.begin();
  for (double from = 0; from < cells;) {
    while (*next_break <= from) ++next_break;
    const double cell = std::floor(from);
    const double to = std::min(cell + 1, *next_break);
    const double middle = (from + to) / 2;
    const auto [shares, first_slopes, middle_slopes] =
        to - from == 1
            ? whole_cell
            : std::array{shares_at(from - cell), slopes_at(from - cell), slopes_at(middle - cell)};
    const double left = density_above(range_.low + to * step);
    const double in_second_half = density_above(range_.low + middle * step) - left;
    for (int point = 0; point < kStencil; ++point) {
      kernel.grid.masses[static_cast<std::size_t>(cell) + point] +=
          (above - left) * (shares[point] + first_slopes[point] * (to - from) / 6) +
          in_second_half * middle_slopes[point] * (to - from) * 4 / 6;
    }
    above = left;
    from = to;
  }
  if (cells == kMostPoints) kernel.beyond = above;
  return kernel;
}

StandardTerm::Kernel StandardTerm::with_point_masses(Kernel kernel, double step) const {
  for (const auto [value, mass] : point_masses_) {
    const double place = (value - range_.low) / step;
    if (place >= kMostPoints) {
      kernel.beyond += mass;
      continue;
    }
    std::vector<double>& masses = kernel.grid.masses;
    masses.resize(std::max(masses.size(), static_cast<std::size_t>(place) + kStencil + 1));
    kernel.grid.place(place, mass);
  }
  return kernel;
}

std::shared_ptr<const StandardTerm::Kernel> StandardTerm::kernel(double step,
                                                                 Holding holding) const {
  constexpr std::size_t kMostKept = 1 << 20;
  {
    const std::scoped_lock lock(mutex_);
    if (const auto known = kernels_.find({step, holding}); known != kernels_.end())
      return known->second;
  }
  auto made = std::make_shared<const Kernel>(
      holding == Holding::kAll ? with_point_masses(*kernel(step, Holding::kDensity), step)
                               : integrate(step));
  const std::scoped_lock lock(mutex_);
  points_kept_ += made->grid.masses.size();
  if (points_kept_ > kMostKept) {
    kernels_.clear();
    points_kept_ = 0;
  }
  kernels_.emplace(std::pair(step, holding), made);
  return made;
}

std::shared_ptr<const StandardTerm> TermCache::term_for(const detail::Form& form) {
  constexpr std::size_t kMostKept = 20'000;
  const double cap = (form.cap - form.shift) / form.scale;
  std::pair key(form.shape->identity(), cap);
  const std::scoped_lock lock(mutex_);
  if (terms_.size() > kMostKept) terms_.clear();
  std::shared_ptr<const StandardTerm>& term = terms_[std::move(key)];
  if (!term)
    term = std::make_shared<const StandardTerm>(detail::with_form({form.shape, 1, 0, cap}));
  return term;
}

}  // namespace routesim::sim
