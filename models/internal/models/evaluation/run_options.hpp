// Checks and applies the options that every kind of run has.
#pragma once

#include <functional>

#include "routesim/models/result.hpp"

namespace routesim::models {

inline constexpr int kMaxThreads = 1024;

/// These throw InputError for an impossible option.
void check_options(const RunOptions& run, const Target& target);
void check_day_to_replay(std::uint64_t day);
/// Refuses the result of a day under way, whose days cannot be drawn again. `asked` names an
/// option.
void require_whole_days(const Result& result, std::string_view asked);

/// Runs `work` with its parallel loops on that many threads; 0 means all.
void on_threads(int threads, const std::function<void()>& work);

/// What 0 threads stands for: every core, within a container's quota.
int usual_threads();

}  // namespace routesim::models
