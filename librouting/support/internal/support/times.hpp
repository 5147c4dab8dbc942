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

  /// An amount per unit of time.
  std::optional<double> rate(Table& table, const CsvRow& row, const Column* column);

  /// The common unit, if known. Stops, asking for it, if named and plain times were both seen.
  std::optional<TimeUnit> unit(Faults& faults) const;

 private:
  double convert(double value, std::optional<TimeUnit> named, Table& table, const Column& column);

  std::optional<TimeUnit> unit_;
  std::optional<TimeUnit> preferred_;
  bool plain_is_known_;
  std::string first_named_;
  std::string first_plain_;
};

}  // namespace routesim
