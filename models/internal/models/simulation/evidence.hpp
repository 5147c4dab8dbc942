// From what was counted over some days to figures with intervals.
#pragma once

#include <algorithm>
#include <cmath>

#include "models/simulation/draws.hpp"
#include "models/uncertainty/day_model.hpp"
#include "sim/statistics/intervals.hpp"

namespace routesim::models {

/// The days that figures are reported on: so many, or else all that were recorded.
inline Days reported_days(const DayModel& model, std::uint64_t seed, std::uint64_t count) {
  return {seed, Purpose::kReport,
          model.recording() == nullptr ? count : model.recording()->table->evened_size()};
}

/// Recorded days that are repeated by their weights tell no more for that, so the intervals are
/// those of fewer days.
class Evidence {
 public:
  Evidence() = default;
  Evidence(const DayModel& model, std::uint64_t days) : days_(days), worth_(days) {
    if (model.recording() != nullptr)
      worth_ = std::min<std::uint64_t>(
          days, std::max(2L, std::lround(model.recording()->table->effective_size())));
  }

  [[nodiscard]] sim::Proportion share(std::uint64_t count) const {
    sim::Proportion share = sim::proportion(scaled(count), worth_);
    share.probability = static_cast<double>(count) / static_cast<double>(days_);
    return share;
  }

  /// The value that the true share lies above only with chance `doubt`.
  [[nodiscard]] double upper_bound(std::uint64_t count, double doubt) const {
    return 1 - sim::lower_bound(worth_ - scaled(count), worth_, doubt);
  }

  [[nodiscard]] sim::Estimate mean(const sim::Moments& sums, double centre) const {
    return sim::Moments{sums.sum * ratio(), sums.squares * ratio()}.estimate(centre, worth_);
  }

  [[nodiscard]] sim::Estimate paired_difference(std::uint64_t only_first,
                                                std::uint64_t only_second) const {
    sim::Estimate difference = sim::paired_difference(
        scaled(only_first), std::min(scaled(only_second), worth_ - scaled(only_first)), worth_);
    difference.mean = (static_cast<double>(only_first) - static_cast<double>(only_second)) /
                      static_cast<double>(days_);
    return difference;
  }

 private:
  [[nodiscard]] double ratio() const {
    return static_cast<double>(worth_) / static_cast<double>(days_);
  }
  [[nodiscard]] std::uint64_t scaled(std::uint64_t count) const {
    return std::llround(static_cast<double>(count) * ratio());
  }

  std::uint64_t days_ = 0;
  std::uint64_t worth_ = 0;
};

}  // namespace routesim::models
