// A matrix with a row for each trip: from, to, and its time or distance or both.
#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "io/common/stop_finder.hpp"
#include "io/matrices/matrices.hpp"
#include "support/csv.hpp"
#include "support/headings.hpp"
#include "support/limits.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

constexpr auto kTripColumns = std::to_array<ColumnSpec>({
    {"from",
     "from_id from_stop origin origin_id source source_id src start von de desde origen origine "
     "van"},
    {"to",
     "to_id to_stop destination destination_id dest target target_id dst end nach ziel vers hasta "
     "destino naar"},
    {"duration",
     "durations time travel_time drive_time driving_time fahrzeit dauer zeit duree temps tiempo "
     "duracion reistijd tijd"},
    {"distance",
     "distances length dist travel_distance entfernung distanz strecke distancia afstand"},
});

constexpr double kNotGiven = -1;

class LongMatrixReader {
 public:
  LongMatrixReader(const TextFile& file, const std::vector<Stop>& stops, Faults& faults)
      : file_(file), stops_(stops), faults_(faults), reader_(file, faults), find_stop_(stops) {}

  std::optional<LongMatrices> read() {
    if (!read_header()) return std::nullopt;
    require_matrix_within_limit(stops_.size(), file_.name, faults_);
    if (values_.empty())
      faults_.stop(where(), "no column beside from and to is a duration or a distance; name it so");
    if (4 * file_.text.size() < stops_.size() * stops_.size())
      faults_.stop(file_.name, fmt::format("the file is too short for the trips among {} stops",
                                           stops_.size()));
    for (Values& values : values_) values.cells.resize(stops_.size() * stops_.size(), kNotGiven);
    while (reader_.next(row_)) read_trip();
    faults_.raise_if_any();
    if (!stranger_.empty())
      faults_.warn(file_.name, stranger_ + " is not a stop; such rows are ignored");
    LongMatrices matrices;
    for (Values& values : values_) {
      fill_gaps(values.cells, &values == values_.data());
      if (values.has_clocks && values.has_numbers)
        faults_.stop(file_.name, "some cells are h:mm and some are plain numbers; use one form");
      matrices.*
          values.role = {finish_matrix(stops_.size(), std::move(values.cells), file_.name, faults_),
                         values.has_clocks ? "s" : values.unit};
    }
    return matrices;
  }

 private:
  struct Values {
    std::optional<CsvMatrix> LongMatrices::*role;
    Column column;
    std::string unit;
    std::vector<double> cells;
    bool has_clocks = false;
    bool has_numbers = false;
  };

