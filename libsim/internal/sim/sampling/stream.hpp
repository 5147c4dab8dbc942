// Random streams named by what they are for, never by the worker that draws from them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "sim/simd/lanes.hpp"

namespace routesim::sim {

struct StreamKey {
  std::uint64_t seed = 0;
  std::uint16_t purpose = 0;  ///< runs for different purposes share no day
  std::uint16_t kind = 0;     ///< which sort of quantity is drawn
  std::uint32_t item = 0;     ///< whose it is
  std::uint32_t block = 0;
};

using PhiloxWords = std::array<std::uint32_t, 4>;

inline constexpr std::array<std::uint32_t, 2> kPhiloxMultipliers = {0xD2511F53, 0xCD9E8D57};
inline constexpr std::array<std::uint32_t, 2> kPhiloxKeySteps = {0x9E3779B9, 0xBB67AE85};
inline constexpr int kPhiloxRounds = 10;

/// Philox4x32-10 (Salmon et al. 2011): 128 random bits for any counter and key.
constexpr PhiloxWords philox(PhiloxWords counter, std::uint64_t key) {
  auto low_key = static_cast<std::uint32_t>(key);
  auto high_key = static_cast<std::uint32_t>(key >> 32);
  for (int round = 0; round < kPhiloxRounds; ++round) {
    const std::uint64_t first = std::uint64_t{kPhiloxMultipliers[0]} * counter[0];
    const std::uint64_t second = std::uint64_t{kPhiloxMultipliers[1]} * counter[2];
    counter = {static_cast<std::uint32_t>(second >> 32) ^ counter[1] ^ low_key,
               static_cast<std::uint32_t>(second),
               static_cast<std::uint32_t>(first >> 32) ^ counter[3] ^ high_key,
               static_cast<std::uint32_t>(first)};
    low_key += kPhiloxKeySteps[0];
    high_key += kPhiloxKeySteps[1];
  }
  return counter;
}

/// What a stream asks Philox for. Each use has its own range of counters, one for a lane or a day.
enum class Use : std::uint32_t { kValues = 0, kChoices = 1U << 16, kTailDigits = 2U << 16 };

constexpr PhiloxWords counter_for(const StreamKey& key, Use use, std::uint32_t index) {
  return {static_cast<std::uint32_t>(use) + index, key.block, key.item,
          std::uint32_t{key.purpose} << 16 | key.kind};
}

/// kLanes xoshiro128++ generators (Blackman and Vigna 2021), stored word by word.
struct alignas(64) Generators {
  std::array<std::array<std::uint32_t, kLanes>, 4> words;
};

/// The position reached in one block of one stream.
struct Stream {
  Generators values;
  Generators choices;  ///< picks a mixture's component
  StreamKey key;
  std::uint32_t day = 0;
};

}  // namespace routesim::sim
