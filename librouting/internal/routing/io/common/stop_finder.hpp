// From what a file calls a stop to the stop.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "routesim/routing/problem.hpp"

namespace routesim::routing {

/// Finds a stop by its id as typed; failing that, by the id in another letter case or as a
/// spreadsheet rewrites numbers (101.0, 7 for 007). A name that fits two stops finds neither.
class StopFinder {
 public:
  explicit StopFinder(const std::vector<Stop>& stops);

  std::optional<StopIndex> operator()(std::string_view name) const;

  /// From now on a stop is also found by its text under this heading.
  void also_by(std::string_view heading);

 private:
  const std::vector<Stop>& stops_;
  std::unordered_map<std::string_view, StopIndex> exact_;
  std::unordered_map<std::string, std::optional<StopIndex>> loose_;
  std::unordered_map<std::string, std::optional<StopIndex>> described_;
};

}  // namespace routesim::routing
