// Shares the blocks of a simulation among threads, so that their number changes no figure.
#pragma once

#include <algorithm>
#include <cstdint>
#include <type_traits>
#include <vector>

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include "sim/simd/lanes.hpp"

namespace routesim::sim {

/// Calls `simulate(block)` on any thread, in waves, and hands what it returns to `gather` on this
/// one, in the order of the blocks. After each wave `keep_going(days done)` may end the run.
/// Returns the days done.
template <class Simulate, class Gather, class KeepGoing>
std::uint64_t run_blocks(std::uint64_t days, Simulate simulate, Gather gather,
                         KeepGoing keep_going) {
  const auto blocks = static_cast<std::uint32_t>((days + kBlockDays - 1) / kBlockDays);
  const auto wave = static_cast<std::uint32_t>(32 * tbb::this_task_arena::max_concurrency());
  std::uint64_t done = 0;
  for (std::uint32_t first = 0; done < days; first += wave) {
    std::vector<std::invoke_result_t<Simulate, std::uint32_t>> results(
        std::min(wave, blocks - first));
    // One block at a time, so that a slower core holds up the wave by no more than that.
    tbb::parallel_for(
        std::size_t{0}, results.size(),
        [&](std::size_t i) { results[i] = simulate(first + static_cast<std::uint32_t>(i)); },
        tbb::simple_partitioner());
    for (const auto& result : results) gather(result);
    done = std::min<std::uint64_t>(days, done + results.size() * kBlockDays);
    if (!keep_going(done)) break;
  }
  return done;
}

}  // namespace routesim::sim
