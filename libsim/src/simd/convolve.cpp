// Highway compiles this file once for each instruction set and picks the best at run time.
#include "sim/simd/convolve.hpp"

#include <algorithm>
#include <array>
#include <vector>

#define HWY_TARGET_INCLUDE "simd/convolve.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace routesim::sim::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// A strip of the sum stays in registers while `b` slides past it, between zeros. Each value takes
// its terms in the order of `a`, so the vector width changes nothing.
void convolve_into(std::span<const double> a, std::span<const double> b, std::span<double> sum) {
  constexpr hn::CappedTag<double, 8> kTag;
  constexpr std::size_t kWidth = hn::MaxLanes(kTag);
  constexpr std::size_t kVectors = 8;
  constexpr std::size_t kStrip = kVectors * kWidth;
  std::vector<double> padded(b.size() + 2 * kStrip);
  std::ranges::copy(b, padded.begin() + kStrip);
  for (std::size_t first = 0; first < sum.size(); first += kStrip) {
    std::array<hn::Vec<decltype(kTag)>, kVectors> strip;
    for (auto& values : strip) values = hn::Zero(kTag);
    const std::size_t end = std::min(a.size(), first + kStrip);
    for (std::size_t i = first < b.size() ? 0 : first - b.size() + 1; i < end; ++i) {
      const auto factor = hn::Set(kTag, a[i]);
      const double* const from = &padded[kStrip + first - i];
      HWY_UNROLL(8)
      for (std::size_t v = 0; v < kVectors; ++v)
        strip[v] = hn::MulAdd(factor, hn::LoadU(kTag, from + v * kWidth), strip[v]);
    }
    std::array<double, kStrip> values;
    for (std::size_t v = 0; v < kVectors; ++v) hn::StoreU(strip[v], kTag, &values[v * kWidth]);
    for (std::size_t k = 0; k < std::min(kStrip, sum.size() - first); ++k)
      sum[first + k] += values[k];
  }
}

}  // namespace routesim::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace routesim::sim {

HWY_EXPORT(convolve_into);
void convolve_into(std::span<const double> a, std::span<const double> b, std::span<double> sum) {
  HWY_DYNAMIC_DISPATCH(convolve_into)(a, b, sum);
}

}  // namespace routesim::sim
#endif
