// From random bits to the values of a quantile table. Included once for each instruction set.
#if defined(ROUTESIM_LOOKUPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROUTESIM_LOOKUPS_INL
#undef ROUTESIM_LOOKUPS_INL
#else
#define ROUTESIM_LOOKUPS_INL
#endif

#include <algorithm>
#include <bit>
#include <optional>

#include "sim/sampling/kernels.hpp"
#include "sim/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace routesim::sim::HWY_NAMESPACE {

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

/// Scale and shift go into the coefficients, which saves a step for every draw.
HWY_INLINE Floats transformed(Floats coefficient, int power, const Transform& transform) {
  return hn::MulAdd(coefficient, all(transform.scale), all(power == 0 ? transform.shift : 0));
}

/// With 16 lanes, two registers hold a coefficient of every slot and one shuffle picks from them.
class Polynomials {
 public:
  HWY_INLINE Polynomials(const QuantileTable& table, const Transform& transform)
      : table_(table), transform_(transform) {
    for (int i = 0; i < kCoefficients; ++i) {
      low_[i] = transformed(load(table.coefficients[i][0]), i, transform);
      high_[i] = transformed(load(table.coefficients[i][kSlots - kWidth]), i, transform);
    }
  }

  HWY_INLINE Looked operator()(Bits bits) const {
    const Place place(bits);
    Floats sum = coefficient(kCoefficients - 1, place);
    HWY_UNROLL(8)
    for (int i = kCoefficients - 2; i >= 0; --i)
      sum = hn::MulAdd(sum, place.mantissa, coefficient(i, place));
    return {sum, hn::Lt(place.position, all(kLeastPosition))};
  }

 private:
  [[nodiscard]] HWY_INLINE Floats coefficient(int i, const Place& place) const {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    // Highway 1.0.3 has no shuffle over two registers.
    return Floats{_mm512_permutex2var_ps(low_[i].raw, place.slot.raw, high_[i].raw)};
#else
    return transformed(gather(table_.coefficients[i].data(), place.slot_index()), i, transform_);
#endif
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
  [[nodiscard]] HWY_INLINE Bits index_of(Bits bits) const {
    // The rank from the bottom: in the upper tail, the complement of the tail probability.
    const Bits flip = hn::Sub(all_bits(0), hn::And(bits, all_bits(1)));
    return multiply_high(hn::Xor(hn::ShiftRight<1>(bits), flip), table.values.size());
  }

  [[nodiscard]] HWY_INLINE Floats scaled(Floats value) const {
    return hn::MulAdd(value, all(transform.scale), all(transform.shift));
  }

  HWY_INLINE Looked operator()(Bits bits) const {
    return {scaled(gather(table.values.data(), index_of(bits))), hn::FirstN(FloatTag(), 0)};
  }

  const QuantileTable& table;
  Transform transform;
};

#if HWY_TARGET == HWY_AVX2
/// On AVX2 a shuffle of floats picks from only 8, and is slow. A shuffle of bytes picks from 16 for
/// 32 draws at once. So each coefficient of the 16 slots that 255 draws in 256 fall in is kept as
/// four planes of bytes, and put together again after the shuffle.
class BytePlanes {
 public:
  static constexpr std::size_t kVectors = 4;
  static constexpr float kLeastHeld = kLeastPosition * (1 << (kOctaves / 2));

  HWY_INLINE BytePlanes(const QuantileTable& table, const Transform& transform) {
    for (int power = 0; power < kCoefficients; ++power) {
      std::array<Bytes, 4> quarters;
      for (std::size_t i = 0; i < quarters.size(); ++i) {
        const Floats four =
            hn::LoadDup128(FloatTag(), &table.coefficients[power][kSlots / 2 + 4 * i]);
        quarters[i] = transposed(hn::BitCast(ByteTag(), transformed(four, power, transform)));
      }
      planes_[power] = interleaved<std::uint32_t, std::uint64_t>(quarters);
    }
  }

  struct Group {
    std::array<Floats, kVectors> values;  ///< 0 for a draw whose slot is not held
    std::uint32_t missing;                ///< a bit for each of those; see `day_of`
  };

