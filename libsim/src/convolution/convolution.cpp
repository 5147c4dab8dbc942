// Each term is rounded to a grid that ends just past the limit, and the grids are convolved by FFT.
// Rounding changes a term's mean and variance by amounts that can be computed, and correcting for
// both makes a few hundred cells as good as tens of thousands.
#include "sim/convolution/convolution.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>
#include <map>
#include <numeric>
#include <vector>

#include <kissfft/kissfft.hh>

#include "convolution/point_masses.hpp"
#include "sim/convolution/roughness.hpp"
#include "sim/distributions/shape.hpp"

namespace routesim::sim {
namespace {

using Complex = std::complex<double>;

/// Probability that may be ignored at either end of a term.
constexpr double kNegligible = 1e-16;

/// Masses are damped by exp(−kDamping) across the grid, so that what the cyclic transform wraps
/// round from beyond twice its length comes back exp(−2 × kDamping) times smaller.
constexpr double kDamping = 8;

/// What all sums on a grid of one size share.
struct Transforms {
  explicit Transforms(std::size_t cells)
      : forward(cells, false), back(2 * cells, true), damping(cells) {
    for (std::size_t k = 0; k < cells; ++k)
      damping[k] = std::exp(-kDamping * static_cast<double>(k) / static_cast<double>(cells));
  }

  kissfft<double> forward;
  kissfft<double> back;
  std::vector<double> damping;
};

/// Sizes are powers of two, so few are ever kept.
const Transforms& transforms_for(std::size_t cells) {
  thread_local std::map<std::size_t, Transforms> known;
  return known.try_emplace(cells, cells).first->second;
}

/// Adds independent quantities given as masses on cells 0, 1, 2…; mass beyond the end is dropped.
class GridSum {
 public:
  explicit GridSum(std::size_t cells)
      : transforms_(transforms_for(cells)), product_(cells + 1, 1.0) {}

  void add(const std::vector<double>& masses, int copies) {
    const std::size_t cells = transforms_.damping.size();
    std::vector<double> damped(2 * cells);
    std::ranges::transform(masses, transforms_.damping, damped.begin(), std::multiplies());
    std::vector<Complex> spectrum(cells + 1);
    transforms_.forward.transform_real(damped.data(), spectrum.data());
    spectrum[cells] = spectrum[0].imag();  // the two real coefficients come packed in one
    spectrum[0] = spectrum[0].real();
    for (int copy = 0; copy < copies; ++copy) {
      std::ranges::transform(product_, spectrum, product_.begin(), std::multiplies());
    }
  }

  /// P(sum ≤ k) for every cell k.
  [[nodiscard]] std::vector<double> cumulative() const {
    const std::size_t cells = transforms_.damping.size();
    std::vector<Complex> spectrum = product_;
    for (std::size_t k = cells - 1; k > 0; --k) spectrum.push_back(std::conj(product_[k]));
    std::vector<Complex> masses(2 * cells);
    transforms_.back.transform(spectrum.data(), masses.data());
    std::vector<double> result(cells);
    double below = 0;
    for (std::size_t k = 0; k < cells; ++k) {
      result[k] = below +=
          masses[k].real() / transforms_.damping[k] / static_cast<double>(2 * cells);
    }
    return result;
  }

 private:
  const Transforms& transforms_;
  std::vector<Complex> product_;
};

/// A random term, the number of times it occurs, and the range in which it all but surely lies.
struct Term {
  Distribution distribution;
  int copies = 1;
  double least = 0;
  double most = 0;
  std::vector<PointMass> point_masses;
};

bool same(const Distribution& a, const Distribution& b) {
  return detail::form_of(a).scale == detail::form_of(b).scale &&
         detail::form_of(a).shift == detail::form_of(b).shift &&
         detail::form_of(a).cap == detail::form_of(b).cap &&
         detail::form_of(a).shape->identity() == detail::form_of(b).shape->identity();
}

std::vector<Term> distinct_random_terms(std::span<const Distribution> distributions) {
  std::vector<Term> terms;
  for (const Distribution& distribution : distributions) {
    if (distribution.is_fixed()) continue;
    const auto twin = std::ranges::find_if(
        terms, [&](const Term& term) { return same(term.distribution, distribution); });
    if (twin != terms.end()) {
      ++twin->copies;
      continue;
    }
    Term term{distribution, 1, kInfinity, 0, point_masses(distribution)};
    for (const auto& [weight, part] : components_of(distribution)) {
      term.least = std::min(term.least, part.quantile(kNegligible));
      term.most = std::max(term.most, part.upper_quantile(kNegligible));
    }
    terms.push_back(std::move(term));
  }
  return terms;
}

/// Of its continuous parts; infinite if it has none.
double narrowest_deviation(const Distribution& distribution) {
  double deviation = kInfinity;
  for (const auto& [weight, part] : components_of(distribution)) {
    if (!part.is_fixed() && part.family() != Family::kEmpirical)
      deviation = std::min(deviation, std::sqrt(part.variance()));
  }
  return deviation;
}

/// By a term's shape and its cap before scaling: a spectrum, and the scale that it was made for.
using Spectra = std::map<std::pair<std::string, double>, std::pair<PowerSpectrum, double>>;

const Spectra::mapped_type& spectrum_of(const Term& term, Spectra& spectra) {
  const detail::Form& form = detail::form_of(term.distribution);
  const std::pair key(form.shape->identity(), (form.cap - form.shift) / form.scale);
  if (!spectra.contains(key))
    spectra.try_emplace(key, PowerSpectrum(term.point_masses), form.scale);
  return spectra.at(key);
}

/// The cubic through the four values around `x`, and its first two derivatives there.
struct Cubic {
  Cubic(const std::vector<double>& values, double x) {
    const auto k = std::clamp<std::ptrdiff_t>(static_cast<std::ptrdiff_t>(std::floor(x)), 1,
                                              std::ssize(values) - 3);
    const double t = x - static_cast<double>(k);
    const double bend = values[k + 1] - 2 * values[k] + values[k - 1];
    const double twist = values[k + 2] - 2 * values[k + 1] + values[k] - bend;
    const double rise = values[k + 1] - values[k] - bend / 2 - twist / 6;
    value = values[k] + t * (rise + t * (bend / 2 + t * twist / 6));
    slope = rise + t * (bend + t * twist / 2);
    curvature = bend + t * twist;
  }

