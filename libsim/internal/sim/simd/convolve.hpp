// Direct convolution, which for short rows beats a transform and keeps tiny tails precise.
#pragma once

#include <span>

namespace routesim::sim {

/// sum[k] += Σ a[i] × b[k − i], for as many k as `sum` has.
void convolve_into(std::span<const double> a, std::span<const double> b, std::span<double> sum);

}  // namespace routesim::sim
