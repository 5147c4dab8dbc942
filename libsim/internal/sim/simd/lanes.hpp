// The sizes that all vector code is written for.
#pragma once

#include <cstddef>

namespace routesim::sim {

/// Day d of a block comes from lane d mod kLanes, whatever the width of the processor's vectors.
inline constexpr std::size_t kLanes = 16;

/// The longest row. Random streams restart at every block, so that any can be simulated on its own.
inline constexpr std::size_t kBlockDays = 4096;

}  // namespace routesim::sim
