// Highway compiles this file once for each instruction set and picks the best at run time.
#include "sim/simd/rows.hpp"

#include <algorithm>
#include <bit>

#define HWY_TARGET_INCLUDE "simd/rows.cpp"
#include <hwy/foreach_target.h>

#include "sim/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace routesim::sim::HWY_NAMESPACE {

void scale_and_offset(Row row, float scale, float offset) {
  for (std::size_t day = 0; day < row.size(); day += kWidth) {
    store(hn::MulAdd(load(row[day]), all(scale), all(offset)), row[day]);
  }
}

void add_scaled(ConstRow source, float scale, Row row) {
  for (std::size_t day = 0; day < row.size(); day += kWidth) {
    store(hn::MulAdd(load(source[day]), all(scale), load(row[day])), row[day]);
  }
}

void multiply(ConstRow factors, Row row) {
  for (std::size_t day = 0; day < row.size(); day += kWidth) {
    store(hn::Mul(load(factors[day]), load(row[day])), row[day]);
  }
}

void add_products(ConstRow a, ConstRow b, float scale, Row row) {
  for (std::size_t day = 0; day < row.size(); day += kWidth) {
    store(hn::MulAdd(hn::Mul(load(a[day]), load(b[day])), all(scale), load(row[day])), row[day]);
  }
}

void multiply_by_line(ConstRow source, float slope, float intercept, Row row) {
  for (std::size_t day = 0; day < row.size(); day += kWidth) {
    const Floats factor = hn::MulAdd(load(source[day]), all(slope), all(intercept));
    store(hn::Mul(factor, load(row[day])), row[day]);
  }
}

void add_inverse_squares(ConstRow source, float scale, Row row) {
  for (std::size_t day = 0; day < row.size(); day += kWidth) {
    const Floats value = load(source[day]);
    store(hn::Add(hn::Div(all(scale), hn::Mul(value, value)), load(row[day])), row[day]);
  }
}

// The nearest whole number goes into the exponent, and a series takes what is left. Adding the
// large constant rounds to that number, and leaves it in the low bits.
void raise_two_to(Row row) {
  constexpr float kRounder = 0x1.8p23F;
  constexpr std::array kTerms = {1.32187e-3F, 9.6717e-3F,  5.550893e-2F,
                                 0.24022238F, 0.69314686F, 1.0F};
  for (std::size_t day = 0; day < row.size(); day += kWidth) {
    const Floats power = load(row[day]);
    const Floats rounded = hn::Add(power, all(kRounder));
    const Floats rest = hn::Sub(power, hn::Sub(rounded, all(kRounder)));
    Floats sum = all(kTerms[0]);
    HWY_UNROLL(8)
    for (std::size_t i = 1; i < kTerms.size(); ++i) sum = hn::MulAdd(sum, rest, all(kTerms[i]));
    const Bits exponent = hn::ShiftLeft<23>(hn::BitCast(BitsTag(), rounded));
    store(hn::BitCast(FloatTag(), hn::Add(hn::BitCast(BitsTag(), sum), exponent)), row[day]);
  }
}

void invert(Row row) {
  for (std::size_t day = 0; day < row.size(); day += kWidth)
    store(hn::Div(all(1), load(row[day])), row[day]);
}

/// Adds up kVectors vectors of every source at once, so that the additions overlap.
template <std::size_t kVectors>
HWY_INLINE std::size_t add_up_from(std::size_t day, const float* const* sources,
                                   std::span<const int> chosen, Row row) {
  for (; day + kVectors * kWidth <= row.size(); day += kVectors * kWidth) {
    std::array<Floats, kVectors> sums;
    HWY_UNROLL(16)
    for (std::size_t i = 0; i < kVectors; ++i) sums[i] = all(0);
    for (const int index : chosen) {
      const float* source = sources[index];
      HWY_UNROLL(16)
      for (std::size_t i = 0; i < kVectors; ++i) {
        sums[i] = hn::Add(sums[i], load(source[day + i * kWidth]));
      }
    }
    HWY_UNROLL(16)
    for (std::size_t i = 0; i < kVectors; ++i) store(sums[i], row[day + i * kWidth]);
  }
  return day;
}

