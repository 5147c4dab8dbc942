// Times of day in tables: windows, shifts and departures.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "support/times.hpp"
#include "support/timestamps.hpp"

namespace routesim {

/// The two ends of a window, as typed. An open end is empty.
struct TypedSpan {
  std::string from;
  std::string to;
};

/// "8:00-12:00", "8 to 12; 2-5pm", "before 10:00" or "any time"; nothing if it is none of these.
std::optional<std::vector<TypedSpan>> spans_in(std::string_view cell);

/// What 0830 or 0.354 means shows only beside the other times, so every one is first passed to
/// `survey`, and only then read. Dates count from the earliest.
class DayTimes {
 public:
  struct Time {
    double value = 0;
    bool is_clock = false;  ///< and has no date, so that it may be the next day's
  };
  enum class End { kFrom, kTo };

  /// The midnight that times count from.
  struct DayZero {
    double day = 0;              ///< since 1970
    std::optional<double> zone;  ///< its offset, in seconds
  };

  DayTimes(TimeScale& scale, Faults& faults) : scale_(scale), faults_(faults) {}

  void survey(const Table& table, const Column& column, std::string_view text);
  /// Every cell of a column, which may be null.
  void survey(const Table& table, const Column* column);

  /// `text` is the column's cell, or a part of it.
  std::optional<Time> read(std::string_view text, Table& table, const CsvRow& row,
                           const Column& column, End end);
  std::optional<Time> read(Table& table, const CsvRow& row, const Column* column, End end);

  /// In the common unit; 0 until that is known.
  [[nodiscard]] double day() const;
  /// From the first date seen to the last.
  [[nodiscard]] double days_spanned() const;

  /// Nothing if no date was seen.
  [[nodiscard]] std::optional<DayZero> day_zero() const;
  /// Makes dates count from another table's first day; those before it come out below 0.
  void count_from(const DayZero& zero) {
    given_day_ = zero.day;
    zone_ = zero.zone;
  }

  /// Call it once all is surveyed: times that name a zone are then converted to this one. False if
  /// none does.
  bool convert_to(std::string_view zone);

 private:
  enum class Notation { kPlain, kNoColon, kDotted, kHours, kShareOfDay };

  /// Of one table's numbers that name no unit.
  struct Evidence {
    std::string example;
    bool has_leading_zero = false;
    bool has_fraction = false;
    bool in_spans = true;
    bool fits_no_colon = true;
    bool fits_dotted = true;
    bool fits_hours = true;
    bool fits_shares = true;
    bool is_on_quarters = true;
    std::optional<Notation> notation;
  };

  void note_date(const Timestamp& stamp);
  [[nodiscard]] double seconds_of(const Timestamp& stamp) const;
  [[nodiscard]] std::size_t date_order() const;
  Notation notation_of(const Table& table);
  [[nodiscard]] Notation likeliest(const Evidence& evidence, const Table& table) const;

  TimeScale& scale_;
  Faults& faults_;
  std::map<const Table*, Evidence> evidence_;
  bool has_clocks_ = false;
  std::optional<double> zone_;  // the first one seen
  std::optional<double> given_day_;

  struct Dates {
    double first = 1e9;
    double last = -1e9;
    bool are_possible = true;
    double earliest = 1e18;  ///< of those with a zone, in seconds since 1970
  };
  std::array<Dates, 2> dates_;  // with the day first, and with the month first
};

}  // namespace routesim
