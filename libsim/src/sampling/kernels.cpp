// Highway compiles this file once for each instruction set and picks the best at run time.
#include "sim/sampling/kernels.hpp"

#include <bit>
#include <cmath>
#include <type_traits>

#define HWY_TARGET_INCLUDE "sampling/kernels.cpp"
#include <hwy/foreach_target.h>

#include "sampling/lookups-inl.hpp"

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

/// The bits of each day as they come.
struct PlainBits {
  HWY_INLINE Bits operator()(Bits bits, std::size_t /*day*/) const { return bits; }
};

/// Takes a uniform draw q, the chance of a higher value, to q / (q + odds × (1 − q)).
struct LeaningBits {
  struct Chances {
    Floats higher;
    Floats lower;
  };

  [[nodiscard]] HWY_INLINE Chances chances(Bits bits, std::size_t day) const {
    const Floats whole =
        hn::ConvertTo(FloatTag(), hn::BitCast(IndexTag(), hn::ShiftRight<1>(bits)));
    const Floats higher = hn::MulAdd(whole, all(0x1p-31F), all(0x1p-32F));
    const Floats lower = hn::Mul(hn::Sub(all(1), higher), load(odds[day % kLanes]));
    const Floats per_total = hn::Div(all(1), hn::Add(higher, lower));
    store(hn::Mul(higher, per_total), ranks[day]);
    return {hn::Mul(higher, per_total), hn::Mul(lower, per_total)};
  }

  /// 2³¹ times a chance under 1.
  static HWY_INLINE Bits scaled(Floats chance) {
    const Floats whole = hn::Min(hn::Mul(chance, all(0x1p31F)), all(0x1.fffffep30F));
    return hn::BitCast(BitsTag(), hn::ConvertTo(IndexTag(), whole));
  }

  /// In the encoding of a quantile table.
  HWY_INLINE Bits operator()(Bits bits, std::size_t day) const {
    const auto [higher, lower] = chances(bits, day);
    const Floats tail = hn::Min(higher, lower);
    const Bits is_upper =
        hn::BitCast(BitsTag(), hn::VecFromMask(FloatTag(), hn::Lt(higher, lower)));
    return hn::OrAnd(hn::ShiftLeft<1>(scaled(hn::Add(tail, tail))), is_upper, all_bits(1));
  }

  const float* odds;
  float* ranks;
};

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

// Each number waits for the one before it, so narrow vectors run two generators side by side.
void draw_bits(Generators& generators, std::span<std::uint32_t> row) {
  constexpr bool kInPairs = kWidth < kLanes;
  for (std::size_t lane = 0; lane < kLanes; lane += (kInPairs ? 2 : 1) * kWidth) {
    Xoshiro first(generators, lane);
    Xoshiro second(generators, kInPairs ? lane + kWidth : lane);
    for (std::size_t day = lane; day < row.size(); day += kLanes) {
      hn::StoreU(first.next(), BitsTag(), &row[day]);
      if constexpr (kInPairs) hn::StoreU(second.next(), BitsTag(), &row[day + kWidth]);
    }
    first.save(generators, lane);
    if constexpr (kInPairs) second.save(generators, lane + kWidth);
  }
}

/// One bit for each lane.
HWY_INLINE std::uint32_t bits_of(FloatMask mask) {
  std::array<std::uint8_t, 8> bytes{};
  hn::StoreMaskBits(FloatTag(), mask, bytes.data());
  return kWidth > 8 ? bytes[0] | std::uint32_t{bytes[1]} << 8 : bytes[0];
}

/// Puts one vector's values in the row, and lists those that the table does not have.
template <Write kWrite, bool kIsCapped>
HWY_INLINE void put(const Looked& looked, Bits bits, float cap, std::span<float> row,
                    std::size_t day, OffTable& off_table, std::size_t& count) {
  Floats value = kIsCapped ? hn::Min(looked.value, all(cap)) : looked.value;
  if (HWY_UNLIKELY(!hn::AllFalse(FloatTag(), looked.off_table))) {
    value = hn::IfThenZeroElse(looked.off_table, value);
    std::array<std::uint32_t, kWidth> lane_bits;
    hn::StoreU(bits, BitsTag(), lane_bits.data());
    for (std::uint32_t lanes = bits_of(looked.off_table); lanes != 0; lanes &= lanes - 1) {
      const int lane = std::countr_zero(lanes);
      off_table[count++] = {static_cast<std::uint32_t>(day + lane), lane_bits[lane]};
    }
  }
  if constexpr (kWrite == Write::kAdd) value = hn::Add(value, load(row[day]));
  store(value, row[day]);
}

