// Opens results that were stored earlier.
#pragma once

#include <filesystem>
#include <string>

#include "support/faults.hpp"
#include "support/text_file.hpp"

namespace routesim::models {

/// The JSON document of a result, a study or a fit, from a .json or a .h5 file. Throws InputError
/// if it is damaged, foreign or of a newer format.
std::string read_stored_document(const std::filesystem::path& path,
                                 const routing::WarningHandler& warn);

/// Stops unless the document has all that a report needs.
void check_stored_document(const TextFile& file, Faults& faults);

}  // namespace routesim::models
