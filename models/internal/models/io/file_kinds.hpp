// The kinds of file that each result can be written as, told by the extension.
#pragma once

#include <array>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

namespace routesim::models {

using FileKinds = std::span<const std::string_view>;

inline constexpr auto kResultKinds =
    std::to_array<std::string_view>({".json", ".h5", ".sol", ".csv", ".xlsx", ".geojson", ".html"});
inline constexpr auto kStudyKinds =
    std::to_array<std::string_view>({".h5", ".csv", ".json", ".html"});
inline constexpr auto kFitKinds =
    std::to_array<std::string_view>({".toml", ".json", ".html", ".csv"});
inline constexpr std::string_view kNoTrafficToWrite =
    "a fit's CSV is its table of traffic, which takes a log of legs, or a log of stops with a "
    "`problem`";
inline constexpr auto kStoredKinds = std::to_array<std::string_view>({".html", ".json"});

/// In lower case, with its point; ".hdf5" counts as ".h5".
std::string extension_of(const std::filesystem::path& path);

/// The extension. Throws InputError unless it is one of `kinds`.
std::string kind_of(const std::filesystem::path& path, FileKinds kinds);

/// Finds out now, not after the long run, that a file cannot be written or is one of the inputs.
void check_outputs(std::span<const std::filesystem::path> outputs, FileKinds kinds,
                   std::span<const std::filesystem::path> inputs);

}  // namespace routesim::models