/// The loop makes no call, so the generators and the table stay in registers; the row is the only
/// memory it touches. Narrow vectors take the row in several passes, one for each group of lanes.
template <Write kWrite, bool kIsCapped, class Lookup, class Recode = PlainBits>
HWY_INLINE std::size_t draw_row(const Lookup& lookup, float cap, Generators& generators,
                                std::span<float> row, OffTable& off_table, Recode recode = {}) {
  std::size_t count = 0;
  for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
    Xoshiro xoshiro(generators, lane);
    for (std::size_t day = lane; day < row.size(); day += kLanes) {
      const Bits bits = recode(xoshiro.next(), day);
      put<kWrite, kIsCapped>(lookup(bits), bits, cap, row, day, off_table, count);
    }
    xoshiro.save(generators, lane);
  }
  return count;
}

#if HWY_TARGET == HWY_AVX2
constexpr std::size_t kGroup = BytePlanes::kVectors * kWidth;

bool suits_planes(const QuantileTable& table, std::size_t days) {
  return table.kind == QuantileTable::Kind::kPolynomials && days % kGroup == 0;
}

/// Bits, common values and rare values each get a loop of their own, which leaves the registers to
/// one job at a time and the main loop without a branch.
template <Write kWrite, bool kIsCapped>
std::size_t look_up_by_planes(const QuantileTable& table, const Transform& transform,
                              std::span<const std::uint32_t> bits, std::span<float> row,
                              OffTable& off_table) {
  const BytePlanes planes(table, transform);
  const Floats cap = all(transform.cap);
  std::array<std::array<std::uint32_t, 2>, kBlockDays / kGroup + 1> rare;  // a first day, and lanes
  std::size_t groups = 0;
  for (std::uint32_t day = 0; day < row.size(); day += kGroup) {
    const auto place = [&](std::size_t i) HWY_ATTR {
      return Place(hn::LoadU(BitsTag(), &bits[day + i * kWidth]));
    };
    const auto [values, lanes] = planes({place(0), place(1), place(2), place(3)});
    HWY_UNROLL(4)
    for (std::size_t i = 0; i < BytePlanes::kVectors; ++i) {
      // A rare draw's value is 0, which no cap is below.
      const Floats value = kIsCapped ? hn::Min(values[i], cap) : values[i];
      float& first = row[day + i * kWidth];
      store(kWrite == Write::kAdd ? hn::Add(value, load(first)) : value, first);
    }
    rare[groups] = {day, lanes};
    groups += lanes != 0 ? 1 : 0;
  }

  std::size_t count = 0;
  for (auto [first, lanes] : std::span(rare).first(groups)) {
    for (; lanes != 0; lanes &= lanes - 1) {
      const std::uint32_t day = first + BytePlanes::day_of(std::countr_zero(lanes));
      if (const auto value = look_up(table, transform, bits[day])) {
        row[day] += *value;
      } else {
        off_table[count++] = {day, bits[day]};
      }
    }
  }
  return count;
}

template <Write kWrite>
std::size_t by_planes(const QuantileTable& table, const Transform& transform,
                      std::span<const std::uint32_t> bits, std::span<float> row,
                      OffTable& off_table) {
  return std::isinf(transform.cap)
             ? look_up_by_planes<kWrite, false>(table, transform, bits, row, off_table)
             : look_up_by_planes<kWrite, true>(table, transform, bits, row, off_table);
}

