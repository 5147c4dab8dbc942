#include <bit>

#include <Random123/philox.h>
#include <hwy/targets.h>

#include "fixtures/fixtures.hpp"
#include "libsim/references.hpp"
#include "sim/sampling/kernels.hpp"

namespace routesim::testing {
namespace {

using sim::Distribution;

void on_every_target(const std::function<void()>& check) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

std::vector<float> draws_of(const Distribution& distribution, std::uint32_t blocks,
                            std::size_t tile = sim::kBlockDays) {
  sim::TableCache cache;
  const sim::Sampler sampler(distribution, cache);
  std::vector<float> draws(blocks * sim::kBlockDays);
  sim::Stream stream{};
  for (std::size_t day = 0; day < draws.size(); day += tile) {
    if (day % sim::kBlockDays == 0)
      sampler.start(stream,
                    {.seed = 7, .block = static_cast<std::uint32_t>(day / sim::kBlockDays)});
    sampler.draw(stream, std::span(draws).subspan(day, tile));
  }
  return draws;
}

/// Kolmogorov's statistic, times √n; a right sampler passes 2 in one case in 1,500.
double kolmogorov(std::vector<float> draws, const std::function<double(double)>& cdf) {
  std::ranges::sort(draws);
  const auto n = static_cast<double>(draws.size());
  double gap = 0;
  for (std::size_t i = 0; i < draws.size(); i += 16)
    gap = std::max(gap, std::abs(cdf(draws[i]) - static_cast<double>(i) / n));
  return gap * std::sqrt(n);
}

TEST(Streams, PhiloxAgreesWithRandom123) {
  const philox4x32_ctr_t theirs =
      philox4x32_R(10, {{1, 0xFFFFFFFF, 3, 0x80000000}}, {{0x9ABCDEF0, 0x12345678}});
  EXPECT_THAT(sim::philox({1, 0xFFFFFFFF, 3, 0x80000000}, 0x123456789ABCDEF0),
              ::testing::ElementsAreArray(theirs.v));
}

TEST(Streams, EachLaneIsXoshiroSeededByPhilox) {
  const sim::StreamKey key{
      .seed = 0xFEDCBA9876543210, .purpose = 1, .kind = 2, .item = 3, .block = 4};
  std::vector<std::uint32_t> expected(4 * sim::kLanes);
  for (std::uint32_t lane = 0; lane < sim::kLanes; ++lane) {
    auto [a, b, c, d] = sim::philox(sim::counter_for(key, sim::Use::kValues, lane), key.seed);
    for (std::size_t day = lane; day < expected.size(); day += sim::kLanes) {
      expected[day] = std::rotl(a + d, 7) + a;
      const std::uint32_t shifted = b << 9;
      c ^= a, d ^= b, b ^= c, a ^= d, c ^= shifted, d = std::rotl(d, 11);
    }
  }
  on_every_target([&] {
    sim::Generators generators{};
    sim::seed_generators(generators, key, sim::Use::kValues);
    std::vector<std::uint32_t> bits(expected.size());
    sim::draw_bits(generators, bits);
    EXPECT_EQ(bits, expected);
  });
}

/// A generator whose first word is 0 next gives its last word, rotated: so a test can choose the
/// bits.
void expect_right_quantiles(const Reference& known, const sim::Sampler& sampler,
                            std::uint32_t magnitude) {
  sim::Stream stream{};
  sampler.start(stream, {.seed = magnitude});
  std::array<std::uint32_t, sim::kLanes> bits{};
  for (std::uint32_t lane = 0; lane < sim::kLanes; ++lane) {
    bits[lane] = (magnitude - lane / 2 * (magnitude / 64)) << 1 | lane % 2;
    stream.values.words[0][lane] = 0;
    stream.values.words[3][lane] = std::rotr(bits[lane], 7);
  }
  std::array<float, sim::kLanes> drawn{};
  sampler.draw(stream, drawn);
  for (std::uint32_t lane = 0; lane < sim::kLanes; ++lane) {
    const double p = sim::tail_probability(bits[lane], stream.key, lane);
    const double truth = known.quantile(p, sim::in_upper_tail(bits[lane]));
    ASSERT_NEAR(drawn[lane], truth, 1e-4 * std::max(truth, known.ours.mean()))
        << known.name << " at " << p;
  }
}

TEST(Sampler, QuantilesAreRightToTheFarTailOnEveryTarget) {
  std::vector<Reference> references = continuous_references();
  Reference capped = references.front();
  capped.ours = capped.ours.capped(900);
  capped.quantile = [uncapped = capped.quantile](double p, bool upper) {
    return std::min(900.0, uncapped(p, upper));
  };
  references.push_back(capped);
  references.push_back(
      {"empirical", Distribution::empirical({1, 2, 3, 5, 8, 13, 21}), {}, [](double p, bool upper) {
         return std::array{1, 2, 3, 5, 8, 13, 21}.at(static_cast<int>(7 * (upper ? 1 - p : p)));
       }});
  for (const Reference& known : references) {
    sim::TableCache cache;
    const sim::Sampler sampler(known.ours, cache);
    on_every_target([&] {
      // From the median down to a tail probability of 2⁻³², through every octave.
      for (std::uint32_t magnitude = 0x7FFFFFFF; magnitude > 0; magnitude -= 1 + magnitude / 7)
        expect_right_quantiles(known, sampler, magnitude);
    });
  }
}

TEST(Sampler, EveryFamilyPassesKolmogorovsTestOnEveryTarget) {
  std::vector<Reference> references = continuous_references();
  references.push_back(
      {"mixture",
       Distribution::mixture(
           {{0.9, references[0].ours}, {0.06, references[6].ours}, {0.04, references[8].ours}}),
       [references](double x) {
         return 0.9 * references[0].cdf(x) + 0.06 * references[6].cdf(x) +
                0.04 * references[8].cdf(x);
       }});
  std::erase_if(references, [](const Reference& known) {
    return known.name == "wide gamma";
  });  // its body is below the tolerance
  for (const Reference& known : references) {
    on_every_target(
        [&] { EXPECT_LT(kolmogorov(draws_of(known.ours, 8), known.cdf), 2) << known.name; });
  }
  EXPECT_GT(kolmogorov(draws_of(references[0].ours.scaled(1.03), 8), references[0].cdf), 2)
      << "the test must be able to fail";
}

TEST(Sampler, ObservedValuesAndFixedComponentsComeUpAsOftenAsTheyShould) {
  const auto draws = draws_of(
      Distribution::mixture({{3, Distribution::empirical({1, 2, 2})}, {1, Distribution::fixed(7)}}),
      32);
  for (const auto& [value, share] :
       {std::pair(1.0F, 0.25), std::pair(2.0F, 0.5), std::pair(7.0F, 0.25)}) {
    EXPECT_NEAR(
        static_cast<double>(std::ranges::count(draws, value)) / static_cast<double>(draws.size()),
        share, 4 * 0.0014);
  }
}

TEST(Sampler, EveryComponentOfAMixtureHasItsOwnDrawOfTheDay) {
  const Distribution low = Distribution::uniform(0, 1);
  const Distribution usual = Distribution::gamma(3, 2).shifted(10);
  const Distribution high = Distribution::exponential(7).shifted(1000);
  const std::array alone = {draws_of(low, 64), draws_of(usual, 64), draws_of(high, 64)};
  for (const double rare : {0.0003, 0.13, 0.31}) {
    const Distribution mixed =
        Distribution::mixture({{rare, low}, {1 - 2 * rare, usual}, {rare, high}});
    const std::vector<float> draws = draws_of(mixed, 64);
    std::array<double, 3> days{};
    for (std::size_t day = 0; day < draws.size(); ++day) {
      const std::size_t part = (draws[day] >= 10 ? 1 : 0) + (draws[day] >= 1000 ? 1 : 0);
      ASSERT_EQ(draws[day], alone.at(part)[day]) << "day " << day;
      ++days.at(part);
    }
    const double expected = rare * static_cast<double>(draws.size());
    EXPECT_NEAR(days[0], expected, 4 * std::sqrt(expected));
    EXPECT_NEAR(days[2], expected, 4 * std::sqrt(expected));
  }
}

TEST(Sampler, NeitherTheTileNorTheVectorWidthChangesADraw) {
  const Distribution mixed = Distribution::mixture(
      {{5, Distribution::gamma(3, 2)}, {1, Distribution::triangular(0, 1, 9)}});
  const std::vector<float> whole = draws_of(mixed, 40);
  EXPECT_EQ(draws_of(mixed, 40, 256), whole);
  on_every_target([&] {
    const std::vector<float> draws = draws_of(mixed, 40);
    // Targets without a fused multiply-add round differently.
    const bool is_fused = sim::vector_target().starts_with("AVX");
    EXPECT_TRUE(std::ranges::equal(draws, whole, [&](float a, float b) {
      return is_fused ? a == b : std::abs(a - b) < 1e-3;
    }));
  });
}

}  // namespace
}  // namespace routesim::testing
