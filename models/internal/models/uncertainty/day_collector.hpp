// Checks days as they are read, whatever their source, and fills their gaps.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "models/uncertainty/day_headings.hpp"
#include "support/faults.hpp"

namespace routesim::models {

class DayCollector {
 public:
  /// `header_line` is 0 where the source has no lines. Stops if no heading is of use.
  DayCollector(const routing::Problem& problem, std::string source, std::size_t header_line,
               const std::vector<std::string>& headings, Faults& faults);

  [[nodiscard]] const std::vector<DayHeading>& meanings() const { return meanings_; }
  /// What a time under this heading is multiplied by if it is in `unit`. Stops if the problem has
  /// none.
  [[nodiscard]] double factor_from(routing::TimeUnit unit, std::size_t heading,
                                   std::size_t line) const;

  /// Stops if that is more days than can be read.
  void expect(std::uint64_t days) const;

  /// A value for each heading, NaN for a blank. Times are in the unit of their heading.
  void add(std::span<const double> cells, std::size_t line = 0);

  /// Whole days, row by row.
  template <class Number>
  void add_rows(std::span<const Number> cells) {
    std::vector<double> row(meanings_.size());
    for (; cells.size() >= row.size(); cells = cells.subspan(row.size())) {
      std::ranges::copy(cells.first(row.size()), row.begin());
      add(row);
    }
  }

  RecordedDays finish() &&;

 private:
  struct Used {
    std::size_t heading;
    double factor = 1;
    double sum = 0;  ///< of the cells that are not blank
    double count = 0;
  };

  std::vector<DayColumn> choose_columns(std::size_t header_line);
  [[nodiscard]] std::string where(std::size_t line) const;
  float checked(double value, std::size_t heading, std::size_t line);
  void fill_gaps();
  void hand_on();
  void compare_with_the_problem() const;

  const routing::Problem& problem_;
  std::string source_;
  Faults& faults_;
  std::vector<std::string> headings_;
  std::vector<DayHeading> meanings_;
  std::vector<Used> used_;
  std::optional<std::size_t> weight_heading_;
  DayTable::Builder builder_;

  std::vector<float> rows_;  // not yet handed on
  std::vector<float> weights_;
  std::uint64_t days_ = 0;
  bool has_weight_ = false;
  std::uint64_t gaps_ = 0;
  std::string first_gap_;
  std::uint64_t empty_rows_ = 0;
  std::string first_empty_row_;
};

}  // namespace routesim::models
