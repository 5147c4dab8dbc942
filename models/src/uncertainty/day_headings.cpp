#include "models/uncertainty/day_headings.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "support/faults.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

constexpr auto kPrefixes = std::to_array<std::pair<Quantity, std::string_view>>(
    {{Quantity::kTripTo, "trip_to:"},
     {Quantity::kTripHomeFrom, "trip_from:"},
     {Quantity::kIncidentTo, "delay_to:"},
     {Quantity::kIncidentHomeFrom, "delay_from:"},
     {Quantity::kStartDelay, "start_delay:"}});

std::string loose_form_of(std::string_view id) {
  const std::optional<double> number = plain_number(id);
  return number ? fmt::format("{}", *number) : caseless(id);
}

/// Takes a unit in brackets off the end.
std::optional<routing::TimeUnit> take_bracketed_unit(std::string_view& heading) {
  const std::size_t open = heading.find_last_of("([");
  if (open == std::string_view::npos || (!heading.ends_with(')') && !heading.ends_with(']')))
    return std::nullopt;
  const auto unit = time_unit_named(trimmed(heading.substr(open + 1, heading.size() - open - 2)));
  if (unit) heading = trimmed(heading.substr(0, open));
  return unit;
}

}  // namespace

std::string heading_of(Quantity quantity, const std::string& stop) {
  if (quantity == Quantity::kTravelFactor) return "travel_factor";
  const auto* const entry =
      std::ranges::find(kPrefixes, quantity, [](const auto& one) { return one.first; });
  return entry == kPrefixes.end() ? stop : std::string(entry->second) + stop;
}

bool DayHeading::is_time() const {
  return kind == Kind::kColumn && column.quantity != Quantity::kTravelFactor &&
         column.quantity != Quantity::kTripTo && column.quantity != Quantity::kTripHomeFrom;
}

DayHeadings::DayHeadings(const routing::Problem& problem) : problem_(problem) {
  for (routing::StopIndex stop = 0; stop < problem.stops().size(); ++stop) {
    const auto [entry, is_new] =
        loosely_.try_emplace(loose_form_of(problem.stops()[stop].id), stop);
    if (!is_new) entry->second.reset();
  }
}

std::optional<routing::StopIndex> DayHeadings::stop_named(std::string_view name) const {
  if (const auto stop = problem_.find_stop(std::string(name))) return stop;
  const auto found = loosely_.find(loose_form_of(name));
  return found == loosely_.end() ? std::nullopt : found->second;
}

DayHeading DayHeadings::operator()(std::string_view heading) const {
  using enum DayHeading::Kind;
  DayHeading meaning;
  std::string_view name = trimmed(heading);
  if (!stop_named(name)) meaning.unit = take_bracketed_unit(name);
  for (const auto& [quantity, prefix] : kPrefixes) {
    if (!name.starts_with(prefix) || stop_named(name)) continue;
    meaning.column.quantity = quantity;
    name.remove_prefix(prefix.size());
    break;
  }
  const std::string word = canonical_name(heading);
  if (const auto stop = stop_named(name)) {
    meaning.kind = problem_.stops()[*stop].is_depot ? kLabel : kColumn;
    meaning.column.stop = problem_.stops()[*stop].id;
  } else if (is_among(word, "weight weights day_weight probability")) {
    meaning.kind = kWeight;
  } else if (is_among(word, "travel_factor travel traffic_factor driving_factor")) {
    meaning = {kColumn, {Quantity::kTravelFactor}};
  } else if (word.empty() || is_among(word,
                                      "day date weekday index unnamed_0 scenario replication "
                                      "sample datum tag jour fecha dag")) {
    meaning.kind = kLabel;
  }
  return meaning;
}

std::vector<std::string> usual_headings(const routing::Problem& problem, std::size_t columns,
                                        std::string_view source) {
  std::vector<std::string> ids;
  for (const routing::Stop& stop : problem.stops()) {
    if (!stop.is_depot || columns == problem.stops().size()) ids.push_back(stop.id);
  }
  if (ids.size() != columns)
    Faults().stop(
        source,
        fmt::format(
            "there are {} with no headings, but the problem has {}; give each column its stop's id",
            counted(columns, "column"), counted(problem.customers().size(), "customer")));
  return ids;
}

}  // namespace routesim::models
