#include "support/words.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdlib>
#include <memory>

#include <utf8proc.h>

namespace routesim {
namespace {

constexpr std::array<std::string_view, 6> kSpaces = {" ",      "\t",     "\u00A0",
                                                     "\u202F", "\u200B", "\uFEFF"};

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return (c & 0x80) == 0; });
}

/// Text that is not UTF-8 stays as it is.
std::string mapped(std::string_view text, int options) {
  utf8proc_uint8_t* result = nullptr;
  const utf8proc_ssize_t size = utf8proc_map(
      reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &result,
      static_cast<utf8proc_option_t>(options | UTF8PROC_COMPOSE | UTF8PROC_STABLE));
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(result, std::free);
  return size < 0 ? std::string(text) : std::string(reinterpret_cast<const char*>(result), size);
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

std::string composed(std::string_view text) {
  constexpr std::size_t kLongestPiece = 1 << 16;
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    // An accent follows its letter, so a text may be cut before any ASCII character.
    std::size_t end = std::min(text.size(), std::size_t{256});
    while (end < std::min(text.size(), kLongestPiece) && (text[end] & 0x80) != 0) ++end;
    const std::string_view piece = text.substr(0, end);
    result += is_ascii(piece) ? piece : mapped(piece, 0);
    text.remove_prefix(end);
  }
  return result;
}

std::string caseless(std::string_view text) {
  return is_ascii(text) ? lowercase(text) : mapped(text, UTF8PROC_COMPAT | UTF8PROC_CASEFOLD);
}

std::string canonical_name(std::string_view text) {
  text = trimmed(text);
  std::string name;
  for (const char c :
       is_ascii(text) ? lowercase(text)
                      : mapped(text, UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK)) {
    if ((c & 0x80) != 0 || std::isalnum(c) != 0) {
      name += c;
    } else if (!name.empty() && name.back() != '_') {
      name += '_';
    }
  }
  if (name.ends_with('_')) name.pop_back();
  return name;
}

std::vector<std::string> words_in(std::string_view text) {
  std::string spaced;
  for (const char c : text) {
    const bool starts_word =
        c >= 'A' && c <= 'Z' && !spaced.empty() && spaced.back() >= 'a' && spaced.back() <= 'z';
    if (starts_word) spaced += ' ';
    spaced += c;
  }
  spaced = canonical_name(spaced);
  std::ranges::replace(spaced, '_', ' ');
  const std::vector<std::string_view> words = split_words(spaced);
  return {words.begin(), words.end()};
}

bool is_among(std::string_view word, std::string_view words) {
  for (std::size_t at = words.find(word); !word.empty() && at != std::string_view::npos;
       at = words.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' '))
      return true;
  }
  return false;
}

bool has_any(const std::vector<std::string>& found, std::string_view words) {
  return std::ranges::any_of(found, [&](const std::string& word) { return is_among(word, words); });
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
