// Random choices that come out the same with every standard library.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include <boost/random/exponential_distribution.hpp>
#include <boost/random/taus88.hpp>

namespace routesim::routing {

/// SplitMix64's finaliser: well-spread bits from any number, for seeds and hash keys.
constexpr std::uint64_t scramble(std::uint64_t value) {
  value += 0x9E3779B97F4A7C15;
  value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9;
  value = (value ^ value >> 27) * 0x94D049BB133111EB;
  return value ^ value >> 31;
}

/// Cheap to make, so that every task can have its own.
class Random {
 public:
  explicit Random(std::uint64_t seed) {
    const std::vector<std::uint32_t> words = {high_bits(seed), high_bits(scramble(seed)),
                                              high_bits(scramble(scramble(seed)))};
    auto first = words.begin();
    engine_.seed(first, words.end());
  }

  /// From 0 to count − 1.
  template <class Integer>
  int below(Integer count) {
    return static_cast<int>(std::uint64_t{engine_()} * static_cast<std::uint64_t>(count) >> 32);
  }

  /// In [0, 1).
  double unit() { return engine_() * 0x1p-32; }
  bool chance(double probability) { return unit() < probability; }
  /// With mean 1.
  double exponential() { return boost::random::exponential_distribution<double>()(engine_); }

  std::uint64_t seed() {
    const std::uint64_t high = engine_();
    return high << 32 | engine_();
  }

  template <class Item>
  void shuffle(std::vector<Item>& items) {
    for (std::size_t left = items.size(); left > 1; --left)
      std::swap(items[left - 1], items[below(left)]);
  }

 private:
  /// The engine needs each word to be at least 16.
  static std::uint32_t high_bits(std::uint64_t seed) {
    return static_cast<std::uint32_t>(scramble(seed) >> 32) | 16U;
  }

  boost::random::taus88 engine_;
};

}  // namespace routesim::routing
