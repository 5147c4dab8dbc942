// The column of a traffic table that says how slow the roads are.
#pragma once

#include "support/table.hpp"

namespace routesim::routing {

class PaceColumn {
 public:
  /// Stops if the table has neither such a column nor one of matrices.
  PaceColumn(Table& table, Faults& faults);

  /// The factor on travel times; 1 where the row's matrix stands in for it, or the cell is refused.
  double factor_in(const CsvRow& row);

 private:
  std::optional<double> typed_in(const CsvRow& row);
  [[nodiscard]] bool are_all_large() const;

  Table& table_;
  const Column* column_ = nullptr;
  const Column* matrices_;
  bool are_all_large_ = false;
};

}  // namespace routesim::routing
