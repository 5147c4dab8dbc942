// Which columns are loads, and which capacity each of them counts against.
#pragma once

#include <optional>
#include <vector>

#include "support/table.hpp"

namespace routesim::routing {

/// A column of amounts of one thing.
struct LoadColumn {
  const Column* column = nullptr;
  std::string_view measure;  ///< such as "weight"; empty if the heading does not say
  double unit = 0;           ///< in kilograms or litres; 0 if the heading names none
  double factor = 1;         ///< into the unit of the capacity

  /// A cell may name its own unit, as in "47.2 kg".
  std::optional<double> amount(Table& table, const CsvRow& row) const;
};

struct Dimension {
  LoadColumn demand;
  LoadColumn capacity;  ///< it has no column where there is no limit
  LoadColumn pickup;
};

/// Pairs the columns up, and says in the tables what each was taken for.
std::vector<Dimension> match_loads(Table& stops, Table& fleet, Faults& faults);

/// Whether a heading has a word for a load in it.
bool speaks_of_a_load(const std::vector<std::string>& words);

}  // namespace routesim::routing
