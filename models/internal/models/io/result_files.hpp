// The forms of a result beyond the public ones; docs/results.md describes them.
#pragma once

#include <filesystem>
#include <string>

#include "routesim/models/result.hpp"

namespace routesim::models {

/// A row for each visit of each plan. It reads back as the first plan.
std::string to_csv(const Result& result);

/// A workbook for the first plan: a summary, a sheet for each driver, and a list that
/// reads back as the plan.
void write_result_xlsx(const Result& result, const std::filesystem::path& path);

/// The first plan's routes and stops.
std::string to_geojson(const Result& result);
/// Throws InputError if `output` is GeoJSON and a stop has no position.
void check_can_be_mapped(const routing::Problem& problem, const std::filesystem::path& output);

void write_result_hdf5(const Result& result, const std::filesystem::path& path,
                       const WriteOptions& options);

}  // namespace routesim::models
