// Times in tables, which may each name a unit or leave it unsaid.
#pragma once

#include <optional>
#include <string>

#include "support/table.hpp"

namespace routesim {

/// Brings the times and rates of one problem to one unit, and refuses to mix a time that names its
/// unit with one that does not.
class TimeScale {
 public:
  enum class Kind {
    kDuration,      ///< "8:00" is hours and minutes
    kShortDuration  ///< "8:00" might be minutes and seconds, so the heading must say
  };

  /// `plain_unit` is the unit of numbers that name none.
  explicit TimeScale(std::optional<TimeUnit> plain_unit)
      : unit_(plain_unit), plain_is_known_(plain_unit.has_value()) {}

  /// Makes this the common unit, in place of the first one named, unless one was given.
  void prefer(TimeUnit unit) { preferred_ = unit; }

  /// What a time in `named`, or a plain one, is multiplied by. `what` says where it stands.
  double factor(std::optional<TimeUnit> named, const std::string& what);

  /// A cell such as "5", "5 min" or "0:05:00".
  std::optional<double> time(Table& table, const CsvRow& row, const Column* column,
                             Kind kind = Kind::kDuration);

  /// The same for a part of the column's cell.
  std::optional<double> time_in(std::string_view cell, Table& table, const CsvRow& row,
                                const Column& column, Kind kind = Kind::kDuration);

  /// A time that the column gives, in the common unit.
  double convert(double value, std::optional<TimeUnit> named, const Table& table,
                 const Column& column);

  /// Of numbers that name none, where that was given.
  [[nodiscard]] std::optional<TimeUnit> plain_unit() const {
    return plain_is_known_ ? unit_ : std::nullopt;
  }
  /// The common unit, once a time has named one.
  [[nodiscard]] std::optional<TimeUnit> unit_so_far() const { return unit_; }

  /// An amount per unit of time.
  std::optional<double> rate(Table& table, const CsvRow& row, const Column* column);

  /// The common unit, if known. Stops, asking for it, if named and plain times were both seen.
  std::optional<TimeUnit> unit(Faults& faults) const;

 private:
  std::optional<TimeUnit> unit_;
  std::optional<TimeUnit> preferred_;
  bool plain_is_known_;
  std::string first_named_;
  std::string first_plain_;
};

}  // namespace routesim
