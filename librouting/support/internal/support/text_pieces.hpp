// A table too long to hold in memory, read some whole lines at a time.
#pragma once

#include <optional>

#include "support/text_file.hpp"

namespace routesim {

inline constexpr std::size_t kPieceBytes = std::size_t{4} << 20;
/// Enough to tell what kind of table a file holds.
inline constexpr std::size_t kBytesForHeadings = std::size_t{64} << 10;

/// The lines within the file's first `bytes`, with `rest_at` set if there are more. Nothing unless
/// it is a file on disk whose text has a byte for each line end, as UTF-8 has.
std::optional<TextFile> first_piece(const std::filesystem::path& path, Faults& faults,
                                    std::size_t bytes = kPieceBytes);

/// The lines after `piece`, which must have a rest.
TextFile next_piece(const TextFile& piece, Faults& faults);

}  // namespace routesim
