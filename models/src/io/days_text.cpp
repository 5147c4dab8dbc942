#include "models/io/days_text.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/days_sources.hpp"
#include "io/hdf5.hpp"
#include "models/uncertainty/day_collector.hpp"
#include "support/csv.hpp"
#include "support/numbers.hpp"
#include "support/text_pieces.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"
#include "support/workbook.hpp"

namespace routesim::models {
namespace {

/// Moves the reader past any titles to the header. False if it is that of a log.
bool find_header(CsvReader& reader, const routing::Problem& problem, CsvRow& header) {
  const DayHeadings meaning_of(problem);
  const auto is_column = [&](std::string_view cell) {
    return meaning_of(cell).kind == DayHeading::Kind::kColumn;
  };
  const auto is_of_a_log = [](std::string_view cell) {
    return has_any(words_in(cell),
                   "service duration dwell arrival arrived departure seconds minutes ankunft "
                   "arrivee llegada aankomst");
  };
  while (reader.next(header)) {
    const auto columns = std::ranges::count_if(header.cells, is_column);
    const auto filled = std::ssize(header.cells) - std::ranges::count(header.cells, "");
    if (filled > 1 && columns <= 1 && std::ranges::any_of(header.cells, is_of_a_log)) return false;
    if (columns > 0 || filled > 1) break;
  }
  return true;
}

class WideTable {
 public:
  WideTable(const routing::Problem& problem, const std::string& name, const CsvRow& header,
            Faults& faults)
      : name_(name),
        faults_(faults),
        headings_(header.cells.begin(), header.cells.end()),
        collector_(problem, name, header.line, headings_, faults),
        values_(headings_.size()) {}

  void read(CsvReader& reader) {
    for (CsvRow row; reader.next(row);) {
      const auto filled =
          row.cells.rend() - std::find_if(row.cells.rbegin(), row.cells.rend(),
                                          [](std::string_view cell) { return !cell.empty(); });
      if (row.cells.front().starts_with('#') || std::ranges::equal(row.cells, headings_)) continue;
      if (is_among(canonical_name(row.cells.front()), "total totals sum mean average")) continue;
      if (filled > std::ssize(headings_)) {
        faults_.add(
            at_line(name_, row.line),
            fmt::format("the row has {} cells, but the header has {}", filled, headings_.size()));
        continue;
      }
      row.cells.resize(headings_.size());
      for (std::size_t i = 0; i < values_.size(); ++i) values_[i] = value_in(reader, row, i);
      collector_.add(values_, row.line);
    }
  }

  RecordedDays finish() && { return std::move(collector_).finish(); }

 private:
  double value_in(CsvReader& reader, const CsvRow& row, std::size_t column) {
    const DayHeading& meaning = collector_.meanings()[column];
    if (meaning.kind == DayHeading::Kind::kUnknown || meaning.kind == DayHeading::Kind::kLabel)
      return 0;
    std::string_view cell = row.cells[column];
    if (const auto number = reader.number(cell, why_not_)) return *number;
    if (means_nothing(cell) || lowercase(cell) == "nan") return std::nan("");

    const auto from = [&](routing::TimeUnit unit) {
      return collector_.factor_from(unit, column, row.line);
    };
    const double of_heading = meaning.unit ? from(*meaning.unit) : 1;
    const std::optional<ClockTime> clock = clock_time(cell);
    if (const auto seconds = clock ? clock->in_seconds(meaning.unit) : spelt_duration(cell);
        seconds && meaning.is_time())
      return *seconds * from(routing::TimeUnit::kSeconds) / of_heading;
    if (const auto unit = meaning.is_time() ? take_time_unit(cell) : std::nullopt) {
      if (const auto number = reader.number(trimmed(cell), why_not_))
        return *number * from(*unit) / of_heading;
    }
    faults_.add(at_line(name_, row.line),
                fmt::format("{} is {}; {}", quoted(headings_[column]), quoted(row.cells[column]),
                            clock && meaning.is_time()
                                ? "that may be hours or minutes, so write it as h:mm:ss"
                                : why_not_));
    return 0;
  }

  std::string name_;
  Faults& faults_;
  std::vector<std::string> headings_;
  DayCollector collector_;
  std::vector<double> values_;
  std::string why_not_;
};

}  // namespace

RecordedDays days_in(TextFile text, const routing::Problem& problem, Faults& faults) {
  std::optional<CsvReader> reader(std::in_place, text, faults);
  CsvRow header;
  if (!find_header(*reader, problem, header)) {
    Faults said_before;  // of the encoding
    return days_in_log(text.rest_at == 0 ? text : read_text(text.name, said_before), problem,
                       faults);
  }
  if (header.cells.empty()) faults.stop(text.name, "it has no header with the stops' ids");
  WideTable table(problem, text.name, header, faults);
  const char delimiter = reader->delimiter();
  for (table.read(*reader); text.rest_at != 0; table.read(*reader)) {
    text = next_piece(text, faults);
    text.delimiter = delimiter;
    reader.emplace(text, faults);
  }
  return std::move(table).finish();
}

RecordedDays read_days(const std::filesystem::path& path, const routing::Problem& problem,
                       const routing::WarningHandler& warn) {
  Faults faults(warn);
  if (is_hdf5(path)) return days_in_hdf5(path, problem, faults);
  std::optional<TextFile> text = first_piece(path, faults);
  return days_in(text ? std::move(*text) : read_text_or_sheet(path, "days log", faults), problem,
                 faults);
}

}  // namespace routesim::models
