#include "convolution/point_masses.hpp"

#include <algorithm>
#include <utility>

#include "convolution/lattice.hpp"

namespace routesim::sim {
namespace {

constexpr std::size_t kMostListedSums = 1 << 20;

/// Up to this many, listing the pairs is quicker than looking for a lattice.
constexpr std::size_t kFewListedSums = 2000;

std::vector<PointMass> sums_of_pairs(const std::vector<PointMass>& points,
                                     const std::vector<PointMass>& term, double limit) {
  std::vector<PointMass> pairs;
  for (const PointMass& point : points) {
    for (const auto [value, mass] : term) {
      if (point.value + value <= limit) pairs.push_back({point.value + value, point.mass * mass});
    }
  }
  std::ranges::stable_sort(pairs, {}, &PointMass::value);
  std::vector<PointMass> sums;
  for (const PointMass& pair : pairs) {
    if (sums.empty() || pair.value - sums.back().value > 1e-13 * limit)
      sums.push_back({pair.value, 0});
    sums.back().mass += pair.mass;
  }
  return sums;
}

/// The sums with the last term need no list: the higher its value, the fewer points still fit.
double chance_of_pair_within(const std::vector<PointMass>& points,
                             const std::vector<PointMass>& term, double limit) {
  double chance = 0;
  double fitting = 0;
  auto point = points.begin();
  for (std::size_t i = term.size(); i-- > 0;) {
    for (; point != points.end() && point->value + term[i].value <= limit; ++point)
      fitting += point->mass;
    chance += term[i].mass * fitting;
  }
  return chance;
}

}  // namespace

std::optional<double> chance_of_sum_within(
    std::size_t terms, const std::function<std::vector<PointMass>(std::size_t)>& term_at,
    double limit) {
  std::vector<PointMass> sums = {{0, 1}};
  for (std::size_t i = 0; i + 1 < terms; ++i) {
    const std::vector<PointMass> term = term_at(i);
    const std::size_t pairs = sums.size() * term.size();
    auto next = pairs > kFewListedSums ? sums_on_lattice(sums, term, 1) : std::nullopt;
    if (!next && pairs > kMostListedSums) return std::nullopt;
    sums = next ? std::move(*next) : sums_of_pairs(sums, term, limit);
    sums.erase(std::ranges::upper_bound(sums, limit, {}, &PointMass::value), sums.end());
  }
  return chance_of_pair_within(sums, term_at(terms - 1), limit);
}

}  // namespace routesim::sim
