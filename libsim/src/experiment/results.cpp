// The estimates of an experiment.
#include <algorithm>
#include <cmath>
#include <stdexcept>

#include <boost/math/distributions/binomial.hpp>
#include <fmt/format.h>

#include "routesim/sim/experiment.hpp"
#include "sim/statistics/intervals.hpp"

namespace routesim::sim {
namespace {

template <class Value>
Estimate mean_of_values(std::size_t count, Value value) {
  const double centre = value(0);
  Moments moments;
  for (std::size_t i = 0; i < count; ++i) {
    const double deviation = value(i) - centre;
    moments += {deviation, deviation * deviation};
  }
  return moments.estimate(centre, count);
}

}  // namespace

Estimate Results::mean(Output output) const {
  const std::span<const float> own = values(output);
  return mean_of_values(own.size(), [&](std::size_t i) -> double { return own[i]; });
}

Estimate Results::difference(Output one, Output other) const {
  const std::span<const float> first = values(one);
  const std::span<const float> second = values(other);
  return mean_of_values(first.size(), [&](std::size_t i) { return double{first[i]} - second[i]; });
}

Proportion Results::chance_above(Output output, double threshold) const {
  const std::span<const float> own = values(output);
  return proportion(std::ranges::count_if(own, [&](float value) { return value > threshold; }),
                    own.size());
}

// The number of values below the true quantile is binomial.
Estimate Results::quantile(Output output, double p) const {
  if (std::isnan(p) || p <= 0 || p >= 1)
    throw std::invalid_argument(fmt::format("p is {}; it must be between 0 and 1", p));
  std::vector<float> sorted(values(output).begin(), values(output).end());
  const auto count = static_cast<double>(sorted.size());
  const auto at_rank = [&](double rank) -> double {
    if (rank < 1 || rank > count)
      return std::copysign(std::numeric_limits<double>::infinity(), rank - 1);
    const auto place = sorted.begin() + static_cast<std::ptrdiff_t>(rank) - 1;
    std::ranges::nth_element(sorted, place);
    return *place;
  };
  const boost::math::binomial below(count, p);
  const double low = at_rank(boost::math::quantile(below, 0.025));
  const double high = at_rank(boost::math::quantile(below, 0.975) + 1);
  return {at_rank(std::ceil(p * count)), (high - low) / (2 * 1.96), low, high};
}

}  // namespace routesim::sim
