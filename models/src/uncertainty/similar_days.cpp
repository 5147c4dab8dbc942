#include "uncertainty/similar_days.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "routing/search/core/random.hpp"
#include "sim/distributions/special_functions.hpp"

namespace routesim::models {
namespace {

/// One column's way to normal scores, and back.
class Margin {
 public:
  Margin(const DayTable& table, std::size_t column) : scores_(table.size()) {
    std::vector<float> values(table.size());
    table.read(column, 0, values);
    std::vector<std::size_t> order(values.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t day) {
      return std::pair(values[day], routing::scramble(day + (column << 32)));
    });
    double total = 0;
    for (const std::size_t day : order) total += table.weight(day);
    std::vector<Point> points;
    double below = 0;
    for (const std::size_t day : order) {
      const double rank = std::clamp((below + table.weight(day) / 2.0) / total, 1e-9, 1 - 1e-9);
      below += table.weight(day);
      points.push_back({-sim::normal_tail_quantile(rank), values[day]});
      scores_[day] = static_cast<float>(points.back().score);
    }
    tabulate(points);
  }

  [[nodiscard]] float score(std::size_t day) const { return scores_[day]; }

  [[nodiscard]] float value_at(float score) const {
    const float place = (std::clamp(score, -kReach, kReach) + kReach) * kKnotsPerUnit;
    const auto knot = static_cast<std::size_t>(place);
    return knots_[knot] + (place - static_cast<float>(knot)) * (knots_[knot + 1] - knots_[knot]);
  }

 private:
  struct Point {
    double score;
    double value;
  };
  static constexpr float kReach = 4.5;
  static constexpr float kKnotsPerUnit = 32;

  /// How fast the logarithm grows with the score, over the highest tenth.
  static double tail_slope(const std::vector<Point>& points) {
    const std::span tail = std::span(points).last(
        std::min(points.size(), std::max<std::size_t>(10, points.size() / 10)));
    if (tail.front().value <= 0) return 0;
    double rise = 0;
    double run = 0;
    for (const auto [score, value] : tail) {
      rise += std::log(value / tail.front().value);
      run += score - tail.front().score;
    }
    return run > 0 ? rise / run : 0;
  }

  /// Beyond the highest value that was seen, the tail is a lognormal's.
  void tabulate(const std::vector<Point>& points) {
    const double slope = tail_slope(points);
    while (static_cast<float>(knots_.size()) <= 2 * kReach * kKnotsPerUnit + 1) {
      const double score = static_cast<double>(knots_.size()) / kKnotsPerUnit - kReach;
      const auto above = std::ranges::upper_bound(points, score, {}, &Point::score);
      const Point below = above == points.begin() ? *above : *std::prev(above);
      knots_.push_back(static_cast<float>(
          above == points.begin() ? below.value
          : above == points.end()
              ? below.value * std::exp(slope * (score - below.score))
              : std::lerp(below.value, above->value,
                          (score - below.score) / (above->score - below.score))));
    }
  }

  std::vector<float> scores_;
  std::vector<float> knots_;
};

}  // namespace

// A new day is mostly one recorded day, plus a sum of others with alternating signs. That sum has
// the covariances of the recorded scores, so the new days have them too.
std::shared_ptr<const DayTable> days_similar_to(const DayTable& table) {
  constexpr std::size_t kSimilarDays = 32'768;
  constexpr int kOthers = 6;
  constexpr double kBandwidth = 2.8;
  constexpr double kCaution = 6;
  const double size = table.effective_size();
  const double blur = std::min(1.0, kBandwidth / std::cbrt(size));
  const double widening = 1 + kCaution / size;
  const auto of_own = static_cast<float>(widening * std::sqrt(1 - blur));
  const auto of_other = static_cast<float>(widening * std::sqrt(blur / kOthers));

  const std::size_t width = table.columns().size();
  std::vector<Margin> margins;
  std::vector<float> scores(table.size() * width);
  for (std::size_t column = 0; column < width; ++column) {
    const Margin& margin = margins.emplace_back(table, column);
    for (std::size_t day = 0; day < table.size(); ++day)
      scores[day * width + column] = margin.score(day);
  }
  std::vector<double> weight_so_far(table.size());
  for (std::size_t day = 0; day < table.size(); ++day)
    weight_so_far[day] = table.weight(day) + (day > 0 ? weight_so_far[day - 1] : 0);

  routing::Random random(0);
  std::vector<float> row(width);
  const auto add_some_day = [&](float factor) {
    const std::size_t day =
        std::ranges::lower_bound(weight_so_far, random.unit() * weight_so_far.back()) -
        weight_so_far.begin();
    for (std::size_t column = 0; column < width; ++column)
      row[column] += factor * scores[day * width + column];
  };
  DayTable::Builder builder(table.origin(), table.columns());
  for (std::size_t day = 0; day < kSimilarDays; ++day) {
    std::ranges::fill(row, 0);
    add_some_day(of_own);
    for (int other = 0; other < kOthers; ++other)
      add_some_day(other % 2 == 0 ? of_other : -of_other);
    for (std::size_t column = 0; column < width; ++column)
      row[column] = margins[column].value_at(row[column]);
    builder.add(row, 1);
  }
  return std::move(builder).finish(DayTable::Builder::Moments::kKeep);
}

}  // namespace routesim::models
