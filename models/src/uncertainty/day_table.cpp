#include "models/uncertainty/day_table.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "sim/simd/lanes.hpp"

namespace routesim::models {

std::size_t RecordedDays::size() const { return table_->size(); }

// Systematic resampling. Small whole weights are kept exactly.
void DayTable::even_out() {
  constexpr double kLeastDays = 1 << 18;

  double count = std::max(kLeastDays, 2 * static_cast<double>(size()));
  if (total_weight_ <= count &&
      std::ranges::all_of(weights_, [](float weight) { return weight == std::round(weight); }))
    count = total_weight_;
  double so_far = 0;
  for (std::uint32_t day = 0; day < size(); ++day) {
    so_far += weights_[day];
    evened_.resize(std::lround(count * so_far / total_weight_), day);
  }
}

void DayTable::read_evened(std::size_t column, std::uint64_t first_day,
                           std::span<float> values) const {
  if (weights_.empty()) return read(column, first_day, values);
  std::array<float, 256> near;
  std::uint64_t near_from = size();
  for (float& value : values) {
    const std::uint64_t day = evened_[first_day++ % evened_.size()];
    if (day < near_from || day >= near_from + near.size()) read(column, near_from = day, near);
    value = near[day - near_from];
  }
}

DayTable::Builder::Builder(DayOrigin origin, std::vector<DayColumn> columns)
    : table_(std::move(origin), std::move(columns)), sums_(table_.columns_.size()) {}

void DayTable::Builder::add(std::span<const float> day, float weight) {
  for (std::size_t column = 0; column < day.size(); ++column) {
    Sums& sums = sums_[column];
    if (table_.weights_.empty()) sums.first = day[column];
    const double deviation = day[column] - sums.first;
    sums.sum += weight * deviation;
    sums.squares += weight * deviation * deviation;
  }
  table_.weights_.push_back(weight);
  rows_.insert(rows_.end(), day.begin(), day.end());
  if (rows_.size() < sim::kBlockDays * day.size()) return;
  table_.store_.append(rows_);
  rows_.clear();
}

std::shared_ptr<const DayTable> DayTable::Builder::finish(Moments moments) && {
  if (!rows_.empty()) table_.store_.append(rows_);
  if (table_.origin_.given_days == 0) table_.origin_.given_days = table_.size();
  std::vector<float>& weights = table_.weights_;
  double total = 0;
  double squares = 0;
  for (const double weight : weights) {
    total += weight;
    squares += weight * weight;
  }
  table_.effective_size_ = total * total / squares;
  for (std::size_t i = 0; moments == Moments::kMeasure && i < sums_.size(); ++i) {
    const double mean = sums_[i].sum / total;
    table_.columns_[i].mean = std::max(0.0, sums_[i].first + mean);
    table_.columns_[i].variance = std::max(0.0, sums_[i].squares / total - mean * mean);
  }
  if (std::ranges::count(weights, weights.front()) == std::ssize(weights)) {
    weights = {};
    table_.total_weight_ = static_cast<double>(table_.size());
  } else {
    table_.total_weight_ = total;
    table_.even_out();
  }
  return std::make_shared<const DayTable>(std::move(table_));
}

}  // namespace routesim::models
