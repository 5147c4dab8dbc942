#include "fitting/trip_log.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "fitting/log_labels.hpp"
#include "support/numbers.hpp"
#include "support/text_pieces.hpp"
#include "support/times.hpp"
#include "support/timestamps.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

constexpr double kSecondsInADay = 86400;

constexpr auto kTripColumns = std::to_array<ColumnSpec>({
    {"trip_time",
     "trip_duration driving_duration drivingduration driving_time drive_time travel_time "
     "travel_duration leg_time journey_time fahrzeit fahrtdauer",
     "", ColumnSpec::kNumbers},
    {"duration", "actual actual_duration actual_time", "", ColumnSpec::kNumbers},
    {"planned",
     "planned_time planned_duration planned_travel planned_travel_time expected expected_duration "
     "estimated_duration matrix_time",
     "", ColumnSpec::kNumbers},
    {"start", "start_time trip_start started started_at start_date_time ignition_on",
     "departure departed", ColumnSpec::kNumbers},
    {"end", "end_time trip_end ended ended_at stop_time end_date_time ignition_off",
     "stop arrival arrived", ColumnSpec::kNumbers},
    {"at_stop",
     "time_at_location time_at_stop time_on_site stop_duration stopduration dwell dwell_time "
     "parked standzeit",
     "", ColumnSpec::kNumbers},
    {"distance", "km miles mileage trip_distance", "", ColumnSpec::kNumbers},
    {"speed", "average_speed avg_speed max_speed maximum_speed", "", ColumnSpec::kNumbers},
    {"from", "origin from_stop", ""},
    {"to", "destination to_stop", ""},
});

/// A row, before those of a vehicle are put in order.
struct TripRow {
  Observation labels;
  LoggedTrip trip;
  std::optional<double> start;  ///< these two in seconds, on one scale for a vehicle's day
  std::optional<double> end;
  std::optional<double> at_stop;
};

class TripReader {
 public:
  TripReader(const TextFile& file, const FitOptions& options, Faults& faults)
      : options_(options),
        faults_(faults),
        table_(file, kTripColumns, faults),
        times_(options.time_unit),
        log_{.file = file.name},
        driven_(table_.find(table_.find("trip_time") != nullptr ? "trip_time" : "duration")) {}

  StopLog read() && {
    for (const Column& column : table_.columns()) table_.take(column, "");
    for (const auto& [column, use] : {std::pair(driven_, "trip's time"),
                                      {planned_, "planned time"},
                                      {start_, "trip's start"},
                                      {end_, "trip's end"},
                                      {at_stop_, "time at the stop"},
                                      {planned_ == nullptr ? distance_ : nullptr, "distance"},
                                      {looks_up_trips() ? from_ : nullptr, "origin"},
                                      {looks_up_trips() ? to_ : nullptr, "destination"}}) {
      if (column != nullptr) table_.take(*column, use);
    }
    FitOptions labelling = options_;
    if (labelling.route_column.empty())
      labelling.route_column = "none";  // a trip's number is no route
    LabelReader labels(table_, labelling, start_, log_, faults_);
    for (const CsvRow& row : table_.rows()) {
      TripRow& one = rows_.emplace_back(TripRow{{0, row.line}});
      labels.read(row, one.labels);
      read_times(row, one);
    }
    log_.time_unit = times_.unit(faults_);
    faults_.raise_if_any();
    if (looks_up_trips()) look_up_trips();
    add_stops_and_trips();
    log_.what = at_stop_ != nullptr                               ? at_stop_->heading
                : log_.observations.empty() && driven_ != nullptr ? driven_->heading
                                                                  : "the gaps between trips";
    log_.columns = table_.uses();
    if (!log_.time_unit)
      faults_.warn(table_.where_header(),
                   "the times name no unit, so a problem will take the model to be in its own; "
                   "give `time_unit`");
    return std::move(log_);
  }

 private:
  [[nodiscard]] bool looks_up_trips() const {
    return planned_ == nullptr && from_ != nullptr && to_ != nullptr && options_.problem;
  }
  double from_seconds(double seconds) {
    return seconds * times_.factor(routing::TimeUnit::kSeconds, "a timestamp");
  }

  std::optional<Timestamp> moment_in(const CsvRow& row, const Column* column) {
    const std::string_view cell = Table::text(row, column);
    if (means_nothing(cell)) return std::nullopt;
    std::optional<Timestamp> moment = timestamp_in(cell);
    if (const auto number = plain_number(cell); number >= 1e9 && number < 1e10)
      moment = {{0.0, 0.0}, *number};
    if (!moment)
      table_.reject(row, *column, "it must be a time such as 2026-03-01 08:15:30 or 8:15");
    return moment;
  }

