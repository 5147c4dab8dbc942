// Recorded days as the simulation reads them.
#pragma once

#include <string>
#include <vector>

#include "models/uncertainty/day_store.hpp"
#include "models/uncertainty/quantity.hpp"
#include "routesim/models/days.hpp"

namespace routesim::models {

struct DayColumn {
  Quantity quantity = Quantity::kService;
  std::string stop;  ///< its id; empty for the day's factor on travel
  double mean = 0;
  double variance = 0;
};

/// What a table is to the days that the user gave.
struct DayOrigin {
  enum class Role { kGiven, kPlanning, kHeldOut };

  std::string source;  ///< for messages
  Role role = Role::kGiven;
  std::uint64_t given_days = 0;
};

class detail::DayTable {
 public:
  [[nodiscard]] const DayOrigin& origin() const { return origin_; }
  [[nodiscard]] const std::vector<DayColumn>& columns() const { return columns_; }
  [[nodiscard]] std::uint64_t size() const { return store_.days(); }

  /// As given; empty if all days count alike.
  [[nodiscard]] const std::vector<float>& weights() const { return weights_; }
  [[nodiscard]] float weight(std::uint64_t day) const {
    return weights_.empty() ? 1 : weights_[day % size()];
  }
  [[nodiscard]] double total_weight() const { return total_weight_; }
  /// So many days of equal weight would tell as much (Kish's measure).
  [[nodiscard]] double effective_size() const { return effective_size_; }

  /// Each day once, starting again after the last.
  void read(std::size_t column, std::uint64_t first_day, std::span<float> values) const {
    store_.read(column, first_day, values);
  }

  /// The same for code that knows no weights: each day is repeated in proportion to its own.
  void read_evened(std::size_t column, std::uint64_t first_day, std::span<float> values) const;
  [[nodiscard]] std::uint64_t evened_size() const {
    return weights_.empty() ? size() : evened_.size();
  }

  class Builder;

 private:
  DayTable(DayOrigin origin, std::vector<DayColumn> columns)
      : origin_(std::move(origin)), columns_(std::move(columns)), store_(columns_.size()) {}
  void even_out();

  DayOrigin origin_;
  std::vector<DayColumn> columns_;
  DayStore store_;
  std::vector<float> weights_;
  std::vector<std::uint32_t> evened_;
  double total_weight_ = 0;
  double effective_size_ = 0;
};
using detail::DayTable;

class DayTable::Builder {
 public:
  Builder(DayOrigin origin, std::vector<DayColumn> columns);

  void add(std::span<const float> day, float weight);

  /// With kKeep, the columns keep the means and variances that they were given.
  enum class Moments { kMeasure, kKeep };
  /// Some day must have a weight above 0.
  std::shared_ptr<const DayTable> finish(Moments moments) &&;

 private:
  /// Of a column's values less its first.
  struct Sums {
    double first = 0;
    double sum = 0;
    double squares = 0;
  };

  DayTable table_;
  std::vector<float> rows_;
  std::vector<Sums> sums_;
};

/// One column of a table, changed to value × scale + offset but never below 0.
struct RecordedValues {
  const DayTable* table = nullptr;
  std::size_t column = 0;
  float scale = 1;
  float offset = 0;
};

}  // namespace routesim::models
