// A short simulation that picks, from many plans, the few that are worth judging.
#pragma once

#include <vector>

#include "routesim/models/options.hpp"
#include "search/network.hpp"
#include "service/setting.hpp"

namespace routesim::models {

inline constexpr std::size_t kMostScreened = 48;
inline constexpr std::uint64_t kScreeningDays = 16'384;

/// The elite of `drafts`, which are sorted by cost: the cheapest that may meet the target, that
/// probably do, and that surely do; or the safest, if none does.
std::vector<routing::Plan> screen(const Setting& setting, const routing::Network& network,
                                  const std::vector<routing::Draft>& drafts,
                                  const SolveOptions& options);

}  // namespace routesim::models
