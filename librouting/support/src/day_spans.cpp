// Windows that are typed in one cell.
#include <algorithm>

#include "support/day_times.hpp"
#include "support/numbers.hpp"
#include "support/words.hpp"

namespace routesim {
namespace {

constexpr std::string_view kAnyTime =
    "any anytime any_time all_day open flexible no_window ganztags ganztagig jederzeit "
    "toute_la_journee todo_el_dia hele_dag";
constexpr std::string_view kUntil =
    "before by until till to pre bis vor avant antes hasta voor tot < <= ≤";
constexpr std::string_view kFrom =
    "after from ab nach von apres des de despues desde vanaf na van > >= ≥ between";

bool is_a_time(std::string_view text) {
  take_time_unit(text);
  const auto [by_point, by_comma] = readings_of(trimmed(text));
  return by_point >= 0 || by_comma >= 0;
}

bool is_an_end(std::string_view text) {
  return time_of_day_in(text) || timestamp_in(text) || is_a_time(text);
}

/// Takes a first word such as "before" off the text, if it is one of these.
bool take_word(std::string_view& text, std::string_view words) {
  const std::size_t end = std::min(text.find_first_of(" 0123456789"), text.size());
  const std::string_view word = text.substr(0, end);
  if (!is_among(word, words) && !is_among(canonical_name(word), words)) return false;
  text = trimmed(text.substr(end));
  if (text.starts_with("de ")) text.remove_prefix(3);  // "antes de"
  return true;
}

/// What only one end says holds for both: the date in "1 May 8:00-12:00", the half of "2-5pm".
TypedSpan completed(std::string from, std::string to) {
  if (const auto stamp = timestamp_in(from); stamp && stamp->has_date && time_of_day_in(to))
    to.insert(0, from.substr(0, from.find_last_not_of("0123456789", from.find(':') - 1) + 1));
  const std::string half = lowercase(to.substr(to.size() - std::min<std::size_t>(2, to.size())));
  if (is_among(half, "am pm") && from.find_first_of("mM") == std::string::npos &&
      time_of_day_in(from + half))
    from += time_of_day_in(from + half) < time_of_day_in(to) ? half : "am";
  for (const std::string_view mark : {"uhr", "uur", "h"}) {
    if (lowercase(to).ends_with(mark) && plain_number(from) &&
        time_of_day_in(from + std::string(mark)))
      from += mark;
  }
  return {std::move(from), std::move(to)};
}

std::optional<TypedSpan> span_in(std::string_view text) {
  text = trimmed(text);
  if (take_word(text, kUntil))
    return is_an_end(text) ? std::optional(TypedSpan{"", std::string(text)}) : std::nullopt;
  const bool says_from = take_word(text, kFrom);
  for (const std::string_view link :
       {"-", "–", "—", "..", "~", " to ", " bis ", " à ", " a ", " tot ", " and ", "/"}) {
    for (std::size_t at = text.find(link); at != std::string_view::npos;
         at = text.find(link, at + 1)) {
      const std::string_view from = trimmed(text.substr(0, at));
      const std::string_view to = trimmed(text.substr(at + link.size()));
      if ((from.empty() || is_an_end(from)) && (to.empty() || is_an_end(to)))
        return completed(std::string(from), std::string(to));
    }
  }
  return says_from && is_an_end(text) ? std::optional(TypedSpan{std::string(text), ""})
                                      : std::nullopt;
}

/// "[[28800, 32400], [50400, 54000]]" as "28800-32400;50400-54000".
std::string without_brackets(std::string_view cell) {
  std::string text;
  bool is_inside = false;
  for (const char c : cell) {
    if (c == '[' || c == ']') {
      is_inside = c == '[';
    } else {
      text += c != ',' ? c : is_inside ? '-' : ';';
    }
  }
  return text;
}

}  // namespace

std::optional<std::vector<TypedSpan>> spans_in(std::string_view cell) {
  constexpr std::size_t kLongest = 400;
  if (means_nothing(cell) || is_among(canonical_name(cell), kAnyTime))
    return std::vector<TypedSpan>();
  if (cell.size() > kLongest) return std::nullopt;
  const std::string text = cell.starts_with('[') ? without_brackets(cell) : std::string(cell);
  if (auto span = span_in(text)) return std::vector{std::move(*span)};
  for (const std::string_view link :
       {";", "\n", "|", "&", ",", "/", " and ", " or ", " und ", " et ", " y ", " en "}) {
    std::vector<TypedSpan> spans;
    for (std::string_view rest = text; true;) {
      const std::size_t end = rest.find(link);
      auto span = span_in(rest.substr(0, end));
      if (!span) break;
      spans.push_back(std::move(*span));
      if (end == std::string_view::npos) return spans;
      rest.remove_prefix(end + link.size());
    }
  }
  return std::nullopt;
}

}  // namespace routesim
