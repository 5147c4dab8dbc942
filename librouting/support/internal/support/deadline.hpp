// The moment by which some work should be done.
#pragma once

#include <chrono>
#include <limits>

namespace routesim {

class Deadline {
 public:
  /// By default it never comes.
  explicit Deadline(double seconds_from_now = std::numeric_limits<double>::infinity())
      : seconds_(seconds_from_now) {}

  /// Since it was set.
  [[nodiscard]] double elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }
  /// Negative once it has passed.
  [[nodiscard]] double seconds_left() const { return seconds_ - elapsed(); }
  [[nodiscard]] bool has_passed() const { return seconds_left() <= 0; }
  [[nodiscard]] bool is_set() const { return seconds_ != std::numeric_limits<double>::infinity(); }

  [[nodiscard]] Deadline moved_by(double seconds) const {
    Deadline moved = *this;
    moved.seconds_ += seconds;
    return moved;
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double seconds_;
};

}  // namespace routesim
