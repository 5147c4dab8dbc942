// A matrix with a row for each trip: from, to, and its time or distance or both. With a column of
// hours it is several matrices.
#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "io/common/columns.hpp"
#include "io/matrices/matrices.hpp"
#include "routing/io/common/stop_finder.hpp"
#include "support/csv.hpp"
#include "support/headings.hpp"
#include "support/limits.hpp"
#include "support/numbers.hpp"
#include "support/quantities.hpp"
#include "support/text_pieces.hpp"
#include "support/timestamps.hpp"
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
    {"hour", kHourSpellings, "time_of_day"},
});

constexpr double kNotGiven = -1;

struct TripHeadings {
  std::size_t from = 0;
  std::size_t to = 0;
  std::optional<Column> hour;
  std::vector<Column> others;
};

bool is_of_times(const Column& column) {
  return column.name == "duration" || time_unit_named(last_word(column.heading));
}

/// Leaves `row` at the header. A stop's id is no heading.
std::optional<TripHeadings> trip_headings_in(CsvReader& reader, CsvRow& row,
                                             const StopFinder& find_stop) {
  constexpr std::size_t kMostHeadings = 20;
  for (int tries = 0; tries < 10 && reader.next(row) && row.cells.size() <= kMostHeadings;
       ++tries) {
    std::vector<Column> columns;
    for (const std::string_view heading : row.cells) {
      columns.push_back(find_stop(heading) ? Column() : identify(heading, kTripColumns));
      columns.back().index = columns.size() - 1;
    }
    const auto from = std::ranges::find(columns, "from", &Column::name);
    const auto to = std::ranges::find(columns, "to", &Column::name);
    if (from == columns.end() || to == columns.end()) continue;
    TripHeadings headings{from->index, to->index};
    std::erase_if(columns, [&](const Column& c) {
      return c.index == headings.from || c.index == headings.to || c.heading.empty();
    });
    // With no other column of times, "hour" is the unit of the trip's.
    const auto hour = std::ranges::find(columns, "hour", &Column::name);
    if (hour != columns.end() && std::ranges::any_of(columns, [&](const Column& c) {
          return c.name != "hour" && is_of_times(c);
        })) {
      headings.hour = *hour;
      columns.erase(hour);
    }
    headings.others = std::move(columns);
    return headings;
  }
  return std::nullopt;
}

class LongMatrixReader {
 public:
  LongMatrixReader(const TextFile& file, const std::vector<Stop>& stops, Faults& faults)
      : file_(file), stops_(stops), faults_(faults), find_stop_(stops) {}

