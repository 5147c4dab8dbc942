#include "support/words.hpp"

#include <array>
#include <cctype>

namespace routesim {
namespace {

constexpr std::array<std::string_view, 6> kSpaces = {" ",      "\t",     "\u00A0",
                                                     "\u202F", "\u200B", "\uFEFF"};

/// Full-width letters and signs, which East Asian keyboards type, as their ASCII twins.
std::string narrowed(std::string_view text) {
  std::string result;
  for (; !text.empty(); text.remove_prefix(1)) {
    if (text.size() >= 3 && (text.starts_with("\xEF\xBC") || text.starts_with("\xEF\xBD"))) {
      const int offset = (text[1] & 1) << 6 | (text[2] & 0x3F);  // from U+FF00
      if (offset > 0 && offset <= '~' - ' ') {
        result += static_cast<char>(' ' + offset);
        text.remove_prefix(2);
        continue;
      }
    }
    result += text.front();
  }
  return result;
}

bool is_visible_ascii(char c) { return c > ' ' && c <= '~'; }

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && !(is_visible_ascii(text.front()) && is_visible_ascii(text.back()))) {
    const std::size_t before = text.size();
    for (const std::string_view space : kSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
    if (text.size() == before) break;
  }
  return text;
}

std::string lowercase(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

std::string canonical_name(std::string_view text) {
  std::string name;
  const std::string lower = lowercase(narrowed(trimmed(text)));
  for (std::string_view rest = lower; !rest.empty();) {
    const bool no_break = rest.starts_with("\u00A0");
    const auto c = static_cast<unsigned char>(rest.front());
    if (!no_break && (c >= 0x80 || std::isalnum(c) != 0)) {
      name += rest.front();
    } else if (!name.empty() && name.back() != '_') {
      name += '_';
    }
    rest.remove_prefix(no_break ? 2 : 1);
  }
  if (name.ends_with('_')) name.pop_back();
  return name;
}

std::string last_word(std::string_view text) {
  const std::string name = canonical_name(text);
  return name.substr(name.rfind('_') + 1);
}

std::vector<std::string_view> split_words(std::string_view line) {
  std::vector<std::string_view> words;
  std::size_t start = 0;
  for (std::size_t at = 0; at <= line.size(); ++at) {
    const bool no_break = line.substr(at).starts_with("\u00A0");
    if (at < line.size() && line[at] != ' ' && line[at] != '\t' && !no_break) continue;
    if (at > start) words.push_back(line.substr(start, at - start));
    if (no_break) ++at;
    start = at + 1;
  }
  return words;
}

}  // namespace routesim
