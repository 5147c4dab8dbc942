#include "support/wording.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/words.hpp"

namespace routesim {
namespace {

/// Levenshtein's distance, with a swap of neighbours as one edit.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> edits(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  std::iota(edits[0].begin(), edits[0].end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    edits[i][0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      edits[i][j] = std::min({edits[i - 1][j] + 1, edits[i][j - 1] + 1,
                              edits[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        edits[i][j] = std::min(edits[i][j], edits[i - 2][j - 2] + 1);
      }
    }
  }
  return edits.back().back();
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = [&](std::size_t ahead) {
      return at + ahead < text.size() ? static_cast<unsigned char>(text[at + ahead]) : 0;
    };
    const bool is_c1 = byte(0) == 0xC2 && byte(1) >= 0x80 && byte(1) < 0xA0;
    const bool is_no_character = byte(0) == 0xEF && byte(1) == 0xBF && byte(2) >= 0xBE;
    const bool is_control = is_c1 || is_no_character || byte(0) < ' ' || byte(0) == 0x7F;
    result += !is_control ? text[at] : text[at] == '\n' || text[at] == '\t' ? ' ' : '?';
    at += is_c1 ? 1 : is_no_character ? 2 : 0;
  }
  return result;
}

std::string Quoted::operator()(std::string_view text) const {
  std::size_t kept = std::min<std::size_t>(text.size(), 60);
  while (kept > 0 && kept < text.size() && (text[kept] & 0xC0) == 0x80) --kept;  // mid-character
  return fmt::format("\"{}{}\"", printable(text.substr(0, kept)), kept < text.size() ? "…" : "");
}

std::string capitalised(std::string text) {
  if (!text.empty() && 'a' <= text.front() && text.front() <= 'z')
    text.front() = static_cast<char>(text.front() - 'a' + 'A');
  return text;
}

std::string grouped(double value, int decimals) {
  std::string text = fmt::format("{:.{}f}", std::abs(value), decimals);
  const auto digits = static_cast<std::ptrdiff_t>(std::min(text.find('.'), text.size()));
  for (std::ptrdiff_t at = digits - 3; at > 0; at -= 3) text.insert(at, ",");
  const bool is_zero = text.find_first_not_of("0.") == std::string::npos;
  return value < 0 && !is_zero ? "-" + text : text;
}

std::string about_percent(double share) {
  if (share < 0.0005) return "under 0.1%";
  return fmt::format("about {:.{}f}%", 100 * share, share < 0.03 ? 1 : 0);
}

std::string counted(std::size_t count, std::string_view one, std::string_view many) {
  const std::string number = grouped(static_cast<double>(count));
  if (count == 1) return fmt::format("1 {}", one);
  return many.empty() ? fmt::format("{} {}s", number, one) : fmt::format("{} {}", number, many);
}

std::string some_of(std::span<const std::string> names, std::size_t most) {
  const std::size_t shown = names.size() == most + 1 ? names.size() : std::min(names.size(), most);
  std::string text;
  for (std::size_t i = 0; i < shown; ++i)
    text += (i == 0 ? "" : i + 1 == names.size() ? " and " : ", ") + quoted(names[i]);
  return shown == names.size() ? text : fmt::format("{} and {} more", text, names.size() - shown);
}

std::string likely_meaning(std::string_view name, std::span<const std::string_view> known) {
  constexpr std::size_t kLongestName = 64;
  const std::string given = lowercase(name.substr(0, kLongestName));
  std::string_view best;
  std::size_t fewest = given.size() < 6 ? 2 : 3;
  for (const std::string_view candidate : known) {
    const std::size_t edits = edit_distance(given, lowercase(candidate.substr(0, kLongestName)));
    if (edits < fewest && edits < candidate.size()) {
      fewest = edits;
      best = candidate;
    }
  }
  return std::string(best);
}

std::string unknown_name(std::string_view kind, std::string_view name,
                         std::span<const std::string_view> known) {
  std::string start = fmt::format("unknown {} {}", kind, quoted(name));
  const std::string meant = likely_meaning(name, known);
  if (!meant.empty()) return fmt::format("{}; did you mean {}?", start, quoted(meant));
  if (known.empty() || known.size() > 30) return start;
  return printable(fmt::format("{}; known here: {}", start, fmt::join(known, ", ")));
}

}  // namespace routesim
