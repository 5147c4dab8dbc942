// Finding the period of the traffic that a time falls in.
#pragma once

#include <cmath>

#include "routesim/routing/problem.hpp"

namespace routesim::routing {

/// One period on one day. It moves by steps, since a clock seldom gets far between two questions.
class Hour {
 public:
  /// The traffic must have a period, and outlive this.
  explicit Hour(const Traffic& traffic)
      : periods_(traffic.periods.data()),
        last_(traffic.periods.size() - 1),
        cycle_(traffic.repeats_after.value_or(0)) {
    settle();
  }

  [[nodiscard]] const TrafficPeriod& period() const { return periods_[index_]; }
  /// Infinite where a table that does not repeat has no other period.
  [[nodiscard]] double begin() const { return begin_; }
  [[nodiscard]] double end() const { return end_; }

  void next() {
    if (index_++ == last_) {
      index_ = 0;
      day_ += cycle_;
    }
    settle();
  }

  void previous() {
    if (index_-- == 0) {
      index_ = last_;
      day_ -= cycle_;
    }
    settle();
  }

  /// The time must be finite.
  void move_to(double time) {
    if (time >= begin_ && time < end_) return;
    if (cycle_ > 0 && std::abs(time - day_) > 2 * cycle_) {
      day_ = cycle_ * std::floor(time / cycle_);
      settle();
    }
    while (time >= end_) next();
    while (time < begin_) previous();
  }

 private:
  void settle() {
    const bool repeats = cycle_ > 0;
    begin_ = index_ > 0 ? day_ + periods_[index_].from : repeats ? day_ : -kUnlimited;
    end_ = index_ < last_ ? day_ + periods_[index_ + 1].from : repeats ? day_ + cycle_ : kUnlimited;
  }

  const TrafficPeriod* periods_;
  std::size_t last_;
  double cycle_;  // 0 if the table does not repeat
  std::size_t index_ = 0;
  double day_ = 0;
  double begin_ = 0;
  double end_ = 0;
};

}  // namespace routesim::routing
