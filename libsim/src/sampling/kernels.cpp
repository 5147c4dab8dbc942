// Highway compiles this file once for each instruction set and picks the best at run time.
#include "sim/sampling/kernels.hpp"

#include <bit>
#include <cmath>
#include <type_traits>

#define HWY_TARGET_INCLUDE "sampling/kernels.cpp"
#include <hwy/foreach_target.h>

#include "sim/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace routesim::sim::HWY_NAMESPACE {

/// One vector's worth of a stream's generators, held in registers.
class Xoshiro {
 public:
  HWY_INLINE Xoshiro(const Generators& generators, std::size_t lane) {
    for (std::size_t i = 0; i < 4; ++i) s_[i] = hn::Load(BitsTag(), &generators.words[i][lane]);
  }

  HWY_INLINE void save(Generators& generators, std::size_t lane) const {
    for (std::size_t i = 0; i < 4; ++i) hn::Store(s_[i], BitsTag(), &generators.words[i][lane]);
  }

  HWY_INLINE Bits next() {
    const Bits result = hn::Add(hn::RotateRight<25>(hn::Add(s_[0], s_[3])), s_[0]);
    const Bits odd = hn::Xor(s_[3], s_[1]);
    const Bits shifted = hn::ShiftLeft<9>(s_[1]);
    s_[1] = hn::Xor3(s_[1], s_[2], s_[0]);
    s_[2] = hn::Xor3(s_[2], s_[0], shifted);
    s_[0] = hn::Xor(s_[0], odd);
    s_[3] = hn::RotateRight<21>(odd);
    return result;
  }

 private:
  std::array<Bits, 4> s_;
};

/// The high halves of the 64-bit products.
HWY_INLINE Bits multiply_high(Bits a, std::uint32_t b) {
#if HWY_TARGET == HWY_SCALAR
  return all_bits(static_cast<std::uint32_t>(std::uint64_t{hn::GetLane(a)} * b >> 32));
#else
  const Bits even = hn::BitCast(BitsTag(), hn::ShiftRight<32>(hn::MulEven(a, all_bits(b))));
  const Bits odd = hn::BitCast(BitsTag(), hn::MulEven(hn::DupOdd(a), all_bits(b)));
  return hn::OddEven(odd, even);
#endif
}

void seed_generators(Generators& generators, const StreamKey& key, Use use) {
  for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
    const PhiloxWords first = counter_for(key, use, lane);
    std::array<Bits, 4> words = {hn::Iota(BitsTag(), first[0]), all_bits(first[1]),
                                 all_bits(first[2]), all_bits(first[3])};
    auto low_key = static_cast<std::uint32_t>(key.seed);
    auto high_key = static_cast<std::uint32_t>(key.seed >> 32);
    for (int round = 0; round < kPhiloxRounds; ++round) {
      words = {
          hn::Xor3(multiply_high(words[2], kPhiloxMultipliers[1]), words[1], all_bits(low_key)),
          hn::Mul(words[2], all_bits(kPhiloxMultipliers[1])),
          hn::Xor3(multiply_high(words[0], kPhiloxMultipliers[0]), words[3], all_bits(high_key)),
          hn::Mul(words[0], all_bits(kPhiloxMultipliers[0]))};
      low_key += kPhiloxKeySteps[0];
      high_key += kPhiloxKeySteps[1];
    }
    for (std::size_t i = 0; i < 4; ++i) hn::Store(words[i], BitsTag(), &generators.words[i][lane]);
  }
}

void draw_bits(Generators& generators, std::span<std::uint32_t> row) {
  for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
    Xoshiro xoshiro(generators, lane);
    for (std::size_t day = lane; day < row.size(); day += kLanes) {
      hn::StoreU(xoshiro.next(), BitsTag(), &row[day]);
    }
    xoshiro.save(generators, lane);
  }
}

/// Where random bits fall in a quantile table; quantile_table.hpp explains the encoding.
struct Place {
  HWY_INLINE explicit Place(Bits bits)
      : position(
            hn::MulAdd(hn::ConvertTo(FloatTag(), hn::BitCast(IndexTag(), hn::ShiftRight<1>(bits))),
                       all(kPositionStep), all(kPositionStep / 2))),
        raw(hn::BitCast(BitsTag(), position)),
        slot(hn::Xor(hn::ShiftRight<22>(raw),
                     hn::And(hn::Xor(hn::ShiftRight<22>(raw), bits), all_bits(1)))),
        mantissa(hn::BitCast(FloatTag(), hn::OrAnd(all_bits(std::bit_cast<std::uint32_t>(1.0F)),
                                                   raw, all_bits((1U << 23) - 1)))) {}