  double value;
  double slope;
  double curvature;
};

/// The terms on one grid, each counted from its least value. Lengths are in cells.
class Grid {
 public:
  /// `room` is what the limit leaves when every term is at its least.
  Grid(const std::vector<Term>& terms, double room) : terms_(terms) {
    double count = 0;
    double variance = 0;
    for (const Term& term : terms) {
      const Distribution& distribution = term.distribution;
      count += term.copies;
      // The quartiles show the width of the body, which a heavy tail's variance hides.
      const double body = distribution.quantile(0.75) - distribution.quantile(0.25);
      variance += term.copies * std::min(distribution.variance(), body * body);
    }
    const bool smooth = std::ranges::all_of(terms, is_smooth, &Term::distribution);
    const double wanted =
        std::max({smooth ? 256.0 : 4096.0, 16 * count, 24 * room / std::sqrt(variance)});
    cells_ = std::bit_ceil(static_cast<std::size_t>(std::min(wanted, std::max(0x1p15, 4 * count))));
    room_ = static_cast<double>(cells_) - count / 2 - 6;  // rounding moves a term by half a cell
    step_ = room / room_;
  }

  /// P(sum ≤ limit) and E[max(0, limit − sum)].
  std::pair<double, double> within_and_unused() {
    GridSum sum(cells_);
    for (const Term& term : terms_) sum.add(round_to_cells(term), term.copies);
    const std::vector<double> cumulative = sum.cumulative();
    std::vector<double> unused(cells_);
    std::exclusive_scan(cumulative.begin(), cumulative.end(), unused.begin(), 0.0);
    const double density = Cubic(cumulative, limit() - 0.5).slope;
    const double mean_unused =
        Cubic(unused, limit()).value + (1.0 / 12 - excess_variance_ / 2) * density;
    density_ = density_near_limit(cumulative);
    return {within(cumulative), mean_unused * step_};
  }

  /// The part of the probability above that comes from days on which every term is a point mass.
  [[nodiscard]] double within_by_point_masses() const {
    GridSum sum(cells_);
    for (const Term& term : terms_) {
      std::vector<double> masses(cells_);
      add_point_masses(term.point_masses, term.least, masses);
      sum.add(masses, term.copies);
    }
    return within(sum.cumulative());
  }

  /// What smoothing over listed values may have done to the result of `within_and_unused`.
  [[nodiscard]] double doubt(bool are_point_masses_counted_apart) const {
    // Sharing a value between two cells loses as much as five moments do at four times the step.
    const double step = 4 * step_;
    const auto is_list = [](const Term& term) { return term.point_masses.size() > 1; };
    const auto is_wide = [&](const Term& term) {
      return narrowest_deviation(term.distribution) > 4 * step;
    };
    const auto smooths_all = [&](const Term& term) {
      return term.point_masses.empty() && is_wide(term);
    };
    if (are_point_masses_counted_apart && std::ranges::all_of(terms_, is_wide)) return 0;
    if (std::ranges::none_of(terms_, is_list) || std::ranges::any_of(terms_, smooths_all)) return 0;
    Roughness roughness;
    roughness.gather(1);
    double blurred = are_point_masses_counted_apart ? 0 : 1;
    Spectra spectra;
    for (const bool lists : {true, false}) {
      for (const Term& term : terms_) {
        if (is_list(term) != lists) continue;
        const auto& [spectrum, scale] = spectrum_of(term, spectra);
        const double deviation = narrowest_deviation(term.distribution);
        for (int copy = 0; copy < term.copies; ++copy)
          roughness.add(spectrum, detail::form_of(term.distribution).scale / scale, deviation);
        if (lists) blurred *= std::pow(spectrum.mass, term.copies);
      }
      if (lists) roughness.blur(blurred, 1);
    }
    roughness.hold_at(step);
    return stated_doubt(roughness.error(density_));
  }

