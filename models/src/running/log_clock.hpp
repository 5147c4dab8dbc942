// From the times that a log shows to those of a problem.
#pragma once

#include <optional>
#include <string_view>

#include "routesim/routing/problem.hpp"
#include "support/timestamps.hpp"

namespace routesim::models {

struct LogTime {
  double time = 0;             ///< in the problem's unit
  std::optional<double> date;  ///< of the working day that it belongs to, in days since 1970
};

/// A working day begins three hours before the earliest shift, so a night shift is one day.
class LogClock {
 public:
  explicit LogClock(const routing::Problem& problem);

  /// Shows it a date, so that it can tell whether days or months come first.
  void survey(std::string_view cell);

  /// A clock, a timestamp, a spreadsheet's or Unix's count, or a number in `unit`, which defaults
  /// to the problem's. Nothing if it is none of these, or needs a unit that the problem lacks.
  [[nodiscard]] std::optional<LogTime> read(std::string_view cell,
                                            std::optional<routing::TimeUnit> unit = {}) const;
  [[nodiscard]] std::optional<double> date(std::string_view cell) const;

  /// Whether the problem's times pass a whole day, so that dates do not part one day from the next.
  [[nodiscard]] bool spans_days() const { return spans_days_; }
  [[nodiscard]] double day() const;

 private:
  [[nodiscard]] std::optional<double> date_of(const Timestamp& stamp) const;
  /// On the problem's clock, which is UTC where its times are seconds since 1970.
  [[nodiscard]] double seconds_of(const Timestamp& stamp) const;
  [[nodiscard]] LogTime at(double seconds, std::optional<double> date) const;

  std::optional<routing::TimeUnit> unit_;
  double utc_offset_;
  double dawn_ = 0;  // in seconds
  double last_ = 0;  // the problem's latest time, in its unit
  bool spans_days_ = false;
  bool is_month_first_ = false;
};

}  // namespace routesim::models