  [[nodiscard]] HWY_INLINE Bits slot_index() const { return hn::And(slot, all_bits(kSlots - 1)); }

  Floats position;
  Bits raw;
  Bits slot;  // in the low five bits
  Floats mantissa;
};

HWY_INLINE Floats gather(const float* table, Bits index) {
  return hn::GatherIndex(FloatTag(), table, hn::BitCast(IndexTag(), index));
}

/// A table's values for a vector of draws, scaled and shifted; `off_table` marks the lanes it has
/// none for.
struct Looked {
  Floats value;
  FloatMask off_table;
};

/// With 16 lanes, two registers hold a coefficient of every slot and one shuffle picks from them.
/// With 8 lanes they hold the half of the slots that 255 draws in 256 fall in.
class Polynomials {
 public:
  HWY_INLINE Polynomials(const QuantileTable& table, const Transform& transform)
      : table_(table), transform_(transform) {
    for (int i = 0; i < kCoefficients; ++i) {
      low_[i] = transformed(i, load(table.coefficients[i][kSlots - 2 * kWidth]));
      high_[i] = transformed(i, load(table.coefficients[i][kSlots - kWidth]));
    }
  }

  HWY_INLINE Looked operator()(Bits bits) const {
    const Place place(bits);
    const FloatMask off_table = hn::Lt(place.position, all(kLeastPosition));
    if (HWY_LIKELY(in_registers(place))) {
      return {horner(place, [&](int i) HWY_ATTR { return shuffle(i, place.slot); }), off_table};
    }
    const auto from_memory = [&](int i) HWY_ATTR {
      return transformed(i, gather(table_.coefficients[i].data(), place.slot_index()));
    };
    return {horner(place, from_memory), off_table};
  }

 private:
  /// Scale and shift go into the coefficients, which saves a step for every draw.
  [[nodiscard]] HWY_INLINE Floats transformed(int i, Floats coefficient) const {
    return hn::MulAdd(coefficient, all(transform_.scale), all(i == 0 ? transform_.shift : 0));
  }

  static HWY_INLINE bool in_registers(const Place& place) {
    if constexpr (kWidth != kOctaves / 2) return kWidth == kOctaves;
    return hn::AllFalse(FloatTag(), hn::Lt(place.position, all(kLeastPosition * (1 << kWidth))));
  }

  [[nodiscard]] HWY_INLINE Floats shuffle(int i, Bits slot) const {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    // Highway 1.0.3 has no shuffle over two registers.
    return Floats{_mm512_permutex2var_ps(low_[i].raw, slot.raw, high_[i].raw)};
#else
    const auto lanes = hn::IndicesFromVec(FloatTag(), hn::And(slot, all_bits(kWidth - 1)));
    return hn::IfThenElse(hn::RebindMask(FloatTag(), hn::TestBit(slot, all_bits(kWidth))),
                          hn::TableLookupLanes(high_[i], lanes),
                          hn::TableLookupLanes(low_[i], lanes));
#endif
  }

  template <class Coefficient>
  static HWY_INLINE Floats horner(const Place& place, Coefficient coefficient) {
    Floats sum = coefficient(kCoefficients - 1);
    HWY_UNROLL(8)
    for (int i = kCoefficients - 2; i >= 0; --i) {
      sum = hn::MulAdd(sum, place.mantissa, coefficient(i));
    }
    return sum;
  }

  const QuantileTable& table_;
  Transform transform_;
  std::array<Floats, kCoefficients> low_;
  std::array<Floats, kCoefficients> high_;
};

struct Cells {
  HWY_INLINE Looked operator()(Bits bits) const {
    const Place place(bits);
    const Bits cell =
        hn::OrAnd(hn::ShiftLeft<kCellBits>(place.slot_index()),
                  hn::ShiftRight<23 - kCellBits>(place.raw), all_bits((1U << kCellBits) - 1));
    const Floats value = hn::MulAdd(gather(table.slopes.data(), cell), place.mantissa,
                                    gather(table.intercepts.data(), cell));
    return {hn::MulAdd(value, all(transform.scale), all(transform.shift)),
            hn::Or(hn::Lt(place.position, all(kLeastPosition)), hn::IsNaN(value))};
  }

  const QuantileTable& table;
  Transform transform;
};

struct Values {
  HWY_INLINE Looked operator()(Bits bits) const {
    // The rank from the bottom: in the upper tail, the complement of the tail probability.
    const Bits flip = hn::Sub(all_bits(0), hn::And(bits, all_bits(1)));
    const Bits rank = hn::Xor(hn::ShiftRight<1>(bits), flip);
    const Floats value = gather(table.values.data(), multiply_high(rank, table.values.size()));
    return {hn::MulAdd(value, all(transform.scale), all(transform.shift)),
            hn::FirstN(FloatTag(), 0)};
  }

