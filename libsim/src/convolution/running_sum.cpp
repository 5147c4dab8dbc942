#include "sim/convolution/running_sum.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "convolution/lattice.hpp"
#include "sim/simd/convolve.hpp"

namespace routesim::sim {
namespace {

/// Of a point mass of the sum with one of a term. Past this the lightest go into the grid,
/// unless the term lies on a lattice.
constexpr std::size_t kMostPairs = 20'000;
constexpr std::size_t kMostPairsWhenBlurring = 250;
constexpr std::size_t kMostValuesUnblurred = 8;

/// Points kept past the horizon, so that the grid can be read right up to it.
constexpr double kMargin = 3 * kStencil;

/// Adds to `sum` the convolution of `masses` with `kernel`; returns the mass that falls past its
/// end.
double add_convolution(const std::vector<double>& masses, const std::vector<double>& kernel,
                       double kernel_beyond, std::vector<double>& sum) {
  convolve_into(masses, kernel, sum);
  double past = 0;
  double tail = kernel_beyond;
  std::size_t taken = kernel.size();
  for (std::size_t index = 0; index < masses.size(); ++index) {
    while (taken > 0 && index + taken > sum.size()) tail += kernel[--taken];
    past += masses[index] * tail;
  }
  return past;
}

}  // namespace

void RunningSum::shift(double amount) {
  for (PointMass& point : points_) point.value += amount;
  for (Interval& interval : kept_) interval = {interval.low + amount, interval.high + amount};
  bounds_ = {bounds_.low + amount, bounds_.high + amount};
  grid_.origin += amount;
}

Interval RunningSum::range() const {
  Interval range = {kInfinity, -kInfinity};
  if (!points_.empty()) range = {points_.front().value, points_.back().value};
  if (grid_.empty() || kept_.empty()) return range;
  return {std::min(range.low, std::max(grid_.origin, kept_.front().low)),
          std::max(range.high, std::min(grid_.point(grid_.masses.size()), kept_.back().high))};
}

// A sum that is smooth already needs no finer grid for a narrow term.
double RunningSum::step_for(double wanted, Interval next_range) const {
  const bool is_smooth =
      points_.empty() && kept_.size() == 1 && std::isinf(kept_[0].low) && std::isinf(kept_[0].high);
  const double least = std::max((next_range.high - next_range.low) / (kMostPoints - 4 * kMargin),
                                1e-12 * std::abs(next_range.high));
  return std::max({std::exp2(std::round(std::log2(wanted) - 0.25)),
                   std::exp2(std::ceil(std::log2(least))), is_smooth ? grid_.step : 0});
}

// The cut is made on the finer of the two grids. When refining, what is plainly cut away goes
// first.
void RunningSum::prepare_grid(double step) {
  while (!grid_.empty() && !kept_.empty() && grid_.step > step) {
    const double margin = kMargin * grid_.step;
    grid_.keep_only({{kept_.front().low - margin, kept_.back().high + margin}});
    grid_.trim();
    grid_.halve_step();
  }
  if (!grid_.empty()) grid_.keep_only(kept_);
  grid_.trim();
  while (!grid_.empty() && grid_.step < step) grid_.double_step();
  grid_.step = step;
  bounds_ = grid_.empty() ? Interval{kInfinity, -kInfinity}
                          : Interval{std::max(bounds_.low, kept_.front().low),
                                     std::min(bounds_.high, kept_.back().high)};
  kept_ = {{-kInfinity, kInfinity}};
}

void RunningSum::thin_point_masses(std::size_t most) {
  if (points_.size() <= most) return;
  grid_.cover({points_.front().value, points_.back().value});
  bounds_ = {std::min(bounds_.low, points_.front().value),
             std::max(bounds_.high, points_.back().value)};
  std::ranges::stable_sort(points_, std::greater(), &PointMass::mass);
  const double heaviest = points_[most].mass;
  double blurred = 0;
  for (; points_.size() > most; points_.pop_back()) {
    grid_.place(points_.back().value, points_.back().mass);
    blurred += points_.back().mass;
  }
  roughness_.blur(blurred, heaviest);
  std::ranges::sort(points_, {}, &PointMass::value);
}

void RunningSum::add_point_masses(const std::vector<PointMass>& term, double scale,
                                  double horizon) {
  std::vector<PointMass> sums;
  for (const PointMass& point : points_) {
    for (const auto [value, mass] : term)
      sums.push_back({point.value + scale * value, point.mass * mass});
  }
  std::ranges::stable_sort(sums, {}, &PointMass::value);
  keep_point_masses(sums, horizon);
}

void RunningSum::keep_point_masses(const std::vector<PointMass>& sums, double horizon) {
  points_.clear();
  for (const auto [value, mass] : sums) {
    if (value > horizon) {
      beyond_ += mass;
    } else if (!points_.empty() && value - points_.back().value <= 1e-13 * std::abs(value)) {
      points_.back().mass += mass;
    } else if (mass > 1e-18) {
      points_.push_back({value, mass});
    }
  }
}

void RunningSum::add(const Distribution& term, double horizon) {
  const detail::Form& form = detail::form_of(term);
  if (term.variance() == 0) return shift(term.mean());
  shift(form.shift);
  const std::shared_ptr<const StandardTerm> standard = terms_->term_for(form);
  const Interval added = {form.scale * standard->range().low, form.scale * standard->range().high};
  while (!points_.empty() && points_.back().value + added.low > horizon) {
    beyond_ += points_.back().mass;
    points_.pop_back();
  }
  const Interval now = range();
  if (now.low + added.low > horizon) {
    beyond_ = discard_above(-kInfinity);
    return;
  }
  const std::size_t values = standard->point_masses().size();
  const bool may_blur = many_values_ == ManyValues::kBlur;
  const bool blurs = may_blur && !standard->has_density() && values > kMostValuesUnblurred;
  const double step = step_for(form.scale * standard->step() * (blurs ? 4 : 1),
                               {now.low + added.low, std::min(now.high + added.high, horizon)});
  if (const double edge = horizon - added.low + kMargin * step;
      edge < now.high && step < grid_.step)
    beyond_ = discard_above(edge);
  prepare_grid(step);
  const auto on_lattice = !may_blur && points_.size() * values > kMostPairs
                              ? sums_on_lattice(points_, standard->point_masses(), form.scale)
                              : std::nullopt;
  if (values > 0 && !on_lattice)
    thin_point_masses(blurs ? 0 : (may_blur ? kMostPairsWhenBlurring : kMostPairs) / values + 1);
  if (!may_blur) note_roughness(standard, form.scale);

  convolve(*standard, form.scale, horizon);
  if (standard->has_density() && !points_.empty()) {
    bounds_ = {std::min(bounds_.low, points_.front().value),
               std::max(bounds_.high, points_.back().value)};
  }
  bounds_ = {bounds_.low + added.low, bounds_.high + added.high};
  if (on_lattice) {
    keep_point_masses(*on_lattice, horizon);
  } else {
    add_point_masses(standard->point_masses(), form.scale, horizon);
  }
}

// Before the first list the points are few, and are counted as if they were one.
void RunningSum::note_roughness(const std::shared_ptr<const StandardTerm>& term, double scale) {
  if (!roughness_.has_begun()) {
    if (term->has_density() && term->point_masses().size() <= kMostValuesUnblurred) return;
    roughness_ = {};
    for (const PointMass& point : points_) roughness_.gather(point.mass);
  }
  if (term->has_density()) {
    roughness_.add(term->spectrum(), scale, scale * term->narrowest_deviation());
  } else {
    roughness_.add_list([term]() -> const PowerSpectrum& { return term->spectrum(); }, scale);
  }
  if (!grid_.empty() || term->has_density()) roughness_.hold_at(grid_.step);
}

// The grid meets the whole term, and the point masses meet its density.
void RunningSum::convolve(const StandardTerm& term, double scale, double horizon) {
  const double step = grid_.step / scale;
  const auto density = term.kernel(step, StandardTerm::Holding::kDensity);
  Grid points{.step = grid_.step};
  if (term.has_density() && !points_.empty()) {
    grid_.cover({points_.front().value, points_.back().value});
    points = {grid_.origin, grid_.step, std::vector<double>(grid_.masses.size())};
    Grid& receiver = term.point_masses().empty() ? grid_ : points;
    for (const auto [value, mass] : points_) receiver.place(value, mass);
  }
  if (grid_.empty()) return;

  Grid sum{grid_.origin + scale * term.range().low - kPointsBefore * grid_.step, grid_.step};
  const double reach = std::min((term.range().high - term.range().low) / step, kMostPoints);
  sum.masses.resize(static_cast<std::size_t>(
      std::clamp((horizon - sum.origin) / sum.step + kMargin, 0.0,
                 static_cast<double>(grid_.masses.size()) + reach + kStencil + 1)));
  if (term.point_masses().empty()) {
    beyond_ += add_convolution(grid_.masses, density->grid.masses, density->beyond, sum.masses);
  } else {
    const auto whole = term.kernel(step, StandardTerm::Holding::kAll);
    beyond_ += add_convolution(grid_.masses, whole->grid.masses, whole->beyond, sum.masses) +
               add_convolution(points.masses, density->grid.masses, density->beyond, sum.masses);
  }
  sum.trim();
  grid_ = std::move(sum);
}

Grid::Sums RunningSum::sums_over(Interval interval, double from) const {
  Grid::Sums total;
  for (const Interval& kept : kept_) {
    const double low = std::max(interval.low, kept.low);
    const double high = std::min(interval.high, kept.high);
    if (grid_.empty() || low >= std::min(high, bounds_.high) || high <= bounds_.low) continue;
    Interval part = {-kInfinity, kInfinity};
    if (low > bounds_.low) part.low = low;
    if (high < bounds_.high) part.high = high;
    const Grid::Sums sums = grid_.sums_over(part, from);
    total = {total.mass + sums.mass, total.distance + sums.distance};
  }
  return total;
}

void RunningSum::cut_away(Interval interval) {
  if (grid_.empty() || interval.low >= bounds_.high || interval.high <= bounds_.low) return;
  if (interval.low <= bounds_.low) interval.low = -kInfinity;
  if (interval.high >= bounds_.high) interval.high = kInfinity;
  std::vector<Interval> rest;
  for (const Interval& kept : kept_) {
    if (kept.low < interval.low) rest.push_back({kept.low, std::min(kept.high, interval.low)});
    if (kept.high > interval.high) rest.push_back({std::max(kept.low, interval.high), kept.high});
  }
  kept_ = std::move(rest);
}

double RunningSum::raise(double from, double to) {
  auto [mass, rise] = sums_over({from, to}, to);
  if (mass != 0) cut_away({from, to});
  const auto first = std::ranges::upper_bound(points_, from, {}, &PointMass::value);
  const auto last = std::ranges::upper_bound(points_, to, {}, &PointMass::value);
  for (const PointMass& point : std::span(first, std::max(first, last))) {
    mass += point.mass;
    rise += point.mass * (to - point.value);
  }
  roughness_.gather(mass);
  if (mass != 0) points_.insert(points_.erase(first, last), {to, mass});
  return rise;
}

double RunningSum::discard_above(double value) {
  const double chance = chance_above(value);
  if (roughness_.has_begun()) discarded_error_ += roughness_.error(density_near(value));
  if (chance != beyond_) cut_away({value, kInfinity});
  points_.erase(std::ranges::upper_bound(points_, value, {}, &PointMass::value), points_.end());
  beyond_ = 0;
  return chance;
}

double RunningSum::chance_above(double value) const {
  double chance = beyond_ + sums_over({value, kInfinity}, 0).mass;
  for (const PointMass& point : points_) chance += point.value > value ? point.mass : 0;
  return chance;
}

double RunningSum::heaviest_point_mass() const {
  return points_.empty() ? 0 : std::ranges::max(points_, {}, &PointMass::mass).mass;
}

double RunningSum::density_near(double value) const {
  const double reach = kStencil * grid_.step;
  if (grid_.empty() || std::isinf(value)) return 0;
  return std::abs(grid_.sums_over({value - reach, value + reach}, 0).mass) / (2 * reach);
}

double RunningSum::doubt() const {
  const double density = grid_.empty() ? 0 : std::ranges::max(grid_.masses) / grid_.step;
  return stated_doubt(discarded_error_ + roughness_.error(density));
}

double RunningSum::doubt(double value) const {
  return stated_doubt(discarded_error_ + roughness_.error(density_near(value)));
}

double RunningSum::mean_shortfall(double value) const {
  double shortfall = sums_over({-kInfinity, value}, value).distance;
  for (const PointMass& point : points_)
    shortfall += point.mass * std::max(0.0, value - point.value);
  return shortfall;
}

}  // namespace routesim::sim
