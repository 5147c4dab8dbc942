// The forms of a result beyond the public ones; docs/results.md describes them.
#pragma once

#include <filesystem>
#include <string>

#include "routesim/models/result.hpp"

namespace routesim::models {

/// A row for each visit of each plan. It reads back as the first plan.
std::string to_csv(const Result& result);

void write_result_hdf5(const Result& result, const std::filesystem::path& path,
                       const WriteOptions& options);

}  // namespace routesim::models
