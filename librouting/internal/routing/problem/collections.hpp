// What a plan calls the stop at which an order's goods are fetched: "A17 from depot".
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "routesim/routing/plan.hpp"

namespace routesim::routing {

inline constexpr std::string_view kCollectionJoint = " from ";

inline std::string name_of(const Collection& collection, const std::vector<Stop>& stops) {
  return stops[collection.stop].id + std::string(kCollectionJoint) + stops[collection.from].id;
}

/// Without its place in a plan.
inline std::optional<Collection> collection_named(const Problem& problem, std::string_view id) {
  constexpr std::size_t kLongestId = 200;
  for (std::size_t at = id.find(kCollectionJoint); at < kLongestId;
       at = id.find(kCollectionJoint, at + 1)) {
    const auto stop = problem.find_stop(id.substr(0, at));
    const auto from = problem.find_stop(id.substr(at + kCollectionJoint.size()));
    if (stop && from && !problem.stops()[*stop].is_depot) return Collection{*stop, *from};
  }
  return std::nullopt;
}

}  // namespace routesim::routing
