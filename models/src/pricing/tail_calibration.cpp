#include "models/pricing/tail_calibration.hpp"

#include <array>
#include <numeric>

#include "models/exact/probability.hpp"
#include "models/pricing/tail_table.hpp"
#include "sim/distributions/shape.hpp"

namespace routesim::models {
namespace {

using sim::Distribution;

constexpr int kSteps = TailCalibration::kSteps;

/// The chances that a total is −kSteps to kSteps steps from its mean. The ends take all beyond.
using Deviations = std::array<double, 2 * kSteps + 1>;

/// Stops that stand for all, evenly spread from the steadiest to the most variable.
std::vector<Distribution> sample_of(std::span<const Distribution> services) {
  constexpr std::size_t kMostSampled = 24;
  std::vector<const Distribution*> random;
  for (const Distribution& service : services) {
    if (!service.is_fixed()) random.push_back(&service);
  }
  std::ranges::stable_sort(random, {}, &Distribution::variance);
  const std::size_t count = std::min(kMostSampled, random.size());
  std::vector<Distribution> sample;
  sample.reserve(count);
  for (std::size_t i = 0; i < count; ++i)
    sample.push_back(*random[(2 * i + 1) * random.size() / (2 * count)]);
  return sample;
}

Deviations of_average_stop(const std::vector<Distribution>& sample, double step) {
  Deviations chances{};
  for (const Distribution& service : sample) {
    double before = 1;
    for (int i = -kSteps; i <= kSteps && before > 0; ++i) {
      const double beyond = i == kSteps ? 0 : service.survival(service.mean() + (i + 0.5) * step);
      chances[i + kSteps] += (before - beyond) / static_cast<double>(sample.size());
      before = beyond;
    }
  }
  return chances;
}

Deviations of_twice_as_many(const Deviations& chances) {
  Deviations sums{};
  for (int a = 0; a <= 2 * kSteps; ++a) {
    for (int b = 0; b <= 2 * kSteps && chances[a] > 0; ++b) {
      const bool is_beyond = std::max(a, b) == 2 * kSteps;
      sums[is_beyond ? 2 * kSteps : std::clamp(a + b - kSteps, 0, 2 * kSteps)] +=
          chances[a] * chances[b];
    }
  }
  return sums;
}

/// A route's total service time, in steps, when all its stops share a lognormal factor.
class Total {
 public:
  Total(const Deviations& chances, double mean, double factor_square) : moments_{.mean = mean} {
    std::partial_sum(chances.rbegin(), chances.rend(), at_least_.rbegin());
    for (int i = 0; i <= 2 * kSteps; ++i) centre_ += chances[i] * i;
    for (int i = 0; i <= 2 * kSteps; ++i) {
      const double deviation = i - centre_;
      moments_.variance += chances[i] * deviation * deviation;
      moments_.third += chances[i] * deviation * deviation * deviation;
    }
    moments_ = times_shared_factor(moments_, factor_square);

    const double sigma = std::sqrt(std::log(factor_square));
    const int halves = sigma > 0 ? 12 : 0;  // of a deviation, to either side
    for (int i = -halves; i <= halves; ++i) {
      const double z = i / 2.0;
      factors_.push_back({std::exp(sigma * (z - sigma / 2)), std::exp(-z * z / 2)});
      total_weight_ += factors_.back().weight;
    }
  }

  [[nodiscard]] double true_hazard(double slack) const {
    double late = 0;
    for (const auto [factor, weight] : factors_) {
      const double place = std::clamp(
          (moments_.mean + slack) / factor - moments_.mean + centre_ + 0.5, 0.0, 2 * kSteps - 1e-6);
      const auto cell = static_cast<int>(place);
      late += weight * std::lerp(at_least_[cell], at_least_[cell + 1], place - cell);
    }
    return hazard_of(Probability(late / total_weight_)).value;
  }

  [[nodiscard]] double guessed_hazard(double slack) const {
    const double deviation = std::sqrt(moments_.variance + 1e-12);
    const double skewness = std::clamp(moments_.third / std::pow(deviation, 3), 0.0, 1e6);
    return TailTable::instance()
        .at(static_cast<float>(slack / deviation), static_cast<float>(skewness))
        .hazard;
  }

 private:
  struct Factor {
    double value;
    double weight;
  };

  double centre_ = 0;  // the cell of the mean, which rounding moves a little
  Deviations at_least_{};
  sim::CentralMoments moments_;
  std::vector<Factor> factors_;
  double total_weight_ = 0;
};

}  // namespace

bool TailCalibration::is_needed_for(std::span<const Distribution> services) {
  return std::ranges::any_of(services, [](const Distribution& service) {
    return service.family() == sim::Family::kMixture || service.family() == sim::Family::kEmpirical;
  });
}

TailCalibration::TailCalibration(std::span<const Distribution> services, double longest,
                                 double factor_square) {
  constexpr double kNegligible = 1e-10;
  const std::vector<Distribution> sample = sample_of(services);
  const auto count = static_cast<double>(sample.size());
  double mean = 0;
  double variance = 1e-20;
  double worst = 0;
  for (const Distribution& service : sample) {
    mean += service.mean() / count;
    variance += sim::limited_moments(service, longest).variance / count;
    worst = std::max(worst, service.upper_quantile(1e-6) - service.mean());
  }
  // The slack at which not even the longest route has any risk left, or else all there can be.
  const double most_stops = std::min(longest / mean, std::ldexp(1, kRows - 1));
  const double reach =
      4 * worst +
      6 * std::sqrt(times_shared_factor({most_stops * mean, most_stops * variance}, factor_square)
                        .variance);
  const double step = std::clamp(reach, 1e-6 * longest, longest) / kSteps;
  per_step_ = 1 / step;
  per_variance_ = 1 / variance;

  Deviations chances = of_average_stop(sample, step);
  for (int row = 0; row < kRows; ++row, chances = of_twice_as_many(chances)) {
    const Total total(chances, std::ldexp(mean, row) / step, factor_square);
    for (int slack = 0; slack < kSteps; ++slack) {
      log_factors_.push_back(static_cast<float>(std::log(
          (total.true_hazard(slack) + kNegligible) / (total.guessed_hazard(slack) + kNegligible))));
    }
  }
}

}  // namespace routesim::models
