// Thinning a list of plans down to those near the front of the cost–risk trade-off.
#pragma once

#include <algorithm>
#include <vector>

namespace routesim::models {

/// Sorts by cost, then drops each item for which `depth` of those kept before it are as safe.
template <class Item, class Cost, class AsSafe>
void keep_skyband(std::vector<Item>& items, std::size_t depth, Cost cost, AsSafe is_as_safe) {
  std::ranges::stable_sort(items, {}, cost);
  std::vector<Item> kept;
  for (Item& item : items) {
    const auto beats_it = [&](const Item& other) { return is_as_safe(other, item); };
    if (static_cast<std::size_t>(std::ranges::count_if(kept, beats_it)) < depth)
      kept.push_back(std::move(item));
  }
  items = std::move(kept);
}

}  // namespace routesim::models