/// AVX2's gather takes longer than eight plain loads, so the values are fetched in a loop of those.
void draw_values(const Values& lookup, Generators& generators, std::span<float> row, Write write) {
  alignas(64) std::array<std::uint32_t, kBlockDays> indices;
  alignas(64) std::array<float, kBlockDays> fetched;
  HWY_NAMESPACE::draw_bits(generators, std::span(indices).first(row.size()));
  for (std::size_t day = 0; day < row.size(); day += kWidth)
    hn::Store(lookup.index_of(hn::Load(BitsTag(), &indices[day])), BitsTag(), &indices[day]);
  const float* values = lookup.table.values.data();
  HWY_UNROLL(8)
  for (std::size_t day = 0; day < row.size(); ++day) fetched[day] = values[indices[day]];
  const Values own = lookup;  // which no store to the row can change
  for (std::size_t day = 0; day < row.size(); day += kWidth) {
    const Floats value = hn::Min(own.scaled(load(fetched[day])), all(own.transform.cap));
    store(write == Write::kAdd ? hn::Add(value, load(row[day])) : value, row[day]);
  }
}
#endif

std::size_t look_up_bits(const QuantileTable& table, const Transform& transform,
                         std::span<const std::uint32_t> bits, std::span<float> row,
                         OffTable& off_table) {
#if HWY_TARGET == HWY_AVX2
  if (suits_planes(table, row.size()))
    return by_planes<Write::kOverwrite>(table, transform, bits, row, off_table);
#endif
  const auto look_up_with = [&](const auto lookup) HWY_ATTR {
    std::size_t count = 0;
    for (std::size_t day = 0; day < row.size(); day += kWidth) {
      const Bits own = hn::LoadU(BitsTag(), &bits[day]);
      put<Write::kOverwrite, true>(lookup(own), own, transform.cap, row, day, off_table, count);
    }
    return count;
  };
  if (table.kind == QuantileTable::Kind::kCells) return look_up_with(Cells{table, transform});
  if (table.kind == QuantileTable::Kind::kValues) return look_up_with(Values{table, transform});
  return look_up_with(Polynomials(table, transform));
}

