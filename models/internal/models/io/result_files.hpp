// The forms of a result beyond the public ones; docs/results.md describes them.
#pragma once

#include <filesystem>
#include <string>

#include "routesim/models/result.hpp"

namespace routesim::models {

/// The result's JSON, with the first plan's schedules on one day under "replay".
std::string to_json_with_replay(const Result& result, std::uint64_t day,
                                const std::vector<routing::Schedule>& schedules);

/// A row for each visit of each plan. It reads back as the first plan.
std::string to_csv(const Result& result);

void write_result_hdf5(const Result& result, const std::filesystem::path& path,
                       const WriteOptions& options);

/// In lower case, with its point; ".hdf5" counts as ".h5".
std::string extension_of(const std::filesystem::path& path);

}  // namespace routesim::models