  [[nodiscard]] std::string where() const { return at_line(file_.name, row_.line); }

  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < row_.cells.size() ? row_.cells[column] : "";
  }

  bool read_header() {
    constexpr std::size_t kMostHeadings = 20;
    for (int tries = 0; tries < 10 && reader_.next(row_) && row_.cells.size() <= kMostHeadings;
         ++tries) {
      std::vector<Column> columns;
      for (const std::string_view heading : row_.cells) {
        columns.push_back(find_stop_(heading) ? Column() : identify(heading, kTripColumns));
        columns.back().index = columns.size() - 1;
      }
      const auto from = std::ranges::find(columns, "from", &Column::name);
      const auto to = std::ranges::find(columns, "to", &Column::name);
      if (from == columns.end() || to == columns.end()) continue;
      std::tie(from_, to_) = std::pair(from->index, to->index);
      std::erase_if(columns, [&](const Column& c) {
        return c.index == from_ || c.index == to_ || c.heading.empty();
      });
      for (const Column& column : columns) add_values(column, columns.size() == 1);
      return true;
    }
    return false;
  }

  void add_values(const Column& column, bool is_alone) {
    const std::string word = last_word(column.heading);
    const bool is_time = column.name == "duration" || time_unit_named(word);
    const bool is_length = column.name == "distance" || metres_in(word);
    const auto role = is_time     ? &LongMatrices::durations
                      : is_length ? &LongMatrices::distances
                                  : &LongMatrices::unnamed;
    if ((!is_time && !is_length && !is_alone) ||
        std::ranges::count(values_, role, &Values::role) > 0) {
      faults_.warn(where(), fmt::format("the column {} is not read", quoted(column.heading)));
      return;
    }
    values_.push_back({role, column, time_unit_named(word) || metres_in(word) ? word : ""});
  }

  void read_trip() {
    const auto from = find_stop_(cell(from_));
    const auto to = find_stop_(cell(to_));
    if (!from || !to) {
      if (stranger_.empty())
        stranger_ = fmt::format("{}, on line {},", quoted(cell(from ? to_ : from_)), row_.line);
      return;
    }
    for (Values& values : values_) {
      double& length = values.cells[*from * stops_.size() + *to];
      const double given = value_in(values);
      if (length != kNotGiven && length != given)
        faults_.add(where(), fmt::format("the trip from {} to {} was given before, differently",
                                         quoted(cell(from_)), quoted(cell(to_))));
      length = given;
    }
  }

  double value_in(Values& values) {
    const std::string_view text = cell(values.column.index);
    if (means_nothing(text) || means_unlimited(text)) return kNoRoad;
    std::string why_not = fmt::format("it must be from 0 to {:g}, or empty for no road", kMaxValue);
    std::optional<double> value = reader_.number(text, why_not);
    values.has_numbers = values.has_numbers || value > 0;
    if (!value) {
      const auto clock = clock_time(text);
      value = clock ? clock->in_seconds(first_clock_part(canonical_name(values.column.heading)))
                    : spelt_duration(text);
      if (clock) why_not = ambiguous_clock_advice("the heading");
      values.has_clocks = values.has_clocks || value;
    }
    if (value && *value >= 0 && *value <= kMaxValue) return *value;
    faults_.add(where(), fmt::format("{} is {}; {}", printable(values.column.heading), quoted(text),
                                     why_not));
    return 0;
  }

  /// A list with each pair once holds for both ways. In any other, a missing trip is impossible.
  void fill_gaps(std::vector<double>& cells, bool says_so) const {
    const std::size_t size = stops_.size();
    std::size_t missing = 0;
    std::size_t first = 0;
    bool has_each_pair_once = size > 1;
    for (std::size_t at = 0; at < cells.size(); ++at) {
      if (at / size == at % size) continue;
      has_each_pair_once &=
          (cells[at] == kNotGiven) != (cells[at % size * size + at / size] == kNotGiven);
      if (cells[at] == kNotGiven && missing++ == 0) first = at;
    }
    for (std::size_t at = 0; at < cells.size(); ++at) {
      if (cells[at] != kNotGiven) continue;
      cells[at] = kNoRoad;
      if (has_each_pair_once) cells[at] = cells[at % size * size + at / size];
    }
    if (missing == 0 || !says_so) return;
    faults_.warn(
        file_.name,
        has_each_pair_once
            ? "each pair of stops is listed once, so travel is taken to be the same both ways"
            : fmt::format("no row gives {}, such as from {} to {}; they are taken as impossible",
                          counted(missing, "trip"), quoted(stops_[first / size].id),
                          quoted(stops_[first % size].id)));
  }

  const TextFile& file_;
  const std::vector<Stop>& stops_;
  Faults& faults_;
  CsvReader reader_;
  CsvRow row_;
  StopFinder find_stop_;
  std::size_t from_ = 0;
  std::size_t to_ = 0;
  std::vector<Values> values_;
  std::string stranger_;  // the first
};

}  // namespace

std::optional<LongMatrices> read_long_matrix(const TextFile& file, const std::vector<Stop>& stops,
                                             Faults& faults) {
  return LongMatrixReader(file, stops, faults).read();
}

}  // namespace routesim::routing