std::size_t draw_from_table(const QuantileTable& table, const Transform& transform,
                            Generators& generators, std::span<float> row, Write write,
                            OffTable& off_table) {
#if HWY_TARGET == HWY_AVX2
  if (suits_planes(table, row.size())) {
    alignas(64) std::array<std::uint32_t, kBlockDays> bits;
    HWY_NAMESPACE::draw_bits(generators, std::span(bits).first(row.size()));
    return write == Write::kAdd
               ? by_planes<Write::kAdd>(table, transform, bits, row, off_table)
               : by_planes<Write::kOverwrite>(table, transform, bits, row, off_table);
  }
  if (table.kind == QuantileTable::Kind::kValues) {
    draw_values({table, transform}, generators, row, write);
    return 0;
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

std::size_t draw_leaning(const QuantileTable& table, const Transform& transform,
                         Generators& generators, std::span<float> row, const Leaning& leaning,
                         OffTable& off_table) {
  const auto draw_with = [&](const auto lookup) HWY_ATTR {
    return draw_row<Write::kOverwrite, true>(
        lookup, transform.cap, generators, row, off_table,
        LeaningBits{leaning.odds.data(), leaning.ranks.data()});
  };
  if (table.kind == QuantileTable::Kind::kCells) return draw_with(Cells{table, transform});
  if (table.kind == QuantileTable::Kind::kValues) return draw_with(Values{table, transform});
  return draw_with(Polynomials(table, transform));
}

void draw_leaning_bits(Generators& generators, std::span<std::uint32_t> row,
                       const Leaning& leaning) {
  const LeaningBits lean{leaning.odds.data(), leaning.ranks.data()};
  HWY_NAMESPACE::draw_bits(generators, row);
  for (std::size_t day = 0; day < row.size(); day += kWidth) {
    const Floats lower = lean.chances(hn::LoadU(BitsTag(), &row[day]), day).lower;
    hn::StoreU(hn::ShiftLeft<1>(LeaningBits::scaled(lower)), BitsTag(), &row[day]);
  }
}

/// Adding 2³¹ lets signed numbers, which every processor can compare, stand for unsigned ones.
HWY_INLINE FloatMask is_passed_over(const std::uint32_t& first, Choice choice) {
  constexpr std::uint32_t kSign = 1U << 31;
  const Bits above_least = hn::Sub(hn::LoadU(BitsTag(), &first), all_bits(choice.least ^ kSign));
  return hn::RebindMask(
      FloatTag(), hn::Gt(hn::BitCast(IndexTag(), above_least),
                         hn::BitCast(IndexTag(), all_bits((choice.most - choice.least) ^ kSign))));
}

void take_where_chosen(std::span<const std::uint32_t> choices, Choice choice,
                       std::span<const float> offered, std::span<float> row) {
  for (std::size_t day = 0; day < row.size(); day += kWidth) {
    store(hn::IfThenElse(is_passed_over(choices[day], choice), load(row[day]), load(offered[day])),
          row[day]);
  }
}

// Whether a group of days has one more is as good as random, so the first few are written
// regardless, and only counted if they are there.
std::size_t list_chosen(std::span<const std::uint32_t> choices, Choice choice, ChosenDays& days) {
  constexpr std::size_t kWord = 64;
  constexpr std::uint64_t kLastBit = std::uint64_t{1} << (kWord - 1);  // spares a test for 0
  std::size_t count = 0;
  for (std::size_t first = 0; first < choices.size(); first += kWord) {
    const std::size_t size = std::min(kWord, choices.size() - first);
    std::uint64_t word = 0;
    HWY_UNROLL(16)
    for (std::size_t day = 0; day < kWord; day += kWidth) {
      if (day < size)
        word |= std::uint64_t{bits_of(is_passed_over(choices[first + day], choice))} << day;
    }
    word = ~word & ~std::uint64_t{0} >> (kWord - size);
    std::size_t next = count;
    count += hwy::PopCount(word);
    do {
      HWY_UNROLL(6)
      for (std::size_t i = 0; i < kListedAtOnce; ++i, word &= word - 1)
        days[next++] = static_cast<std::uint16_t>(first + std::countr_zero(word | kLastBit));
    } while (word != 0);
  }
  return count;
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

HWY_EXPORT(draw_leaning);
std::size_t draw_leaning(const QuantileTable& table, const Transform& transform,
                         Generators& generators, std::span<float> row, const Leaning& leaning,
                         OffTable& off_table) {
  return HWY_DYNAMIC_DISPATCH(draw_leaning)(table, transform, generators, row, leaning, off_table);
}

HWY_EXPORT(draw_leaning_bits);
void draw_leaning_bits(Generators& generators, std::span<std::uint32_t> row,
                       const Leaning& leaning) {
  HWY_DYNAMIC_DISPATCH(draw_leaning_bits)(generators, row, leaning);
}

HWY_EXPORT(look_up_bits);
std::size_t look_up_bits(const QuantileTable& table, const Transform& transform,
                         std::span<const std::uint32_t> bits, std::span<float> row,
                         OffTable& off_table) {
  return HWY_DYNAMIC_DISPATCH(look_up_bits)(table, transform, bits, row, off_table);
}

HWY_EXPORT(take_where_chosen);
void take_where_chosen(std::span<const std::uint32_t> choices, Choice choice,
                       std::span<const float> offered, std::span<float> row) {
  HWY_DYNAMIC_DISPATCH(take_where_chosen)(choices, choice, offered, row);
}

HWY_EXPORT(list_chosen);
std::size_t list_chosen(std::span<const std::uint32_t> choices, Choice choice, ChosenDays& days) {
  return HWY_DYNAMIC_DISPATCH(list_chosen)(choices, choice, days);
}

bool use_no_wider_vectors_than(std::string_view name) {
  if (name != "AVX2" && name != "SSE4") return false;
  // Highway gives the lower bits to the better targets.
  hwy::DisableTargets((name == "AVX2" ? HWY_AVX2 : HWY_SSE4) - 1);
  return true;
}

HWY_EXPORT(target_in_use);
std::string vector_target() {
  const std::int64_t target = HWY_DYNAMIC_DISPATCH(target_in_use)();
  return target == HWY_AVX3 ? "AVX-512" : hwy::TargetName(target);
}

}  // namespace routesim::sim
#endif
