#include "models/uncertainty/clock_moments.hpp"

#include <cmath>

namespace routesim::models {

double deviation_of(const routing::Course& course, const Spreads& spreads) {
  ClockMoments moments;
  moments.measure(course, spreads);
  return std::sqrt(moments.variance(0, moments.last_point()));
}

routing::MarginFinder margins_for_breaks(const Spreads& spreads) {
  return [&spreads](const routing::Course& course, std::span<routing::Margin> margins) {
    constexpr double kDeviations = 2.5;
    const auto margin = [&](const Exposure& sums) {
      return sums.delay + kDeviations * std::sqrt(std::max(0.0, spreads.variance(sums)));
    };
    thread_local ClockMoments moments;
    moments.measure(course, spreads);
    for (const routing::Step& step : course.steps) {
      Exposure sums = moments.between(0, static_cast<int>(course.index_of(step)) + 1);
      margins[step.leg_number].arriving = margin(sums);
      spreads.add_legs(sums, step.leg.time, -1);
      margins[step.leg_number].leaving = margin(sums);
    }
  };
}

}  // namespace routesim::models