void add_up(const float* const* sources, std::span<const int> chosen, Row row) {
  constexpr std::size_t kHalfTheRegisters = kWidth == 16 ? 16 : 8;
  add_up_from<1>(add_up_from<kHalfTheRegisters>(0, sources, chosen, row), sources, chosen, row);
}

void add_moments(ConstRow row, std::size_t days, float centre, LaneSum& sum, LaneSum& squares) {
  for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
    Floats first = load(sum.lanes[lane]);
    Floats second = load(squares.lanes[lane]);
    for_each_vector(lane, days, [&](std::size_t day, auto counted) HWY_ATTR {
      const Floats deviation = counted(hn::Sub(load(row[day]), all(centre)));
      first = hn::Add(first, deviation);
      second = hn::MulAdd(deviation, deviation, second);
    });
    store(first, sum.lanes[lane]);
    store(second, squares.lanes[lane]);
  }
}

void add_weighted_moments(ConstRow row, float centre, float floor, ConstRow weights, LaneSum& sum,
                          LaneSum& squares) {
  for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
    Floats first = load(sum.lanes[lane]);
    Floats second = load(squares.lanes[lane]);
    for (std::size_t day = lane; day < row.size(); day += kLanes) {
      const Floats term =
          hn::Mul(hn::Max(hn::Sub(load(row[day]), all(centre)), all(floor)), load(weights[day]));
      first = hn::Add(first, term);
      second = hn::MulAdd(term, term, second);
    }
    store(first, sum.lanes[lane]);
    store(second, squares.lanes[lane]);
  }
}

double weight_above(ConstRow row, float threshold, ConstRow weights) {
  LaneSum sum;
  for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
    Floats own = all(0);
    for (std::size_t day = lane; day < row.size(); day += kLanes) {
      const FloatMask is_above = hn::Gt(load(row[day]), all(threshold));
      own = hn::Add(own, hn::IfThenElseZero(is_above, load(weights[day])));
    }
    store(own, sum.lanes[lane]);
  }
  return sum.total();
}

void add_squared_differences(ConstRow a, ConstRow b, std::size_t days, LaneSum& squares) {
  for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
    Floats sum = load(squares.lanes[lane]);
    for_each_vector(lane, days, [&](std::size_t day, auto counted) HWY_ATTR {
      const Floats difference = counted(hn::Sub(load(a[day]), load(b[day])));
      sum = hn::MulAdd(difference, difference, sum);
    });
    store(sum, squares.lanes[lane]);
  }
}

void mark_positive(ConstRow row, std::size_t days, std::span<std::uint64_t> words) {
  std::ranges::fill(words, 0);
  for (std::size_t day = 0; day < days; day += kWidth) {
    std::array<std::uint8_t, 8> bytes{};
    hn::StoreMaskBits(FloatTag(), hn::Gt(load(row[day]), all(0)), bytes.data());
    words[day / 64] |= (bytes[0] | std::uint64_t{bytes[1]} << 8) << day % 64;
  }
  if (days % 64 != 0) words.back() &= (std::uint64_t{1} << days % 64) - 1;
}

void count_in_bins(ConstRow row, std::size_t days, const BinScale& scale, std::uint32_t* counts,
                   Extremes& extremes) {
  constexpr int kDropped = 23 - BinScale::kBinBits;
  constexpr auto kFirst = std::bit_cast<std::uint32_t>(1.0F);
  constexpr auto kLast = std::bit_cast<float>(kFirst + ((BinScale::kBins - 1U) << kDropped));
  alignas(64) std::array<std::uint32_t, kBlockDays> bins;
  Floats least = all(extremes.min);
  Floats most = all(extremes.max);
  for (std::size_t day = 0; day < days; day += kWidth) {
    Floats value = load(row[day]);
    if (day + kWidth > days) {
      value = hn::IfThenElse(hn::FirstN(FloatTag(), days - day), value, all(row[day]));
    }
    least = hn::Min(least, value);
    most = hn::Max(most, value);
    const Floats place = hn::MulAdd(value, all(scale.scale), all(scale.offset));
    const Bits raw = hn::BitCast(BitsTag(), hn::Min(hn::Max(place, all(1)), all(kLast)));
    hn::Store(hn::ShiftRight<kDropped>(hn::Sub(raw, all_bits(kFirst))), BitsTag(), &bins[day]);
  }
  extremes = {hn::GetLane(hn::MinOfLanes(FloatTag(), least)),
              hn::GetLane(hn::MaxOfLanes(FloatTag(), most))};
  HWY_UNROLL(8)
  for (std::size_t day = 0; day < days; ++day) ++counts[bins[day]];
}

}  // namespace routesim::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace routesim::sim {

