// How much of the machine a container may use.
#pragma once

#include <filesystem>
#include <optional>

namespace routesim {

/// The tightest CPU quota on this process's control groups, of either version, in cores and
/// rounded up. `root` holds /proc and /sys.
std::optional<int> cpu_quota(const std::filesystem::path& root = "/");

}  // namespace routesim
