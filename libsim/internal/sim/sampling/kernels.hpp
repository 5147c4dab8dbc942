// The vector kernels behind Sampler. Every row's size is a multiple of kLanes.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "sim/sampling/quantile_table.hpp"
#include "sim/sampling/sampler.hpp"
#include "sim/sampling/stream.hpp"

namespace routesim::sim {

/// Takes a table's value x to min(cap, shift + scale × x).
struct Transform {
  float scale;
  float shift;
  float cap;
};

/// A draw that the table does not cover.
struct OffTableDraw {
  std::uint32_t day;
  std::uint32_t bits;
};
using OffTable = std::array<OffTableDraw, kBlockDays>;

/// Lane i starts from Philox's four words for `counter_for(key, use, i)`.
void seed_generators(Generators& generators, const StreamKey& key, Use use);

void draw_bits(Generators& generators, std::span<std::uint32_t> row);

/// Draws that the table does not cover count as 0 and are listed in `off_table`; returns how many.
std::size_t draw_from_table(const QuantileTable& table, const Transform& transform,
                            Generators& generators, std::span<float> row, Write write,
                            OffTable& off_table);

/// The same with a lean; it overwrites the row.
std::size_t draw_leaning(const QuantileTable& table, const Transform& transform,
                         Generators& generators, std::span<float> row, const Leaning& leaning,
                         OffTable& off_table);

/// Uniform bits with a lean towards the high ones.
void draw_leaning_bits(Generators& generators, std::span<std::uint32_t> row,
                       const Leaning& leaning);

/// As `draw_from_table`, for bits that are already drawn. It overwrites the row.
std::size_t look_up_bits(const QuantileTable& table, const Transform& transform,
                         std::span<const std::uint32_t> bits, std::span<float> row,
                         OffTable& off_table);

/// Copies from `offered` to `row` on the days that make this choice.
void take_where_chosen(std::span<const std::uint32_t> choices, Choice choice,
                       std::span<const float> offered, std::span<float> row);

inline constexpr std::size_t kListedAtOnce = 6;
using ChosenDays = std::array<std::uint16_t, kBlockDays + kListedAtOnce>;

/// Lists the days that make this choice, and returns how many there are.
std::size_t list_chosen(std::span<const std::uint32_t> choices, Choice choice, ChosenDays& days);

}  // namespace routesim::sim
