#include "fitting/family_choice.hpp"

#include <cmath>
#include <span>
#include <stdexcept>

#include "fitting/cells.hpp"
#include "sim/distributions/shape.hpp"

namespace routesim::models {
namespace {

/// Of the times above 0.
struct Observed {
  explicit Observed(const GroupFit& group) : longest(group.times.back()) {
    const auto times = std::span(group.times).subspan(group.zeros);
    for (const double time : times) sums.add(time);
    const double deviation = std::sqrt(sums.scatter() / sums.count);
    for (const double time : times)
      skewness += std::pow((time - sums.mean()) / deviation, 3) / sums.count;
  }

  /// How far the family's skewness is from this, given this mean and CV and cut off at the longest
  /// time.
  [[nodiscard]] std::optional<double> gap_to(sim::Family family) const try {
    const sim::CentralMoments moments = sim::limited_moments(
        sim::Distribution::with_mean(family, sums.mean(), std::sqrt(sums.squared_cv())), longest);
    return std::abs(moments.third / std::pow(moments.variance, 1.5) - skewness);
  } catch (const std::invalid_argument&) {
    return std::nullopt;
  }

  double longest;
  TimeSums sums;
  double skewness = 0;
};

}  // namespace

bool keeps_mean_and_cv(const FamilyFit& fit, const GroupFit& group) {
  constexpr double kMeanTolerance = 0.02;
  constexpr double kCvTolerance = 0.1;
  const double noise = 1 / std::sqrt(static_cast<double>(group.times.size()));
  return std::abs(fit.distribution.mean() / group.mean - 1) <=
             std::max(kMeanTolerance, group.cv * noise) &&
         std::abs(fit.distribution.cv() / group.cv - 1) <= std::max(kCvTolerance, noise);
}

std::optional<std::size_t> choose_family(const GroupFit& group) {
  const Observed observed(group);
  const double tolerance =
      2 * std::sqrt((6 + 9 * observed.skewness * observed.skewness) / observed.sums.count);
  // In AIC: a likelihood that is a twentieth lower for each observation.
  const double far_worse = 10 + 0.1 * observed.sums.count;
  std::optional<std::size_t> chosen;
  std::pair<bool, double> least_fault;
  for (std::size_t i = 0; i < group.fits.size(); ++i) {
    const bool is_far = !keeps_mean_and_cv(group.fits[i], group);
    // The exponential's CV cannot be made the data's, or net of shared factors; gamma's can.
    if (group.fits[i].family == sim::Family::kExponential) continue;
    if (group.fits[i].aic > group.fits.front().aic + far_worse) break;
    const std::optional<double> gap = observed.gap_to(group.fits[i].family);
    if (!gap) continue;
    const std::pair fault(is_far, *gap > tolerance ? *gap : 0);
    if (chosen && fault >= least_fault) continue;
    chosen = i;
    least_fault = fault;
    if (!is_far && fault.second == 0) break;
  }
  return chosen;
}

}  // namespace routesim::models