  const QuantileTable& table;
  Transform transform;
};

/// The loop makes no call, so the generators and the table stay in registers; the row is the only
/// memory it touches. Narrow vectors take the row in several passes, one for each group of lanes.
template <Write kWrite, bool kIsCapped, class Lookup>
HWY_INLINE std::size_t draw_row(const Lookup& lookup, float cap, Generators& generators,
                                std::span<float> row, OffTable& off_table) {
  std::size_t count = 0;
  for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
    Xoshiro xoshiro(generators, lane);
    for (std::size_t day = lane; day < row.size(); day += kLanes) {
      const Bits bits = xoshiro.next();
      const Looked looked = lookup(bits);
      Floats value = kIsCapped ? hn::Min(looked.value, all(cap)) : looked.value;
      if (HWY_UNLIKELY(!hn::AllFalse(FloatTag(), looked.off_table))) {
        value = hn::IfThenZeroElse(looked.off_table, value);
        std::array<std::uint32_t, kWidth> lane_bits;
        std::array<std::uint32_t, kWidth> missing;
        hn::StoreU(bits, BitsTag(), lane_bits.data());
        hn::StoreU(hn::BitCast(BitsTag(), hn::VecFromMask(FloatTag(), looked.off_table)), BitsTag(),
                   missing.data());
        for (std::size_t i = 0; i < kWidth; ++i) {
          if (missing[i] != 0)
            off_table[count++] = {static_cast<std::uint32_t>(day + i), lane_bits[i]};
        }
      }
      if constexpr (kWrite == Write::kAdd) value = hn::Add(value, load(row[day]));
      store(value, row[day]);
    }
    xoshiro.save(generators, lane);
  }
  return count;
}

std::size_t draw_from_table(const QuantileTable& table, const Transform& transform,
                            Generators& generators, std::span<float> row, Write write,
                            OffTable& off_table) {
  const auto draw_with = [&](const auto lookup, auto is_capped) HWY_ATTR {
    return write == Write::kAdd
               ? draw_row<Write::kAdd, is_capped>(lookup, transform.cap, generators, row, off_table)
               : draw_row<Write::kOverwrite, is_capped>(lookup, transform.cap, generators, row,
                                                        off_table);
  };
  if (table.kind == QuantileTable::Kind::kCells)
    return draw_with(Cells{table, transform}, std::true_type());
  if (table.kind == QuantileTable::Kind::kValues)
    return draw_with(Values{table, transform}, std::true_type());
  return std::isinf(transform.cap) ? draw_with(Polynomials(table, transform), std::false_type())
                                   : draw_with(Polynomials(table, transform), std::true_type());
}

void take_where_chosen(std::span<const std::uint32_t> choices, std::uint32_t threshold,
                       std::span<const float> offered, std::span<float> row) {
  for (std::size_t day = 0; day < row.size(); day += kWidth) {
    const auto passed_over = hn::Lt(hn::LoadU(BitsTag(), &choices[day]), all_bits(threshold));
    store(
        hn::IfThenElse(hn::RebindMask(FloatTag(), passed_over), load(row[day]), load(offered[day])),
        row[day]);
  }
}

std::int64_t target_in_use() { return HWY_TARGET; }

}  // namespace routesim::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace routesim::sim {

HWY_EXPORT(seed_generators);
void seed_generators(Generators& generators, const StreamKey& key, Use use) {
  HWY_DYNAMIC_DISPATCH(seed_generators)(generators, key, use);
}

HWY_EXPORT(draw_bits);
void draw_bits(Generators& generators, std::span<std::uint32_t> row) {
  HWY_DYNAMIC_DISPATCH(draw_bits)(generators, row);
}

HWY_EXPORT(draw_from_table);
std::size_t draw_from_table(const QuantileTable& table, const Transform& transform,
                            Generators& generators, std::span<float> row, Write write,
                            OffTable& off_table) {
  return HWY_DYNAMIC_DISPATCH(draw_from_table)(table, transform, generators, row, write, off_table);
}

HWY_EXPORT(take_where_chosen);
void take_where_chosen(std::span<const std::uint32_t> choices, std::uint32_t threshold,
                       std::span<const float> offered, std::span<float> row) {
  HWY_DYNAMIC_DISPATCH(take_where_chosen)(choices, threshold, offered, row);
}

HWY_EXPORT(target_in_use);
std::string vector_target() {
  const std::int64_t target = HWY_DYNAMIC_DISPATCH(target_in_use)();
  return target == HWY_AVX3 ? "AVX-512" : hwy::TargetName(target);
}

}  // namespace routesim::sim
#endif
