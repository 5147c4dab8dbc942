// What every kernel over rows needs. Included once for each instruction set, hence the odd guard.
#if defined(ROUTESIM_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROUTESIM_LANES_INL
#undef ROUTESIM_LANES_INL
#else
#define ROUTESIM_LANES_INL
#endif

#include <hwy/highway.h>

#include "sim/simd/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace routesim::sim::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, kLanes>;
using BitsTag = hn::RebindToUnsigned<FloatTag>;
using IndexTag = hn::RebindToSigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;
using Bits = hn::Vec<BitsTag>;
using FloatMask = hn::Mask<FloatTag>;

/// The lanes in one of this processor's vectors.
inline constexpr std::size_t kWidth = hn::MaxLanes(FloatTag());

HWY_INLINE Floats all(float value) { return hn::Set(FloatTag(), value); }
HWY_INLINE Bits all_bits(std::uint32_t value) { return hn::Set(BitsTag(), value); }
HWY_INLINE Floats load(const float& first) { return hn::LoadU(FloatTag(), &first); }
HWY_INLINE void store(Floats values, float& first) { hn::StoreU(values, FloatTag(), &first); }

HWY_INLINE void add_to(Floats values, float& first) { store(hn::Add(load(first), values), first); }

HWY_INLINE Floats one_if(FloatMask holds) { return hn::IfThenElseZero(holds, all(1)); }

HWY_INLINE int total_of(Floats counts) {
  return static_cast<int>(hn::GetLane(hn::SumOfLanes(FloatTag(), counts)));
}

/// Calls `visit(day, counted)` for each vector of the group of lanes that starts at `lane`.
/// `counted` zeroes the lanes past the last day, and costs nothing before the final vector.
template <class Visit>
HWY_INLINE void for_each_vector(std::size_t lane, std::size_t days, Visit visit) {
  std::size_t day = lane;
  for (; day + kWidth <= days; day += kLanes) {
    visit(day, [](Floats values) HWY_ATTR { return values; });
  }
  if (day < days) {
    const FloatMask within = hn::FirstN(FloatTag(), days - day);
    visit(day, [&](Floats values) HWY_ATTR { return hn::IfThenElseZero(within, values); });
  }
}

}  // namespace routesim::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
