// Traffic from its table, or from a long matrix with a column of hours.
#pragma once

#include <optional>
#include <vector>

#include "io/matrices/matrices.hpp"
#include "io/traffic/timetable.hpp"
#include "routing/io/common/traffic_table.hpp"
#include "support/day_times.hpp"

namespace routesim::routing {

/// Reads in two steps, because the matrices may settle the problem's unit, and the times need it.
class TrafficReader {
 public:
  /// Reads the matrices, for which `data` needs only its stops. The table must outlive the reader.
  TrafficReader(const TrafficTable& table, const ProblemData& data, Faults& faults);
  /// Of a file that has been read as a long matrix; each hour's has its unit settled.
  TrafficReader(std::string name, std::vector<HourMatrix> hours, Faults& faults);

  [[nodiscard]] const std::vector<CsvMatrix>& matrices() const { return matrices_; }

  /// In the unit of `data`, to which it adds the uses of its columns. Dates count from `day_zero`,
  /// or else from the table's first.
  Traffic read(ProblemData& data, std::optional<DayTimes::DayZero> day_zero);

  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  void take_hours(std::vector<HourMatrix> hours);
  void list_matrices(const TrafficTable& table, const ProblemData& data);
  [[nodiscard]] double seconds_a_unit(const ProblemData& data, std::string_view what) const;
  [[nodiscard]] Matrix in_unit_of(const ProblemData& data, std::size_t matrix) const;
  Traffic read_hours(const ProblemData& data);
  Traffic read_rows(Table& table, ProblemData& data, std::optional<DayTimes::DayZero> day_zero);

  std::string name_;
  Faults& faults_;
  std::optional<Table> table_;
  std::vector<CsvMatrix> matrices_;
  std::vector<std::optional<std::size_t>> matrix_of_row_;
  std::vector<double> hours_;  // in seconds after midnight, for each matrix of a long one
};

/// Both steps, for a problem that is otherwise complete. It replaces any traffic that it has.
void take_traffic(const TrafficTable& table, ProblemData& data,
                  std::optional<DayTimes::DayZero> day_zero, Faults& faults);

}  // namespace routesim::routing
