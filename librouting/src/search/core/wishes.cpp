#include "routing/search/core/wishes.hpp"

namespace routesim::routing {

// What is left is a longest increasing subsequence, found by patience sorting.
std::vector<std::size_t> out_of_order(std::span<const int> ranks) {
  if (std::ranges::is_sorted(ranks)) return {};
  std::vector<int> tops;
  std::vector<std::size_t> pile_of;
  for (const int rank : ranks) {
    const auto top = std::ranges::lower_bound(tops, rank);
    pile_of.push_back(top - tops.begin());
    (top == tops.end() ? tops.emplace_back() : *top) = rank;
  }
  std::vector<std::size_t> strays;
  std::size_t piles = tops.size();
  for (std::size_t i = ranks.size(); i-- > 0;) {
    if (pile_of[i] + 1 == piles) {
      --piles;
    } else {
      strays.push_back(i);
    }
  }
  return strays;
}

}  // namespace routesim::routing
