// Highway compiles this file once for each instruction set and picks the best at run time.
#include "sim/sampling/kernels.hpp"

#include <bit>
#include <cmath>
#include <optional>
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

  /// The values are of no use where a position is below kLeastHeld.
  HWY_INLINE std::array<Floats, kVectors> operator()(
      const std::array<Place, kVectors>& places) const {
    const auto low_bits = [&](int i) HWY_ATTR { return hn::And(places[i].slot, all_bits(15)); };
    const Bytes slots = transposed(hn::BitCast(
        ByteTag(), hn::Or(hn::Or(low_bits(0), hn::ShiftLeft<8>(low_bits(1))),
                          hn::Or(hn::ShiftLeft<16>(low_bits(2)), hn::ShiftLeft<24>(low_bits(3))))));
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
    return sums;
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

/// For a row of whole groups. Bits, common values and rare values each get a loop of their own,
/// which leaves the registers to one job at a time and the main loop without a branch.
template <Write kWrite>
std::size_t draw_by_planes(const QuantileTable& table, const Transform& transform,
                           Generators& generators, std::span<float> row, OffTable& off_table) {
  constexpr std::size_t kGroup = BytePlanes::kVectors * kWidth;
  const BytePlanes planes(table, transform);
  const Floats cap = all(transform.cap);
  alignas(64) std::array<std::uint32_t, kBlockDays> bits;
  HWY_NAMESPACE::draw_bits(generators, std::span(bits).first(row.size()));

  std::array<std::array<std::uint32_t, 2>, kBlockDays / kGroup + 1> rare;  // a first day, and lanes
  std::size_t groups = 0;
  for (std::uint32_t day = 0; day < row.size(); day += kGroup) {
    const auto place = [&](std::size_t i)
                           HWY_ATTR { return Place(hn::Load(BitsTag(), &bits[day + i * kWidth])); };
    const std::array places = {place(0), place(1), place(2), place(3)};
    const auto values = planes(places);
    std::array<std::uint8_t, 8> lanes{};
    HWY_UNROLL(4)
    for (std::size_t i = 0; i < BytePlanes::kVectors; ++i) {
      const FloatMask is_rare = hn::Lt(places[i].position, all(BytePlanes::kLeastHeld));
      const Floats value = hn::IfThenZeroElse(is_rare, hn::Min(values[i], cap));
      float& first = row[day + i * kWidth];
      store(kWrite == Write::kAdd ? hn::Add(value, load(first)) : value, first);
      hn::StoreMaskBits(FloatTag(), is_rare, &lanes[i]);
    }
    rare[groups] = {day, static_cast<std::uint32_t>(std::bit_cast<std::uint64_t>(lanes))};
    groups += rare[groups][1] != 0 ? 1 : 0;
  }

  std::size_t count = 0;
  for (auto [first, lanes] : std::span(rare).first(groups)) {
    for (; lanes != 0; lanes &= lanes - 1) {
      const std::uint32_t day = first + std::countr_zero(lanes);
      if (const auto value = look_up(table, transform, bits[day])) {
        row[day] += *value;
      } else {
        off_table[count++] = {day, bits[day]};
      }
    }
  }
  return count;
}
#endif

std::size_t draw_from_table(const QuantileTable& table, const Transform& transform,
                            Generators& generators, std::span<float> row, Write write,
                            OffTable& off_table) {
#if HWY_TARGET == HWY_AVX2
  if (table.kind == QuantileTable::Kind::kPolynomials &&
      row.size() % (BytePlanes::kVectors * kWidth) == 0) {
    return write == Write::kAdd
               ? draw_by_planes<Write::kAdd>(table, transform, generators, row, off_table)
               : draw_by_planes<Write::kOverwrite>(table, transform, generators, row, off_table);
  }
#endif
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
