#include "planning/budget.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <tbb/task_arena.h>

#include "planning/tuning.hpp"

namespace routesim::models {

Budget::Budget(double seconds, double iterations, std::function<bool()> cancelled,
               std::function<void(double)> on_progress)
    : seconds_(seconds),
      iterations_(iterations),
      cancelled_(std::move(cancelled)),
      on_progress_(std::move(on_progress)) {}

Budget Budget::slice(double share) {
  Budget part(share * std::max(0.0, seconds_ - elapsed()),
              std::floor(share * std::max(0.0, iterations_left())), cancelled_, {});
  part.whole_ = this;
  return part;
}

void Budget::spend(double iterations) {
  spent_ += iterations;
  if (whole_ != nullptr) whole_->spend(iterations);
  if (on_progress_) on_progress_(progress());
}

void Budget::reserve(double seconds) {
  if (!std::exchange(has_reserved_, true)) seconds_ -= std::min(seconds, seconds_ / 2);
}

double Budget::elapsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

bool Budget::time_binds() const {
  const double used = elapsed() / seconds_;
  return std::isinf(iterations_) || (used > 0.2 && used > spent_ / iterations_);
}

double Budget::progress() const {
  if (seconds_ <= 0 || iterations_ <= 0) return 1;
  return std::min(1.0, time_binds() ? elapsed() / seconds_ : spent_ / iterations_);
}

bool Budget::is_interrupted() const {
  return (is_timed() && elapsed() >= seconds_) || (cancelled_ && cancelled_());
}

double Budget::expected_iterations(double usual_rate) const {
  if (time_binds()) return seconds_ * rate(usual_rate);
  return std::min(iterations_, 10 * usual_rate * seconds_);
}

double usual_search_rate() {
  return tuning::kStepsPerSecond * tbb::this_task_arena::max_concurrency();
}

}  // namespace routesim::models