 private:
  /// Over enough cells that a gap between two sums is not taken for an empty tail.
  [[nodiscard]] double density_near_limit(const std::vector<double>& cumulative) const {
    const auto last = std::min(cells_ - 1, static_cast<std::size_t>(std::max(0.0, limit())) + 4);
    const std::size_t cells = std::min<std::size_t>(last, 32);
    return (cumulative[last] - cumulative[last - cells]) / (static_cast<double>(cells) * step_);
  }

  [[nodiscard]] double limit() const { return room_ + excess_mean_; }

  /// Reading the cumulative masses at the cells' edges undoes one rounding, of variance 1/12.
  [[nodiscard]] double within(const std::vector<double>& cumulative) const {
    const Cubic cubic(cumulative, limit() - 0.5);
    return cubic.value - (excess_variance_ - 1.0 / 12) / 2 * cubic.curvature;
  }

  /// Each is shared between the two cells around it, so that it keeps its mean.
  void add_point_masses(std::span<const PointMass> points, double least,
                        std::vector<double>& masses) const {
    for (const auto [value, mass] : points) {
      const double place = std::max(0.0, (value - least) / step_);
      if (place >= static_cast<double>(cells_ - 1)) break;
      const auto cell = static_cast<std::size_t>(place);
      masses[cell + 1] += mass * (place - std::floor(place));
      masses[cell] += mass * (1 - place + std::floor(place));
    }
  }

  /// Also notes how much the rounding adds to the sum's mean and variance.
  std::vector<double> round_to_cells(const Term& term) {
    std::vector<double> masses(cells_);
    double above = 1;
    double edge = 0;
    auto point = term.point_masses.begin();
    for (std::size_t k = 0; k + 1 < cells_ && above > kNegligible; ++k) {
      edge = static_cast<double>(k) + 0.5;
      const double end = term.least + edge * step_;
      masses[k] = above - term.distribution.survival(end);
      above -= masses[k];
      for (; point != term.point_masses.end() && point->value <= end; ++point)
        masses[k] -= point->mass;
    }
    add_point_masses({term.point_masses.begin(), point}, term.least, masses);
    double first = above * edge;
    double second = above * edge * edge;
    for (std::size_t k = 0; k < cells_; ++k) {
      first += masses[k] * static_cast<double>(k);
      second += masses[k] * static_cast<double>(k * k);
    }

    const CentralMoments truth = limited_moments(term.distribution, term.least + edge * step_);
    const double mean_error = first - (truth.mean - term.least) / step_;
    excess_mean_ += term.copies * mean_error;
    excess_variance_ += term.copies * (second - first * first - truth.variance / step_ / step_);
    return masses;
  }

  const std::vector<Term>& terms_;
  std::size_t cells_ = 0;
  double room_ = 0;
  double step_ = 0;
  double excess_mean_ = 0;
  double excess_variance_ = 0;
  double density_ = 0;
};

/// The chance, within the limit, of the days on which every term is a point mass.
std::optional<double> chance_by_point_masses(const std::vector<Term>& terms, double room) {
  std::vector<const Term*> listed;
  for (const Term& term : terms) {
    if (term.point_masses.empty()) return std::nullopt;
    listed.insert(listed.end(), term.copies, &term);
  }
  const auto from_its_least = [&](std::size_t i) {
    std::vector<PointMass> masses = listed[i]->point_masses;
    for (PointMass& point : masses) point.value = std::max(0.0, point.value - listed[i]->least);
    return masses;
  };
  return chance_of_sum_within(listed.size(), from_its_least, room);
}

}  // namespace

bool is_smooth(const Distribution& term) {
  const Family family = term.family();
  return family != Family::kEmpirical && family != Family::kUniform &&
         family != Family::kTriangular && family != Family::kMixture && family != Family::kCustom &&
         point_masses(term).empty();
}

Overrun overrun(std::span<const Distribution> terms, double limit) {
  if (std::isinf(limit)) return {};
  const double rounding = 1e-11 * std::abs(limit);
  const std::vector<Term> random = distinct_random_terms(terms);
  double mean = 0;
  double fixed = 0;
  for (const Distribution& term : terms) {
    mean += term.mean();
    if (term.is_fixed()) fixed += term.mean();
  }
  double least = fixed;
  double most = fixed;
  for (const Term& term : random) {
    least += term.copies * term.least;
    most += term.copies * term.most;
  }
  if (most <= limit + rounding) return {};
  if (least >= limit + rounding) return {1, mean - limit};
  if (random.size() == 1 && random.front().copies == 1) {
    const Distribution& only = random.front().distribution;
    return {only.survival(limit + rounding - fixed),
            std::max(0.0, only.mean() - limited_moments(only, limit - fixed).mean)};
  }

  const double room = limit + rounding - least;
  Grid grid(random, room);
  auto [within, unused] = grid.within_and_unused();
  const std::optional<double> listed = chance_by_point_masses(random, room);
  if (listed) within += *listed - grid.within_by_point_masses();
  return {std::clamp(1 - within, 0.0, 1.0), std::max(0.0, mean - limit - rounding + unused),
          grid.doubt(listed.has_value())};
}

}  // namespace routesim::sim
