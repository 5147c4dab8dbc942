// The HTML report, and results that were stored earlier.
#pragma once

#include <filesystem>
#include <string>

#include "routesim/models/fit.hpp"
#include "routesim/models/result.hpp"
#include "routesim/models/study.hpp"

namespace routesim::models {

/// The result of `solve`, `evaluate`, `study` or `fit`, as it was written.
struct StoredResult {
  std::string json;  ///< the whole document
};

/// Opens a .json or .h5 file. Throws routing::InputError if it is damaged, foreign or of a newer
/// format.
StoredResult read_result(const std::filesystem::path& path,
                         const routing::WarningHandler& warn = {});

/// Writes .html or .json, as the extension says, whole or not at all.
void write_result(const StoredResult& result, const std::filesystem::path& path);

/// One page that needs no other file and no network.
std::string to_html(const Result& result);
/// The page of a study.
std::string to_html(const StudyResult& result);
/// The page of a fit.
std::string to_html(const FitResult& result);
/// The page of a result that was stored.
std::string to_html(const StoredResult& result);

}  // namespace routesim::models
