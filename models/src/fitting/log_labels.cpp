#include "fitting/log_labels.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "fitting/log_columns.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

/// What stands before the time of day, or the day in a spreadsheet's or Unix's count.
std::string_view date_part(std::string_view cell) {
  const std::size_t colon = cell.find(':');
  if (colon == std::string_view::npos) return cell;
  if (colon == 0) return "";
  return trimmed(cell.substr(0, cell.find_last_not_of("0123456789", colon - 1) + 1));
}

std::string day_counted_in(std::string_view cell, bool is_an_arrival) {
  constexpr double kDay = 86400;
  const std::optional<double> number = number_with_either_mark(cell);
  if (number >= 1e9 && number < 1e10) return fmt::format("{}", static_cast<int>(*number / kDay));
  if (number > 30'000 && number < 70'000 && (!is_an_arrival || *number != std::floor(*number)))
    return fmt::format("{}", static_cast<int>(*number));
  return number && is_an_arrival ? "" : std::string(cell);
}

}  // namespace

LabelReader::LabelReader(Table& table, const FitOptions& options, const Column* arrival,
                         StopLog& log, Faults& faults)
    : table_(table), log_(log), faults_(faults) {
  const std::array given = {&options.date_column, &options.driver_column, &options.vehicle_column,
                            &options.route_column, &options.stop_column};
  for (std::size_t label = 0; label < given.size(); ++label)
    columns_.at(label) = column_for(kLabelColumns.at(label).name, *given.at(label));
  size_ = column_for("size", options.size_column);
  choose_by(options);
  for (std::size_t label = 0; label < static_cast<std::size_t>(Label::kBy); ++label) {
    if (columns_.at(label) != nullptr)
      table.take(*columns_.at(label), std::string(kLabelColumns.at(label).name));
  }
  if (size_ != nullptr) table.take(*size_, "size");
  dates_are_arrivals_ = column_of(Label::kDay) == nullptr && options.date_column.empty();
  if (dates_are_arrivals_) column_of(Label::kDay) = arrival;
  for (std::size_t label = 0; label < kLabels; ++label) {
    if (columns_.at(label) != nullptr) log.labels.at(label).heading = columns_.at(label)->heading;
  }
}

const Column* LabelReader::column_for(std::string_view name, std::string_view given) const {
  if (given == "none") return nullptr;
  const Column* best = nullptr;
  std::size_t least_doubt = 0;
  std::vector<std::string_view> headings;
  for (const Column& column : table_.columns()) {
    headings.emplace_back(column.heading);
    if (!given.empty() && canonical_name(column.heading) == canonical_name(given)) return &column;
    const Column meant = identify(column.heading, kLabelColumns);
    const bool needs_digits = name == "date" || name == "size";
    if (!meant.known || meant.name != name || table_.is_taken(column) || table_.is_blank(column) ||
        (needs_digits && !table_.holds_numbers(column)) ||
        (best != nullptr && meant.doubt >= least_doubt))
      continue;
    best = &column;
    least_doubt = meant.doubt;
  }
  if (!given.empty()) faults_.stop(table_.where_header(), unknown_name("column", given, headings));
  return best;
}

void LabelReader::choose_by(const FitOptions& options) {
  const Column* by = options.by.empty() ? nullptr : column_for("", options.by);
  const bool names_stops =
      is_among(canonical_name(options.by), "stop stop_id id customer customer_id");
  if (by != nullptr)
    log_.by_kind = options.by_kind.value_or(names_stops ? ByKind::kStops : ByKind::kGroups);
  const Label own = log_.by_kind == ByKind::kStops ? Label::kStop : Label::kGroup;
  column_of(Label::kGroup) = options.by == "none" ? nullptr : column_for("group", "");
  // A column that has means of its own leaves nothing for a factor to explain.
  for (const Column*& column : columns_) {
    if (column == by) column = nullptr;
  }
  if (size_ == by) size_ = nullptr;
  if (by != nullptr) column_of(own) = by;
  column_of(Label::kBy) = column_of(own);
}

std::uint32_t LabelReader::number_of(std::size_t label, std::string_view cell) {
  const bool is_date = label == static_cast<std::size_t>(Label::kDay);
  if (is_date) cell = date_part(cell);
  const auto [typed, is_new] = as_typed_.at(label).try_emplace(cell, 0);
  if (!is_new) return typed->second;
  const std::string name = is_date ? day_counted_in(cell, dates_are_arrivals_)
                                   : std::string(without_formula_guard(cell));
  if (name.empty() || (label < static_cast<std::size_t>(Label::kStop) && means_nothing(name)))
    return 0;
  std::vector<std::string>& names = log_.labels.at(label).names;
  const auto [known, is_first] =
      in_any_case_.at(label).try_emplace(caseless(name), static_cast<std::uint32_t>(names.size()));
  if (is_first) names.push_back(name);
  return typed->second = known->second;
}

void LabelReader::read(const CsvRow& row, Observation& observation) {
  for (std::size_t label = 0; label < kLabels; ++label) {
    if (columns_.at(label) != nullptr)
      observation.labels.at(label) = number_of(label, Table::text(row, columns_.at(label)));
  }
  if (!means_nothing(Table::text(row, size_))) observation.size = table_.amount(row, size_);
}

std::vector<std::uint32_t> rounds_of(const StopLog& log, const std::vector<Observation>& rows) {
  using Key = std::array<std::uint32_t, 3>;
  const Label crew = log.crew();
  std::map<Key, std::uint32_t> known = {{Key(), 0}};
  std::vector<std::uint32_t> rounds;
  rounds.reserve(rows.size());
  auto latest = known.begin();
  for (const Observation& row : rows) {
    const Key key = {row[Label::kDay], row[crew], row[Label::kRoute]};
    if (key != latest->first)
      latest = known.try_emplace(key, static_cast<std::uint32_t>(known.size())).first;
    rounds.push_back(latest->second);
  }
  return rounds;
}

}  // namespace routesim::models
