#include "support/text_file.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <fstream>
#include <optional>
#include <system_error>

#include <fmt/format.h>
#include <iconv.h>

#include "support/limits.hpp"
#include "support/words.hpp"

namespace routesim {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view bytes;
  const char* meaning;
};

constexpr std::array kByteOrderMarks = {
    Signature{"\xFF\xFE\0\0"sv, "UTF-32LE"}, Signature{"\0\0\xFE\xFF"sv, "UTF-32BE"},
    Signature{"\xFF\xFE", "UTF-16LE"}, Signature{"\xFE\xFF", "UTF-16BE"}};

constexpr std::array kNotText = {
    Signature{"PK\x03\x04", "a workbook or a zip archive, where a text file is needed"},
    Signature{"\xD0\xCF\x11\xE0",
              "an old Excel workbook (.xls), or one with a password; save it as .xlsx without one"},
    Signature{"\x1F\x8B", "compressed with gzip; unpack it first"},
    Signature{"\x89HDF", "an HDF5 file, where a text file is needed"}};

/// The text in UTF-8, or nothing when it is not valid in `encoding`.
std::optional<std::string> convert(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  std::string text;
  std::array<char, 1 << 16> buffer{};
  char* in = bytes.data();
  std::size_t in_left = bytes.size();
  bool valid = true;
  while (valid && in_left > 0) {
    char* out = buffer.data();
    std::size_t out_left = buffer.size();
    valid = iconv(converter, &in, &in_left, &out, &out_left) != std::size_t(-1) || errno == E2BIG;
    text.append(buffer.data(), out);
  }
  iconv_close(converter);
  return valid ? std::optional(std::move(text)) : std::nullopt;
}

/// UTF-16 or UTF-32, by its mark or by the zero bytes among its first letters.
const char* wide_encoding(std::string_view bytes) {
  for (const auto [mark, encoding] : kByteOrderMarks) {
    if (bytes.starts_with(mark)) return encoding;
  }
  if (bytes.size() < 4) return nullptr;
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return "UTF-16BE";
  return nullptr;
}

/// The offset of the first byte that is not part of well-formed UTF-8, or npos.
std::size_t first_invalid_utf8(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    const auto lead = static_cast<unsigned char>(text[at]);
    if (lead < 0x80) {
      ++at;
      continue;
    }
    const auto length = static_cast<std::size_t>(std::countl_one(lead));
    if (length < 2 || length > 4 || at + length > text.size()) return at;
    char32_t code = lead & (0x7FU >> length);
    for (const char c : text.substr(at + 1, length - 1)) {
      if ((c & 0xC0) != 0x80) return at;
      code = code << 6 | (c & 0x3F);
    }
    constexpr std::array<char32_t, 3> kLeast = {0x80, 0x800, 0x10000};
    if (code < kLeast.at(length - 2) || code > 0x10FFFF || (code >> 11) == 0x1B) return at;
    at += length;
  }
  return std::string_view::npos;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t at = kept; at < text.size(); ++at) {
    const bool is_return = text[at] == '\r';
    const std::string_view next = std::string_view(text).substr(at + 1, 2);
    if (is_return && (next.starts_with('\n') || next == "\r\n")) continue;
    text[kept++] = is_return ? '\n' : text[at];
  }
  text.resize(kept);
}

std::string line_of(const TextFile& file, std::size_t offset) {
  return at_line(file.name,
                 1 + std::ranges::count(std::string_view(file.text).substr(0, offset), '\n'));
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path) {
  const auto fail = [&](std::string_view why) {
    return InputError(fmt::format("{}: {}", path.string(), why));
  };
  const auto too_large = [&] {
    return fail(fmt::format("the file is larger than the limit of {} MiB", kMaxFileBytes >> 20));
  };
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) throw fail("is a folder, where a file is needed");
  const std::uintmax_t size = std::filesystem::file_size(path, error);  // a pipe has none
  if (!error && size > kMaxFileBytes) throw too_large();
  std::ifstream stream(path, std::ios::binary);
  if (!stream) throw fail("cannot be read: " + std::generic_category().message(errno));

  std::string bytes;
  bytes.reserve(error ? 0 : size);
  std::array<char, 1 << 16> buffer{};
  while (stream.read(buffer.data(), buffer.size()).gcount() > 0) {
    if (bytes.size() + stream.gcount() > kMaxFileBytes) throw too_large();
    bytes.append(buffer.data(), stream.gcount());
  }
  if (stream.bad()) throw fail("could not be read to its end");
  return bytes;
}

TextFile decode(std::string name, std::string bytes, Faults& faults) {
  TextFile file{std::move(name), std::move(bytes)};
  std::string& text = file.text;
  for (const auto [signature, meaning] : kNotText) {
    if (text.starts_with(signature)) faults.stop(file.name, fmt::format("this is {}", meaning));
  }
  if (const char* encoding = wide_encoding(text)) {
    auto converted = convert(text, encoding);
    if (!converted)
      faults.stop(file.name, fmt::format("the {} text is damaged or cut off", encoding));
    text = std::move(*converted);
  }
  const std::size_t marks = text.starts_with("\uFEFF\uFEFF") ? 2 : 1;
  if (text.starts_with("\uFEFF")) text.erase(0, 3 * marks);
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  unify_line_ends(text);
  if (const std::size_t at = text.find('\0'); at != std::string::npos) {
    faults.stop(line_of(file, at), "there is a zero byte here; this is not a text file");
  }
  if (const std::size_t at = first_invalid_utf8(text); at != std::string::npos) {
    const std::string where = line_of(file, at);
    auto converted = convert(text, "WINDOWS-1252");
    if (!converted)
      faults.stop(where, "the text is neither UTF-8 nor Windows-1252; save it as UTF-8");
    faults.warn(where, "not UTF-8, so read as Windows-1252; if names look wrong, save it as UTF-8");
    text = std::move(*converted);
  }
  if (std::ranges::any_of(text, [](char c) { return (c & 0x80) != 0; })) text = composed(text);
  return file;
}

TextFile read_text(const std::filesystem::path& path, Faults& faults) {
  return decode(path.string(), read_bytes(path), faults);
}

}  // namespace routesim
