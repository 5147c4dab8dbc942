// The columns of a log that say when, who, where and how much.
#pragma once

#include <array>
#include <string_view>
#include <unordered_map>

#include "models/fitting/stop_log.hpp"
#include "support/table.hpp"

namespace routesim::models {

class LabelReader {
 public:
  /// The columns of the times must have been taken. Dates may come from `arrival`, which may be
  /// null.
  LabelReader(Table& table, const FitOptions& options, const Column* arrival, StopLog& log,
              Faults& faults);

  void read(const CsvRow& row, Observation& observation);

 private:
  [[nodiscard]] const Column* column_for(std::string_view name, std::string_view given) const;
  const Column*& column_of(Label label) { return columns_.at(static_cast<std::size_t>(label)); }
  void choose_by(const FitOptions& options);
  std::uint32_t number_of(std::size_t label, std::string_view cell);

  Table& table_;
  StopLog& log_;
  Faults& faults_;
  std::array<const Column*, kLabels> columns_{};
  const Column* size_ = nullptr;
  bool dates_are_arrivals_ = false;
  std::array<std::unordered_map<std::string_view, std::uint32_t>, kLabels> as_typed_;
  std::array<std::unordered_map<std::string, std::uint32_t>, kLabels> in_any_case_;
};

}  // namespace routesim::models
