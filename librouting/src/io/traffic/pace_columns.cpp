#include "io/traffic/pace_columns.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "routing/problem/limits.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {

PaceColumn::PaceColumn(Table& table, Faults& faults)
    : table_(table), matrices_(table.find("durations")) {
  for (const char* name : {"factor", "speed_factor", "delay"}) {
    const Column* column = table.find(name);
    if (column != nullptr && column_ != nullptr) table.take(*column, "");
    if (column_ == nullptr) column_ = column;
  }
  const Column* speed = table.find("speed");
  if (speed != nullptr) table.take(*speed, "");
  if (column_ == nullptr && matrices_ == nullptr) {
    if (speed == nullptr) table.require("factor");
    faults.stop(table.where_header(),
                fmt::format("{} is a speed, but the speed that the travel times stand for is not "
                            "known; give a factor, which is that speed divided by this one",
                            quoted(speed == nullptr ? "" : speed->heading)));
  }
  are_all_large_ = column_ != nullptr && are_all_large();
}

// No road is ten times slower all day, so such numbers are percentages or speeds.
bool PaceColumn::are_all_large() const {
  return column_->label.find('%') == std::string::npos &&
         std::ranges::all_of(table_.rows(), [&](const CsvRow& row) {
           const std::string_view cell = Table::text(row, column_);
           return means_nothing(cell) || number_with_either_mark(cell) > 10;
         });
}

std::optional<double> PaceColumn::typed_in(const CsvRow& row) {
  const auto refuse = [&](std::string_view rule) {
    table_.reject(row, *column_, rule);
    return std::nullopt;
  };
  std::string_view cell = Table::text(row, column_);
  const bool is_percent = cell.ends_with('%') || column_->label.find('%') != std::string::npos;
  if (column_->name == "delay" && !is_percent && cell != "0")
    return refuse("it must be a percentage, such as 30%; or give a factor, such as 1.3");
  if (are_all_large_)
    return refuse("it looks like a percentage or a speed; write 1.3 or 130% for 30% longer");
  for (const std::string_view sign : {"%", "x", "×"}) {
    if (cell.ends_with(sign)) cell = trimmed(cell.substr(0, cell.size() - sign.size()));
  }
  const bool is_below_zero = cell.starts_with('-');
  if (is_below_zero && !is_percent) return refuse("it must be above 0");
  const bool is_signed = is_below_zero || cell.starts_with('+');
  if (means_nothing(cell.substr(is_signed ? 1 : 0))) return refuse("it must be a number");
  const auto value = table_.amount_in(cell.substr(is_signed ? 1 : 0), row, *column_);
  if (!value || !is_percent) return value;
  if (is_signed || column_->name == "delay") return (100 + (is_below_zero ? -1 : 1) * *value) / 100;
  if (*value >= 50 || column_->name != "factor") return *value / 100;
  return refuse(
      fmt::format("write +{0:g}% if trips take so much longer, or {1:g} if they take "
                  "that share of the time",
                  *value, *value / 100));
}

double PaceColumn::factor_in(const CsvRow& row) {
  if (column_ == nullptr) return 1;
  if (means_nothing(Table::text(row, column_))) {
    if (matrices_ == nullptr) table_.reject(row, *column_, "write 1 for the usual travel times");
    return 1;
  }
  const double value = typed_in(row).value_or(1);
  if (value < 1 / kMaxFactor || value > kMaxFactor) {
    table_.reject(row, *column_,
                  fmt::format("a factor must be from {:g} to {:g}", 1 / kMaxFactor, kMaxFactor));
    return 1;
  }
  if (value != 1 && !means_nothing(Table::text(row, matrices_)))
    table_.reject(row, *column_, "the row also names a matrix, so leave one of the two empty");
  return column_->name == "speed_factor" ? 1 / value : value;
}

}  // namespace routesim::routing