HWY_EXPORT(scale_and_offset);
void scale_and_offset(Row row, float scale, float offset) {
  HWY_DYNAMIC_DISPATCH(scale_and_offset)(row, scale, offset);
}

HWY_EXPORT(add_scaled);
void add_scaled(ConstRow source, float scale, Row row) {
  HWY_DYNAMIC_DISPATCH(add_scaled)(source, scale, row);
}

HWY_EXPORT(multiply);
void multiply(ConstRow factors, Row row) { HWY_DYNAMIC_DISPATCH(multiply)(factors, row); }

HWY_EXPORT(add_products);
void add_products(ConstRow a, ConstRow b, float scale, Row row) {
  HWY_DYNAMIC_DISPATCH(add_products)(a, b, scale, row);
}

HWY_EXPORT(multiply_by_line);
void multiply_by_line(ConstRow source, float slope, float intercept, Row row) {
  HWY_DYNAMIC_DISPATCH(multiply_by_line)(source, slope, intercept, row);
}

HWY_EXPORT(add_inverse_squares);
void add_inverse_squares(ConstRow source, float scale, Row row) {
  HWY_DYNAMIC_DISPATCH(add_inverse_squares)(source, scale, row);
}

HWY_EXPORT(raise_two_to);
void raise_two_to(Row row) { HWY_DYNAMIC_DISPATCH(raise_two_to)(row); }

HWY_EXPORT(invert);
void invert(Row row) { HWY_DYNAMIC_DISPATCH(invert)(row); }

HWY_EXPORT(add_up);
void add_up(const float* const* sources, std::span<const int> chosen, Row row) {
  HWY_DYNAMIC_DISPATCH(add_up)(sources, chosen, row);
}

HWY_EXPORT(add_moments);
void add_moments(ConstRow row, std::size_t days, float centre, LaneSum& sum, LaneSum& squares) {
  HWY_DYNAMIC_DISPATCH(add_moments)(row, days, centre, sum, squares);
}

HWY_EXPORT(add_weighted_moments);
void add_weighted_moments(ConstRow row, float centre, float floor, ConstRow weights, LaneSum& sum,
                          LaneSum& squares) {
  HWY_DYNAMIC_DISPATCH(add_weighted_moments)(row, centre, floor, weights, sum, squares);
}

HWY_EXPORT(weight_above);
double weight_above(ConstRow row, float threshold, ConstRow weights) {
  return HWY_DYNAMIC_DISPATCH(weight_above)(row, threshold, weights);
}

HWY_EXPORT(add_squared_differences);
void add_squared_differences(ConstRow a, ConstRow b, std::size_t days, LaneSum& squares) {
  HWY_DYNAMIC_DISPATCH(add_squared_differences)(a, b, days, squares);
}

HWY_EXPORT(mark_positive);
void mark_positive(ConstRow row, std::size_t days, std::span<std::uint64_t> words) {
  HWY_DYNAMIC_DISPATCH(mark_positive)(row, days, words);
}

HWY_EXPORT(count_in_bins);
void count_in_bins(ConstRow row, std::size_t days, const BinScale& scale, std::uint32_t* counts,
                   Extremes& extremes) {
  HWY_DYNAMIC_DISPATCH(count_in_bins)(row, days, scale, counts, extremes);
}

}  // namespace routesim::sim
#endif
