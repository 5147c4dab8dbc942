#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/sheets/rule_columns.hpp"
#include "routing/problem/limits.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {

std::vector<std::string> names_in(std::string_view cell) {
  std::vector<std::string> names;
  for (cell = without_formula_guard(cell); !means_nothing(cell);) {
    const std::size_t end = std::min(cell.find_first_of(";,|\n"), cell.size());
    if (const std::string_view name = trimmed(cell.substr(0, end)); !name.empty())
      names.emplace_back(name);
    cell.remove_prefix(std::min(end + 1, cell.size()));
  }
  return names;
}

std::vector<std::string> skills_in(std::string_view cell) {
  std::vector<std::string> skills = names_in(cell);
  for (std::string& skill : skills) skill = caseless(skill);
  std::erase(skills, "none");
  std::erase(skills, "0");
  return skills;
}

bool says_yes(Table& table, const CsvRow& row, std::string_view name, std::string_view hint) {
  const std::string_view cell = Table::text(row, table.find(name));
  const std::string word = canonical_name(cell);
  if (is_among(word, "1 yes y true x ja oui si wahr vrai")) return true;
  if (!means_nothing(cell) && !is_among(word, "0 no n false nein non nee falsch faux"))
    table.reject(row, *table.find(name), fmt::format("it must be yes or no{}", hint));
  return false;
}

VehicleRuleColumns::VehicleRuleColumns(Table& fleet, SheetContext& context)
    : table_(fleet),
      context_(context),
      first_break_(fleet, {{"break_open", "break_close"}}, "break_window", context.day_times),
      second_break_(fleet, {{"break_2_open", "break_2_close"}}, "break_2_window",
                    context.day_times) {}

std::optional<std::size_t> VehicleRuleColumns::count(const CsvRow& row, std::string_view name) {
  const Column* column = table_.find(name);
  if (means_nothing(Table::text(row, column))) return std::nullopt;
  if (means_unlimited(Table::text(row, column))) return kMaxStops;
  const double value = table_.amount(row, column).value_or(1);
  if (value < 1 || value != std::floor(value))
    table_.reject(row, *column, R"(it must be a whole number from 1, or "unlimited")");
  return static_cast<std::size_t>(std::min<double>(value, kMaxStops));
}

void VehicleRuleColumns::read_break(const CsvRow& row, std::string_view name,
                                    WindowColumns& windows, VehicleType& type) {
  const auto duration = context_.times.time(table_, row, table_.find(name));
  auto [spans, is_by_the_clock] = windows.read(row);
  if (!duration && !spans.empty())
    context_.faults.add(
        table_.where(row),
        fmt::format("a break has a window but no length; give that under {}", quoted(name)));
  const auto after = [&](std::string_view ending) {
    const Column* column = table_.find(fmt::format("{}{}", name, ending));
    const auto time = context_.times.time(table_, row, column);
    if (time && !duration)
      table_.reject(row, *column,
                    fmt::format("the break has no length; give that under {}", quoted(name)));
    return time.value_or(kUnlimited);
  };
  const double after_work = after("_after");
  const double after_driving = after("_after_driving");
  if (duration.value_or(0) == 0) return;
  for (auto& [open, close] : spans) {
    const double shift_by = is_by_the_clock && close < type.shift.open &&
                                    open + context_.day_times.day() <= type.shift.close
                                ? context_.day_times.day()
                                : 0;
    open += shift_by;
    close += shift_by;
  }
  std::ranges::sort(spans, {}, &Window::open);
  type.breaks.push_back(
      {.duration = duration.value_or(0),
       .windows = std::move(spans),
       .after_work = after_work,
       .after_driving = after_driving,
       .lapses = !says_yes(table_, row, "compulsory_breaks"),
       .is_lapse_assumed = Table::text(row, table_.find("compulsory_breaks")).empty()});
}

void VehicleRuleColumns::read(const CsvRow& row, const StopFinder& find_stop, VehicleType& type) {
  type.skills = skills_in(Table::text(row, table_.find("skills")));
  if (Table::text(row, table_.find("max_stops")) != "0") type.max_stops = count(row, "max_stops");
  read_break(row, "break", first_break_, type);
  read_break(row, "break_2", second_break_, type);
  type.has_flexible_breaks = says_yes(table_, row, "flexible_breaks");

  const auto reload_time = context_.times.time(table_, row, table_.find("reload_time"));
  type.reload_time = reload_time.value_or(0);
  for (const std::string& id : names_in(Table::text(row, table_.find("reload_depot")))) {
    const auto depot = find_stop(id);
    if (!depot)
      return table_.reject(row, *table_.find("reload_depot"),
                           fmt::format("there is no stop {}", quoted(id)));
    context_.data.stops[type.reload_depots.emplace_back(*depot)].is_depot = true;
  }
  type.max_trips = count(row, "max_trips");
  if (!type.max_trips && (reload_time || !type.reload_depots.empty())) type.max_trips = kMaxStops;
}

}  // namespace routesim::routing
