#include "routing/io/common/stop_finder.hpp"

#include "support/csv.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

/// A workbook loses line breaks and characters that cannot be printed, and CSV keeps them.
std::string on_one_line(std::string_view text) {
  std::string line;
  for (const char c : printable(text)) {
    const bool is_space = c == ' ' || c == '?';
    if (!is_space || !line.ends_with(' ')) line += is_space ? ' ' : c;
  }
  return line;
}

std::string loose_key(std::string_view name) {
  name = without_formula_guard(name);
  const std::size_t digits = std::min(name.find_first_not_of("0123456789"), name.size());
  const std::string_view rest = name.substr(digits);
  const bool is_whole = digits > 0 && (rest.empty() || is_among(rest, ".0 .00 ,0 ,00"));
  if (!is_whole) return caseless(on_one_line(name));
  const std::size_t first = std::min(name.find_first_not_of('0'), digits - 1);
  return std::string(name.substr(first, digits - first));
}

void enter(std::unordered_map<std::string, std::optional<StopIndex>>& stops, std::string_view name,
           StopIndex stop) {
  const auto [entry, is_new] = stops.emplace(loose_key(name), stop);
  if (!is_new && entry->second != stop) entry->second.reset();
}

}  // namespace

StopFinder::StopFinder(const std::vector<Stop>& stops) : stops_(stops) {
  for (StopIndex stop = 0; stop < stops.size(); ++stop) {
    exact_.emplace(stops[stop].id, stop);
    enter(loose_, stops[stop].id, stop);
  }
}

void StopFinder::also_by(std::string_view heading) {
  const std::string wanted = canonical_name(heading);
  for (StopIndex stop = 0; stop < stops_.size(); ++stop) {
    for (const auto& [its_heading, text] : stops_[stop].details) {
      if (canonical_name(its_heading) == wanted) enter(described_, text, stop);
    }
  }
}

std::optional<StopIndex> StopFinder::operator()(std::string_view name) const {
  for (const std::string_view spelling : {name, without_formula_guard(name)}) {
    if (const auto found = exact_.find(spelling); found != exact_.end()) return found->second;
  }
  const std::string key = loose_key(name);
  for (const auto* stops : {&described_, &loose_}) {
    if (const auto found = stops->find(key); found != stops->end()) return found->second;
  }
  return std::nullopt;
}

}  // namespace routesim::routing