  /// Each half of a register has four draws of each vector in turn.
  static constexpr std::uint32_t day_of(int bit) {
    return (bit & 12) * 2 + (bit & 16) / 4 + (bit & 3);
  }

  // The slots that are held count from kHeld. Any other thus becomes negative, for which a shuffle
  // of bytes gives 0.
  HWY_INLINE Group operator()(const std::array<Place, kVectors>& places) const {
    constexpr auto kHeld =
        static_cast<std::int16_t>(std::bit_cast<std::uint32_t>(kLeastHeld) >> 22);
    const auto words = [&](int first) HWY_ATTR {
      return _mm256_sub_epi16(
          _mm256_packs_epi32(places[first].slot.raw, places[first + 1].slot.raw),
          _mm256_set1_epi16(kHeld));
    };
    const Bytes slots{_mm256_packs_epi16(words(0), words(2))};
    std::array<Floats, kVectors> sums;
    HWY_UNROLL(8)
    for (int power = kCoefficients - 1; power >= 0; --power) {
      const auto pick = [&](int byte)
                            HWY_ATTR { return hn::TableLookupBytes(planes_[power][byte], slots); };
      const auto coefficients =
          interleaved<std::uint8_t, std::uint16_t>({pick(0), pick(1), pick(2), pick(3)});
      HWY_UNROLL(4)
      for (std::size_t i = 0; i < kVectors; ++i) {
        const Floats coefficient = hn::BitCast(FloatTag(), coefficients[i]);
        sums[i] = power == kCoefficients - 1 ? coefficient
                                             : hn::MulAdd(sums[i], places[i].mantissa, coefficient);
      }
    }
    return {sums, static_cast<std::uint32_t>(_mm256_movemask_epi8(slots.raw))};
  }

 private:
  using ByteTag = hn::Repartition<std::uint8_t, BitsTag>;
  using Bytes = hn::Vec<ByteTag>;

  /// Of each 16 bytes, taken as a square.
  static HWY_INLINE Bytes transposed(Bytes bytes) {
    alignas(16) static constexpr std::array<std::uint8_t, 16> kOrder = {0, 4, 8,  12, 1, 5, 9,  13,
                                                                        2, 6, 10, 14, 3, 7, 11, 15};
    return hn::TableLookupBytes(bytes, hn::LoadDup128(ByteTag(), kOrder.data()));
  }

  template <class Lane>
  static HWY_INLINE std::array<Bytes, 2> zipped(Bytes a, Bytes b) {
    const hn::Repartition<Lane, ByteTag> tag;
    return {
        hn::BitCast(ByteTag(), hn::InterleaveLower(tag, hn::BitCast(tag, a), hn::BitCast(tag, b))),
        hn::BitCast(ByteTag(), hn::InterleaveUpper(tag, hn::BitCast(tag, a), hn::BitCast(tag, b)))};
  }

  /// One lane of each input in turn. `Pair` is twice as wide as `Lane`.
  template <class Lane, class Pair>
  static HWY_INLINE std::array<Bytes, 4> interleaved(const std::array<Bytes, 4>& inputs) {
    const auto first = zipped<Lane>(inputs[0], inputs[1]);
    const auto second = zipped<Lane>(inputs[2], inputs[3]);
    const auto lower = zipped<Pair>(first[0], second[0]);
    const auto upper = zipped<Pair>(first[1], second[1]);
    return {lower[0], lower[1], upper[0], upper[1]};
  }

  std::array<std::array<Bytes, 4>, kCoefficients> planes_;
};

/// One draw, to the same bits as the vectors would give; nothing if it is off the table.
HWY_INLINE std::optional<float> look_up(const QuantileTable& table, const Transform& transform,
                                        std::uint32_t bits) {
  const Place place(all_bits(bits));
  if (hn::GetLane(place.position) < kLeastPosition) return std::nullopt;
  Floats sum = all(0);
  for (int power = kCoefficients - 1; power >= 0; --power) {
    const float coefficient = table.coefficients[power][hn::GetLane(place.slot_index())];
    sum = hn::MulAdd(sum, place.mantissa, transformed(all(coefficient), power, transform));
  }
  return std::min(hn::GetLane(sum), transform.cap);
}

#endif

}  // namespace routesim::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