  void read_times(const CsvRow& row, TripRow& one) {
    constexpr auto kShort = TimeScale::Kind::kShortDuration;
    const std::optional<Timestamp> start = moment_in(row, start_);
    const std::optional<Timestamp> end = moment_in(row, end_);
    if (start) {
      const double began = start->seconds + start->offset.value_or(0);
      one.start = began;
      one.trip.clock = std::fmod(began + kSecondsInADay, kSecondsInADay);
      const double length = end ? seconds_between(*start, *end).value_or(-1) : 0;
      if (length < 0)
        table_.reject(row, *end_, "it must be after the trip's start, and written the same way");
      if (end) std::tie(one.end, one.trip.driven) = std::pair(began + length, from_seconds(length));
    }
    one.trip.driven = times_.time(table_, row, driven_, kShort).value_or(one.trip.driven);
    one.trip.planned = times_.time(table_, row, planned_, kShort).value_or(0);
    one.at_stop = times_.time(table_, row, at_stop_, kShort);
    if (planned_ == nullptr && !means_nothing(Table::text(row, distance_)))
      one.trip.distance = table_.amount(row, distance_).value_or(0);
  }

  void look_up_trips() {
    if (!options_.problem) return;
    const routing::Problem& problem = *options_.problem;
    const auto unit = problem.data().time_unit;
    if (unit.has_value() != log_.time_unit.has_value())
      faults_.stop(log_.file,
                   "of the log and the problem, only one names its unit of time; give `time_unit`");
    const double scale =
        unit && log_.time_unit ? seconds_in(*unit) / seconds_in(*log_.time_unit) : 1;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const auto from = problem.find_stop(std::string(Table::text(table_.rows()[i], from_)));
      const auto to = problem.find_stop(std::string(Table::text(table_.rows()[i], to_)));
      if (from && to && std::isfinite(problem.travel_time(*from, *to)))
        rows_[i].trip.planned = scale * problem.travel_time(*from, *to);
    }
  }

  void add_stops_and_trips() {
    constexpr double kShortestNight = 4 * 3600;
    const auto round_of = [&](const TripRow& row) {
      return std::pair(row.labels[Label::kDay], row.labels[log_.crew()]);
    };
    std::ranges::stable_sort(
        rows_, {}, [&](const TripRow& row) { return std::pair(round_of(row), row.start); });
    const bool has_rounds = log_[log_.crew()].is_there() || at_stop_ != nullptr;
    std::uint32_t round = 1;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      TripRow& row = rows_[i];
      row.trip.day = row.labels[Label::kDay];
      row.trip.round = has_rounds ? round : 0;
      if (row.trip.driven > 0) log_.trips.push_back(row.trip);
      if (i + 1 == rows_.size() || round_of(row) != round_of(rows_[i + 1])) {
        ++round;
        continue;
      }
      const std::optional<double>& next = rows_[i + 1].start;
      const std::optional<double> gap =
          next && row.end ? std::optional(*next - *row.end) : std::nullopt;
      if (!has_rounds || gap >= kShortestNight || (!row.at_stop && gap.value_or(-1) < 0)) continue;
      row.labels.time = row.at_stop ? *row.at_stop : from_seconds(gap.value_or(0));
      if (row.end) row.labels.arrival = from_seconds(*row.end);
      log_.observations.push_back(row.labels);
    }
    if (log_.observations.size() < 2) log_.observations.clear();
  }

  const FitOptions& options_;
  Faults& faults_;
  Table table_;
  TimeScale times_;
  StopLog log_;
  const Column* driven_;
  const Column* planned_ = table_.find("planned");
  const Column* start_ = table_.find("start");
  const Column* end_ = table_.find("end");
  const Column* at_stop_ = table_.find("at_stop");
  const Column* distance_ = table_.find("distance");
  const Column* from_ = table_.find("from");
  const Column* to_ = table_.find("to");
  std::vector<TripRow> rows_;
};

}  // namespace

// A log of stops may have a distance or a trip's time too, but then it has an arrival, and no
// start.
bool has_a_row_for_each_trip(const TextFile& file) {
  constexpr int kRowsToLookAt = 6;
  const TextFile head{file.name, file.text.substr(0, file.text.rfind('\n', kBytesForHeadings) + 1),
                      file.delimiter};
  Faults said_later;
  CsvReader reader(head, said_later);
  CsvRow row;
  for (int i = 0; i < kRowsToLookAt && reader.next(row); ++i) {
    const auto has = [&](std::string_view name, std::size_t most_doubt = 0) {
      return std::ranges::any_of(row.cells, [&](std::string_view cell) {
        const Column column = identify(cell, kTripColumns);
        return column.known && column.name == name && column.doubt <= most_doubt;
      });
    };
    const bool has_time =
        has("trip_time") || has("duration") || (has("start", SIZE_MAX) && has("end", SIZE_MAX));
    if ((has("from") && has("to") && has_time &&
         (has("planned") || has("distance") || has("trip_time") || has("start", SIZE_MAX))) ||
        (has("planned") && (has("trip_time") || (has("duration") && has("distance")))) ||
        (has("start") && has("end", SIZE_MAX) &&
         (has("trip_time") || has("distance") || has("speed"))))
      return true;
  }
  return false;
}

StopLog read_trip_log(const TextFile& file, const FitOptions& options, Faults& faults) {
  return TripReader(file, options, faults).read();
}

}  // namespace routesim::models
