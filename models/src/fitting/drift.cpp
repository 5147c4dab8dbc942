#include "fitting/drift.hpp"

#include <algorithm>
#include <cmath>

#include "sim/fitting/variance_components.hpp"

namespace routesim::models {
namespace {

/// Weighted least squares of the days' means on one regressor.
class DriftLine {
 public:
  template <class Regressor>
  DriftLine(const std::vector<DailyMean>& days, const std::vector<double>& weights, Regressor x) {
    for (std::size_t i = 0; i < days.size(); ++i) {
      weight_ += weights[i];
      mean_x_ += weights[i] * x(i);
      mean_y_ += weights[i] * days[i].mean;
    }
    mean_x_ /= weight_;
    mean_y_ /= weight_;
    for (std::size_t i = 0; i < days.size(); ++i) {
      xx_ += weights[i] * (x(i) - mean_x_) * (x(i) - mean_x_);
      xy_ += weights[i] * (x(i) - mean_x_) * (days[i].mean - mean_y_);
      yy_ += weights[i] * (days[i].mean - mean_y_) * (days[i].mean - mean_y_);
    }
  }

  [[nodiscard]] double explained() const { return xy_ * xy_ / xx_; }
  [[nodiscard]] double left() const { return yy_ - explained(); }
  [[nodiscard]] double at(double x) const { return mean_y_ + xy_ / xx_ * (x - mean_x_); }
  /// The variance there, for each unit of the residuals'.
  [[nodiscard]] double leverage(double x) const {
    return 1 / weight_ + (x - mean_x_) * (x - mean_x_) / xx_;
  }

 private:
  double weight_ = 0;
  double mean_x_ = 0;
  double mean_y_ = 0;
  double xx_ = 0;
  double xy_ = 0;
  double yy_ = 0;
};

}  // namespace

std::optional<Drift> drift_in(const std::vector<DailyMean>& days) {
  constexpr std::size_t kLeastDays = 6;
  constexpr std::size_t kMostSteps = 60;
  constexpr double kFalseAlarms =
      0.03;  // by Bonferroni's bound, which is far too high for steps side by side
  constexpr double kLeastChange = 0.03;
  const std::size_t count = days.size();
  if (count < kLeastDays) return std::nullopt;
  const auto size = static_cast<double>(count);

  // What days share is taken from the differences between neighbours, which a drift hardly touches.
  double shared = 0;
  for (std::size_t i = 1; i < count; ++i)
    shared +=
        (std::pow(days[i].mean - days[i - 1].mean, 2) - days[i].variance - days[i - 1].variance) /
        (2 * (size - 1));
  std::vector<double> weights;
  double least_scale = 0;
  for (const DailyMean& day : days) {
    weights.push_back(1 / (day.variance + std::max(shared, 1e-12)));
    least_scale += weights.back() * day.variance / size;
  }

  Drift drift;
  const auto regressor = [&](std::optional<std::size_t> step) {
    return [step](std::size_t i) {
      return step ? static_cast<double>(i >= *step) : static_cast<double>(i);
    };
  };
  DriftLine best(days, weights, regressor({}));
  double tests = 1;
  for (std::size_t recent = 2; recent + 2 <= count;
       recent += 1 + recent / (kMostSteps / 4), ++tests) {
    const DriftLine step(days, weights, regressor(count - recent));
    if (step.explained() <= best.explained()) continue;
    best = step;
    drift.step_at = count - recent;
  }
  const double scale = std::max(least_scale, best.left() / (size - 2));
  if (best.explained() <
      scale * std::pow(sim::student_quantile(size - 2, 1 - kFalseAlarms / 2 / tests), 2))
    return std::nullopt;

  const auto x = regressor(drift.step_at);
  for (std::size_t i = 0; i < count; ++i) drift.levels.push_back(best.at(x(i)));
  if (std::ranges::min(drift.levels) <= 0 ||
      std::abs(drift.levels.back() / drift.levels.front() - 1) < kLeastChange)
    return std::nullopt;
  drift.last_variance = scale * best.leverage(x(count - 1)) / std::pow(drift.levels.back(), 2);
  return drift;
}

}  // namespace routesim::models
