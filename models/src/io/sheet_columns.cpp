#include "models/io/sheet_columns.hpp"

#include <algorithm>

#include "models/io/route_sheet.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

/// In characters: what a page has left for the stops' own columns, and the most that one needs once
/// its text is wrapped.
constexpr std::size_t kRoomForDetails = 60;
constexpr std::size_t kMostForADetail = 14;

constexpr std::string_view kWordsForDrivers =
    "name customer client kunde nom cliente klant address street adresse direccion adres strasse "
    "postcode zip plz phone tel telephone telefon mobile instructions note notes comment remarks";

std::vector<std::string> columns_that_fit(const routing::Problem& problem) {
  std::vector<std::string> details = detail_headings(problem);
  std::ranges::stable_partition(details, [](const std::string& heading) {
    return has_any(words_in(heading), kWordsForDrivers);
  });
  std::vector<std::string> columns = all_sheet_columns(problem);
  std::size_t used = 0;
  for (const std::string& heading : details) {
    std::size_t longest = 0;
    for (const routing::Stop& stop : problem.stops())
      longest = std::max(longest, detail_of(&stop, heading).size());
    used += std::clamp<std::size_t>(longest + 2, 8, kMostForADetail);
    if (used > kRoomForDetails) columns.erase(std::ranges::find(columns, heading));
  }
  return columns;
}

}  // namespace

std::vector<std::string> all_sheet_columns(const routing::Problem& problem) {
  std::vector<std::string> columns = {"Order", "Stop"};
  std::ranges::move(detail_headings(problem), std::back_inserter(columns));
  columns.insert(columns.end(), {"Deliver", "Collect", "Window", "Arrive", "Wait", "Leave",
                                 "Promise", "Chance late"});
  return columns;
}

std::vector<std::string> sheet_columns(const routing::Problem& problem, std::string_view wanted) {
  if (trimmed(wanted).empty()) return columns_that_fit(problem);
  const std::vector<std::string> all = all_sheet_columns(problem);
  std::vector<std::string> chosen;
  for (std::size_t start = 0; start <= wanted.size();) {
    const std::size_t end = std::min(wanted.find(',', start), wanted.size());
    const std::string_view name = trimmed(wanted.substr(start, end - start));
    start = end + 1;
    const auto found = std::ranges::find(all, canonical_name(name), canonical_name);
    if (found == all.end())
      throw routing::InputError(
          "`sheet_columns`: " +
          unknown_name("column", name, std::vector<std::string_view>(all.begin(), all.end())));
    if (std::ranges::count(chosen, *found) == 0) chosen.push_back(*found);
  }
  return chosen;
}

std::vector<std::string> sheet_columns(const Result& result) {
  const auto setting = result.settings.find(std::string(kSheetColumnsSetting));
  return sheet_columns(result.problem, setting == result.settings.end()
                                           ? ""
                                           : std::get<std::string>(setting->second));
}

}  // namespace routesim::models
