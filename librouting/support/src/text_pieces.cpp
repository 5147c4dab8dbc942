#include "support/text_pieces.hpp"

#include <algorithm>
#include <fstream>

#include <fmt/format.h>

namespace routesim {
namespace {

/// With where the rest begins, or 0 at the end of the file. Empty if no line ends within `most`.
std::pair<std::string, std::uintmax_t> whole_lines_at(const std::filesystem::path& path,
                                                      std::uintmax_t offset, std::size_t most) {
  std::ifstream stream(path, std::ios::binary);
  std::string bytes(most, '\0');
  stream.seekg(static_cast<std::streamoff>(offset)).read(bytes.data(), std::ssize(bytes));
  if (stream.bad() || !stream.is_open())
    throw InputError(fmt::format("{}: could not be read to its end", path.string()));
  bytes.resize(stream.gcount());
  if (bytes.size() < most) return {std::move(bytes), 0};
  // A line end after an odd number of quotation marks is inside a cell.
  bool is_quoted = bytes.find('"') != std::string::npos && std::ranges::count(bytes, '"') % 2 == 1;
  while (!bytes.empty() && (bytes.back() != '\n' || is_quoted)) {
    is_quoted = is_quoted != (bytes.back() == '"');
    bytes.pop_back();
  }
  const std::uintmax_t rest_at = offset + bytes.size();
  return {std::move(bytes), rest_at};
}

}  // namespace

std::optional<TextFile> first_piece(const std::filesystem::path& path, Faults& faults,
                                    std::size_t bytes) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return std::nullopt;
  auto [lines, rest_at] = whole_lines_at(path, 0, bytes);
  if (lines.empty() || lines.find('\0') != std::string::npos) return std::nullopt;
  TextFile piece = decode(path.string(), std::move(lines), faults);
  piece.rest_at = rest_at;
  return piece;
}

TextFile next_piece(const TextFile& piece, Faults& faults) {
  auto [lines, rest_at] = whole_lines_at(piece.name, piece.rest_at, kPieceBytes);
  const std::size_t first_line = piece.first_line + std::ranges::count(piece.text, '\n');
  const std::string where = at_line(piece.name, first_line);
  if (lines.empty() && rest_at != 0)
    faults.stop(where, "the row never ends; a quotation mark may be missing");
  if (const std::size_t at = lines.find('\0'); at != std::string::npos)
    faults.stop(at_line(piece.name, first_line + std::ranges::count(lines.substr(0, at), '\n')),
                "there is a zero byte here; this is not a text file");
  Faults said_before;  // of the encoding
  TextFile next = decode(piece.name, std::move(lines), said_before);
  next.first_line = first_line;
  next.rest_at = rest_at;
  return next;
}

}  // namespace routesim
