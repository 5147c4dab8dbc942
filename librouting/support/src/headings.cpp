#include "support/headings.hpp"

#include <algorithm>
#include <optional>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/numbers.hpp"
#include "support/words.hpp"

namespace routesim {
namespace {

/// Words that systems put before a heading without changing what it means.
constexpr std::string_view kFillers =
    "total avg average mean est estimated expected standard std delivery del dlv drop customer "
    "cust "
    "vehicle veh van truck order ord stop ship shipto to dest destination geo gps site location "
    "loc "
    "addr address";

/// Of a heading that is known only once its fillers are dropped.
constexpr std::size_t kDoubtOfAFiller = 1000;

bool same_letters(std::string_view a, std::string_view b) {
  while (true) {
    if (a.starts_with('_')) a.remove_prefix(1);
    if (b.starts_with('_')) b.remove_prefix(1);
    if (a.empty() || b.empty() || a.front() != b.front()) return a.empty() && b.empty();
    a.remove_prefix(1);
    b.remove_prefix(1);
  }
}

struct Match {
  std::size_t doubt = 0;
  std::string_view unit;
};

std::optional<Match> match_of(const ColumnSpec& spec, std::string_view name, bool guesses) {
  const auto is_it = [&](std::string_view spelling) {
    return same_letters(name, spelling.substr(0, spelling.find(':')));
  };
  if (is_it(spec.name) || std::ranges::any_of(split_words(spec.other_spellings), is_it))
    return Match();
  if (!guesses) return std::nullopt;
  const std::vector<std::string_view> likely = split_words(spec.guesses);
  const auto guess = std::ranges::find_if(likely, is_it);
  if (guess == likely.end()) return std::nullopt;
  const std::size_t colon = guess->find(':');
  return Match{1 + static_cast<std::size_t>(guess - likely.begin()),
               colon == std::string_view::npos ? "" : guess->substr(colon + 1)};
}

bool names_a_unit(std::string_view suffix) {
  const std::string_view word = suffix.substr(0, suffix.find('_'));
  return time_unit_named(suffix) || metres_in(suffix) || is_currency(word) || suffix == "hhmm" ||
         (is_currency(last_word(suffix)) && (time_unit_named(word) || metres_in(word)));
}

/// Splits ever more words off the end of `whole` until the rest is a known name. They count as its
/// suffix if they are the `bracketed` ones, name a unit, or tell a repeated column from its
/// fellows.
std::optional<Column> known_in(const std::string& whole, std::size_t bracketed,
                               std::span<const ColumnSpec> specs, bool guesses) {
  for (std::size_t end = whole.size(); end != std::string::npos && end > 0;
       end = whole.rfind('_', end - 1)) {
    std::string suffix = whole.substr(std::min(end + 1, whole.size()));
    for (const std::string_view filler : {"in_", "per_", "pro_", "en_"}) {
      if (suffix.starts_with(filler)) suffix.erase(0, filler.size());
    }
    const bool is_unit = suffix.empty() || end + bracketed == whole.size() || names_a_unit(suffix);
    for (const ColumnSpec& spec : specs) {
      if (!is_unit && spec.form != ColumnSpec::kRepeated) continue;
      const auto match = match_of(spec, std::string_view(whole).substr(0, end), guesses);
      if (!match) continue;
      const std::vector<std::string> said = words_in(suffix);
      const bool has_unit = !std::ranges::all_of(said, is_currency);
      return Column{.name = std::string(spec.name),
                    .suffix = has_unit || match->unit.empty() ? suffix : std::string(match->unit),
                    .known = true,
                    .doubt = match->doubt};
    }
  }
  return std::nullopt;
}

std::optional<Column> guessed(std::string_view heading, std::span<const ColumnSpec> specs) {
  const auto joined = [](std::span<const std::string> words) {
    return fmt::format("{}", fmt::join(words, "_"));
  };
  const std::vector<std::string> words = words_in(heading);
  const std::size_t bracketed =
      joined(words).size() -
      joined(words_in(heading.substr(0, heading.find_first_of("([")))).size();
  for (std::size_t first = 0; first < words.size(); ++first) {
    if (auto column = known_in(joined(std::span(words).subspan(first)), bracketed, specs, true)) {
      column->doubt += 1 + first * kDoubtOfAFiller;
      return column;
    }
    if (!is_among(words[first], kFillers)) break;
  }
  return std::nullopt;
}

}  // namespace

Column identify(std::string_view heading, std::span<const ColumnSpec> specs) {
  const std::string_view start = heading.substr(0, 200);
  const std::string whole = canonical_name(start);
  const std::size_t unbracketed = canonical_name(start.substr(0, start.find_first_of("(["))).size();
  std::optional<Column> found = known_in(whole, whole.size() - unbracketed, specs, false);
  if (!found) found = guessed(start, specs);
  Column column = found.value_or(Column{.name = whole});
  column.heading = column.label = heading;
  if (found) column.candidate_for = column.name;
  return column;
}

}  // namespace routesim
