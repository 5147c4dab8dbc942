// The one place where bytes on disk become text.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "support/faults.hpp"

namespace routesim {

/// Valid, composed UTF-8 without a byte-order mark, every line ending in a bare newline.
struct TextFile {
  std::string name;
  std::string text;
  char delimiter = 0;  ///< between cells, where that is known

  /// These are for one of several pieces; see text_pieces.hpp.
  std::size_t first_line = 1;
  std::uintmax_t rest_at = 0;  ///< the byte of the file at which the next begins; 0 for none
};

/// Throws InputError when the file is missing, unreadable or over the size limit.
std::string read_bytes(const std::filesystem::path& path);

/// Decodes UTF-8, UTF-16 or UTF-32 and, with a warning, Windows-1252. Refuses what is not text.
TextFile decode(std::string name, std::string bytes, Faults& faults);

TextFile read_text(const std::filesystem::path& path, Faults& faults);

}  // namespace routesim