  std::optional<LongMatrices> read() {
    CsvReader reader(file_, faults_);
    auto headings = trip_headings_in(reader, row_, find_stop_);
    if (!headings) return std::nullopt;
    headings_ = std::move(*headings);
    for (const Column& column : headings_.others) add_values(column, headings_.others.size() == 1);
    require_matrix_within_limit(stops_.size(), file_.name, faults_);
    if (values_.empty())
      faults_.stop(where(), "no column beside from and to is a duration or a distance; name it so");
    std::error_code ignored;
    bytes_ =
        file_.rest_at == 0 ? file_.text.size() : std::filesystem::file_size(file_.name, ignored);
    if (4 * bytes_ < stops_.size() * stops_.size())
      faults_.stop(file_.name, fmt::format("the file is too short for the trips among {} stops",
                                           stops_.size()));
    for (Values& values : values_) {
      if (!is_by_the_hour(values)) values.cells.resize(stops_.size() * stops_.size(), kNotGiven);
    }
    while (reader.next(row_)) read_trip(reader);
    read_further_pieces(reader.delimiter());
    faults_.raise_if_any();
    if (!stranger_.empty())
      faults_.warn(file_.name, stranger_ + " is not a stop; such rows are ignored");
    LongMatrices matrices;
    for (Values& values : values_) finish(values, matrices);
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

  [[nodiscard]] bool is_by_the_hour(const Values& values) const {
    return headings_.hour && values.role == &LongMatrices::durations;
  }

  void read_further_pieces(char delimiter) {
    TextFile piece;
    for (const TextFile* last = &file_; last->rest_at != 0; last = &piece) {
      piece = next_piece(*last, faults_);
      piece.delimiter = delimiter;
      for (CsvReader reader(piece, faults_); reader.next(row_);) read_trip(reader);
    }
  }

  void finish(Values& values, LongMatrices& matrices) {
    if (values.has_clocks && values.has_numbers)
      faults_.stop(file_.name, "some cells are h:mm and some are plain numbers; use one form");
    const auto matrix_of = [&](std::vector<double>& cells, const std::string& name, bool says_so) {
      fill_gaps(cells, name, says_so);
      return CsvMatrix{finish_matrix(stops_.size(), std::move(cells), name, faults_),
                       values.has_clocks ? "s" : values.unit};
    };
    if (!is_by_the_hour(values) || merge_hours_into(values.cells)) {
      matrices.*values.role = matrix_of(values.cells, file_.name, &values == values_.data());
      return;
    }
    for (auto& [seconds, cells] : by_hour_) {
      const std::string name =
          fmt::format("{}, at {}", file_.name, clock(seconds, TimeUnit::kSeconds));
      matrices.hours.push_back({seconds, matrix_of(cells, name, !has_told_of_gaps_)});
    }
    matrices.durations = matrices.hours.front().times;
  }

  /// Where no trip is given for two hours, the column only says when each was measured.
  bool merge_hours_into(std::vector<double>& merged) const {
    std::vector<double> cells(stops_.size() * stops_.size(), kNotGiven);
    for (const auto& [seconds, of_hour] : by_hour_) {
      for (std::size_t at = 0; at < cells.size(); ++at) {
        if (of_hour[at] != kNotGiven && std::exchange(cells[at], of_hour[at]) != kNotGiven)
          return false;
      }
    }
    faults_.warn(file_.name,
                 fmt::format("no trip is given for two hours, so the column {} is not read",
                             quoted(headings_.hour.value().heading)));
    merged = std::move(cells);
    return true;
  }

  /// Null if the row's hour is refused.
  std::vector<double>* cells_of_hour(const Column& column) {
    const std::string_view text = cell(column.index);
    if (const auto known = by_spelling_.find(text); known != by_spelling_.end())
      return known->second;
    const auto hours = number_with_either_mark(text);
    const auto seconds = hours ? std::optional(3600 * *hours) : time_of_day_in(text);
    if (!seconds || *seconds < 0 || *seconds >= 86400) {
      faults_.add(where(), fmt::format("{} is {}; it must be an hour from 0 to 23, or a time such "
                                       "as 7:30",
                                       printable(column.heading), quoted(text)));
      return nullptr;
    }
    const std::size_t size = stops_.size() * stops_.size();
    if (!by_hour_.contains(*seconds) && by_hour_.size() * size > 8 * bytes_ + 1'000'000)
      faults_.stop(where(), fmt::format("the file is too short for the trips among {} stops at {} "
                                        "hours",
                                        stops_.size(), by_hour_.size() + 1));
    std::vector<double>& cells = by_hour_.try_emplace(*seconds, size, kNotGiven).first->second;
    return by_spelling_[std::string(text)] = &cells;
  }

  /// Rows mostly come in order, so trying the `last` stop and the next spares a search.
  std::optional<StopIndex> stop_in(std::size_t column, StopIndex& last) const {
    const std::string_view name = cell(column);
    for (const StopIndex guess : {last, last + 1}) {
      if (guess < stops_.size() && stops_[guess].id == name) return last = guess;
    }
    const auto stop = find_stop_(name);
    last = stop.value_or(last);
    return stop;
  }

  void add_values(const Column& column, bool is_alone) {
    const std::string word = last_word(column.heading);
    const bool is_time = is_of_times(column);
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

  void read_trip(CsvReader& reader) {
    const auto from = stop_in(headings_.from, last_from_);
    const auto to = stop_in(headings_.to, last_to_);
    if (!from || !to) {
      if (stranger_.empty())
        stranger_ = fmt::format("{}, on line {},",
                                quoted(cell(from ? headings_.to : headings_.from)), row_.line);
      return;
    }
    for (Values& values : values_) {
      const bool has_hour = is_by_the_hour(values);
      std::vector<double>* cells = has_hour ? cells_of_hour(headings_.hour.value()) : &values.cells;
      if (cells == nullptr) continue;
      double& length = (*cells)[*from * stops_.size() + *to];
      const double given = value_in(values, reader);
      if (length == kNotGiven) length = given;
      // The way, and so its length, may differ by the hour; the first is kept.
      if (length != given && (has_hour || !headings_.hour))
        faults_.add(where(), fmt::format("the trip from {} to {} was given before, differently",
                                         quoted(cell(headings_.from)), quoted(cell(headings_.to))));
    }
  }

  double value_in(Values& values, CsvReader& reader) {
    const std::string_view text = cell(values.column.index);
    std::string why_not;
    std::optional<double> value = reader.number(text, why_not);
    if (!value && (means_nothing(text) || means_unlimited(text))) return kNoRoad;
    values.has_numbers = values.has_numbers || value > 0;
    if (!value) {
      const auto clock = clock_time(text);
      value = clock ? clock->in_seconds(first_clock_part(canonical_name(values.column.heading)))
                    : spelt_duration(text);
      if (clock) why_not = ambiguous_clock_advice("the heading");
      values.has_clocks = values.has_clocks || value;
    }
    if (value && *value >= 0 && *value <= kMaxValue) return *value;
    if (why_not.empty())
      why_not = fmt::format("it must be from 0 to {:g}, or empty for no road", kMaxValue);
    faults_.add(where(), fmt::format("{} is {}; {}", printable(values.column.heading), quoted(text),
                                     why_not));
    return 0;
  }

  /// A list with each pair once holds for both ways. In any other, a missing trip is impossible.
  void fill_gaps(std::vector<double>& cells, const std::string& name, bool says_so) {
    const std::size_t size = stops_.size();
    for (std::size_t i = 0; i < size; ++i) cells[i * size + i] = 0;
    if (std::ranges::count(cells, kNotGiven) == 0) return;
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
    has_told_of_gaps_ = true;
    faults_.warn(
        name,
        has_each_pair_once
            ? "each pair of stops is listed once, so travel is taken to be the same both ways"
            : fmt::format("no row gives {}, such as from {} to {}; they are taken as impossible",
                          counted(missing, "trip"), quoted(stops_[first / size].id),
                          quoted(stops_[first % size].id)));
  }

  const TextFile& file_;
  const std::vector<Stop>& stops_;
  Faults& faults_;
  CsvRow row_;
  StopFinder find_stop_;
  TripHeadings headings_;
  std::uintmax_t bytes_ = 0;
  StopIndex last_from_ = 0;
  StopIndex last_to_ = 0;
  std::map<double, std::vector<double>> by_hour_;  // by the seconds after midnight
  std::map<std::string, std::vector<double>*, std::less<>> by_spelling_;
  std::vector<Values> values_;
  bool has_told_of_gaps_ = false;
  std::string stranger_;  // the first
};

}  // namespace

bool has_trips_by_the_hour(const TextFile& file) try {
  Faults unheard;
  CsvReader reader(file, unheard);
  CsvRow row;
  const std::vector<Stop> no_stops;
  const auto headings = trip_headings_in(reader, row, StopFinder(no_stops));
  return headings && headings->hour;
} catch (const InputError&) {
  return false;
}

std::optional<LongMatrices> read_long_matrix(const TextFile& file, const std::vector<Stop>& stops,
                                             Faults& faults) {
  return LongMatrixReader(file, stops, faults).read();
}

}  // namespace routesim::routing
