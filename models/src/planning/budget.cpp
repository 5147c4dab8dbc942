#include "planning/budget.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace routesim::models {

Budget::Budget(double seconds, double iterations, std::function<bool()> cancelled,
               std::function<void(double)> on_progress)
    : end_(seconds),
      allotted_(seconds),
      seconds_(seconds),
      iterations_(iterations),
      cancelled_(std::move(cancelled)),
      on_progress_(std::move(on_progress)) {}

Budget Budget::slice(double share, double most_iterations) {
  Budget part(share * std::max(0.0, seconds_ - elapsed()),
              std::floor(std::min(most_iterations, share * std::max(0.0, iterations_left()))),
              cancelled_, {});
  part.whole_ = this;
  return part;
}

void Budget::spend(double iterations) {
  spent_ += iterations;
  if (whole_ != nullptr) whole_->spend(iterations);
  if (on_progress_) on_progress_(progress());
}

void Budget::reserve(double seconds) { seconds_ = allotted_ - std::min(seconds, allotted_ / 2); }

bool Budget::time_binds() const {
  const double used = elapsed() / seconds_;
  return std::isinf(iterations_) || (used > 0.2 && used > spent_ / iterations_);
}

double Budget::progress() const {
  if (seconds_ <= 0 || iterations_ <= 0) return 1;
  return std::min(1.0, time_binds() ? elapsed() / seconds_ : spent_ / iterations_);
}

bool Budget::is_interrupted() const {
  return (is_timed() && elapsed() >= seconds_) || is_cancelled();
}

double Budget::expected_iterations(double usual_rate) const {
  if (time_binds()) return seconds_ * rate(usual_rate);
  return std::min(iterations_, 10 * usual_rate * seconds_);
}

}  // namespace routesim::models
