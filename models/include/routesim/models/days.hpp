// Days of the user's own, in place of those that a model would draw. See docs/days.md.
#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "routesim/routing/problem.hpp"

namespace routesim::models {

/// For routesim's own use; not part of the stable interface.
namespace detail {
class DayTable;
}

/// An immutable value that is cheap to copy. Give it to `ModelOptions::days`.
class RecordedDays {
 public:
  /// `cells` has a row for each day and a column for each heading: a stop's id, "weight" or
  /// "travel_factor". With no headings there is a column for each customer, in the problem's order.
  /// Times are in the problem's unit, and NaN is a gap. Throws routing::InputError.
  RecordedDays(const routing::Problem& problem, const std::vector<std::string>& headings,
               std::span<const double> cells, const routing::WarningHandler& warn = {});

  /// The number of days.
  [[nodiscard]] std::size_t size() const;

  /// For routesim's own use; not part of the stable interface.
  explicit RecordedDays(std::shared_ptr<const detail::DayTable> table) : table_(std::move(table)) {}
  /// For routesim's own use; not part of the stable interface.
  [[nodiscard]] const std::shared_ptr<const detail::DayTable>& table() const { return table_; }

 private:
  std::shared_ptr<const detail::DayTable> table_;
};

/// From CSV, a workbook or HDF5: a column for each stop, or a log with a row for each visit. Throws
/// routing::InputError.
RecordedDays read_days(const std::filesystem::path& path, const routing::Problem& problem,
                       const routing::WarningHandler& warn = {});

}  // namespace routesim::models
