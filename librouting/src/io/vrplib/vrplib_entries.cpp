#include "io/vrplib/vrplib_entries.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "routing/problem/limits.hpp"
#include "support/lines.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

std::string uppercase(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  return result;
}

}  // namespace

VrplibEntries::VrplibEntries(const TextFile& file, Faults& faults) : file_(file), faults_(faults) {
  std::optional<Entry> section;
  LineReader reader(file.text);
  bool ended = false;
  for (Line line; reader.next(line);) {
    if (line.text.starts_with('#')) continue;
    if (ended) {
      faults.warn(where(line.number), "the text after EOF is ignored");
      break;
    }
    if (section && std::isalpha(static_cast<unsigned char>(line.text.front())) == 0) {
      section->text = {section->text.data(), line.text.data() + line.text.size()};
      continue;
    }
    if (section) add(*std::exchange(section, std::nullopt));
    const std::size_t name_end = std::min(line.text.find_first_of(": \t"), line.text.size());
    const std::string name = uppercase(line.text.substr(0, std::min<std::size_t>(name_end, 100)));
    const std::size_t colon = line.text.find(':');
    const bool has_colon =
        colon != std::string_view::npos && trimmed(line.text.substr(0, colon)).size() <= name_end;
    const std::string_view rest = line.text.substr(has_colon ? colon + 1 : name_end);
    if (name == "EOF") {
      ended = true;
    } else if (name.ends_with("_SECTION")) {
      section = {name, rest, line.number};
    } else if (has_colon) {
      add({uppercase(trimmed(line.text.substr(0, colon))), trimmed(rest), line.number});
    } else {
      faults.stop(where(line.number), fmt::format("{} is neither \"KEY : value\" nor the name of a "
                                                  "section, as a VRPLIB file needs",
                                                  quoted(line.text)));
    }
  }
  if (section) add(*section);
  if (entries_.empty()) faults.stop(file.name, "the file is empty");
}

void VrplibEntries::add(Entry entry) {
  const auto [place, is_new] = entries_.try_emplace(entry.name, entry, false);
  const Entry& first = place->second.first;
  const bool same_number =
      plain_number(first.text) && plain_number(first.text) == plain_number(entry.text);
  if (is_new || entry.name == "COMMENT" || first.text == entry.text || same_number) return;
  faults_.add(where(entry.line),
              entry.name.ends_with("_SECTION")
                  ? fmt::format("{} is also given, differently, at {}", printable(entry.name),
                                where(first.line))
                  : fmt::format("{} is {} here but {} at {}", printable(entry.name),
                                quoted(entry.text), quoted(first.text), where(first.line)));
}

const VrplibEntries::Entry* VrplibEntries::find(std::string_view name) {
  const auto found = entries_.find(name);
  if (found == entries_.end()) return nullptr;
  found->second.second = true;
  return &found->second.first;
}

const VrplibEntries::Entry& VrplibEntries::require(std::string_view name) {
  if (const Entry* entry = find(name)) return *entry;
  faults_.stop(file_.name, fmt::format("{} is missing", name));
}

double VrplibEntries::number(std::string_view word, const Entry& entry, std::size_t line) {
  const auto value = plain_number(word);
  const bool may_be_negative =
      entry.name.find("COORD") != std::string::npos || entry.name.starts_with("DISPLAY") ||
      is_among(entry.name, "DEPOT_SECTION BACKHAUL_SECTION PICKUP_AND_DELIVERY_SECTION");
  if (value && std::abs(*value) <= kMaxValue && (*value >= 0 || may_be_negative)) return *value;
  faults_.stop(where(line),
               fmt::format("{} has {}; it must be a number {} {:g}", entry.name, quoted(word),
                           may_be_negative ? "no larger than" : "from 0 to", kMaxValue));
}

std::optional<double> VrplibEntries::amount(std::string_view name) {
  const Entry* entry = find(name);
  return entry == nullptr ? std::nullopt : std::optional(number(entry->text, *entry, entry->line));
}

std::string VrplibEntries::word(std::string_view name) {
  const Entry* entry = find(name);
  return entry == nullptr ? "" : uppercase(entry->text);
}

std::vector<VrplibEntries::Row> VrplibEntries::rows(std::string_view name, std::size_t count,
                                                    std::size_t least_values,
                                                    std::size_t most_values) {
  return any_rows(name, count, least_values, most_values, true);
}

std::vector<VrplibEntries::Row> VrplibEntries::lists(std::string_view name, std::size_t count,
                                                     std::size_t most_values) {
  return any_rows(name, count, 0, most_values, false);
}

std::vector<VrplibEntries::Row> VrplibEntries::any_rows(std::string_view name, std::size_t count,
                                                        std::size_t least_values,
                                                        std::size_t most_values, bool are_alike) {
  const Entry* section = find(name);
  if (section == nullptr) return {};
  std::vector<Row> rows(count);
  LineReader reader(section->text, section->line);
  for (Line line; reader.next(line);) {
    if (line.text.starts_with('#')) continue;
    const auto words = split_words(line.text.substr(0, 1000 + 32 * most_values));
    const double owner = number(words.front(), *section, line.number);
    if (owner < 1 || owner > static_cast<double>(count) || owner != std::floor(owner)) {
      faults_.stop(
          where(line.number),
          fmt::format("{} has a row for {:g}; rows are numbered from 1 to {}", name, owner, count));
    }
    Row& row = rows[static_cast<std::size_t>(owner) - 1];
    if (row.line != 0) {
      faults_.stop(where(line.number), fmt::format("{} already has a row for {:g}, at {}", name,
                                                   owner, where(row.line)));
    }
    row.line = line.number;
    for (const std::string_view word : std::span(words).subspan(1)) {
      row.values.push_back(number(word, *section, line.number));
    }
    if (row.values.size() < least_values || row.values.size() > most_values) {
      faults_.stop(where(line.number),
                   fmt::format("this row of {} has {} after its number; it must have {}{}", name,
                               counted(row.values.size(), "value"), are_alike ? "" : "at most ",
                               are_alike ? least_values : most_values));
    }
    if (are_alike) least_values = most_values = row.values.size();
  }
  if (const auto gap = std::ranges::find(rows, 0U, &Row::line); gap != rows.end()) {
    faults_.stop(where(section->line),
                 fmt::format("{} has no row for {} of {}", name, gap - rows.begin() + 1, count));
  }
  return rows;
}

std::vector<double> VrplibEntries::numbers(const Entry& section, std::size_t most) {
  std::vector<double> values;
  values.reserve(std::min(most, section.text.size() / 2 + 1));
  LineReader reader(section.text, section.line);
  for (Line line; reader.next(line);) {
    for (std::string_view rest = line.text; !rest.empty() && !rest.starts_with('#');) {
      if (values.size() == most) {
        faults_.stop(where(line.number), fmt::format("{} has more than the {} that it should",
                                                     section.name, counted(most, "value")));
      }
      const auto end =
          std::ranges::find_if(rest, [](char c) { return c == ' ' || c == '\t'; }) - rest.begin();
      values.push_back(number(rest.substr(0, end), section, line.number));
      rest = trimmed(rest.substr(end));
    }
  }
  return values;
}

void VrplibEntries::refuse_the_rest() {
  for (const auto& [name, entry] : entries_) {
    if (entry.second) continue;
    faults_.add(where(entry.first.line), fmt::format("{} is not supported", printable(name)));
  }
}

}  // namespace routesim::routing
