// What passes between a call at work and the Python thread that watches it.
#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "routesim/models/options.hpp"

namespace routesim::python {

class Session {
 public:
  void cancel() { is_cancelled_ = true; }

  /// The stage, and how much of it is done.
  std::pair<std::string, double> progress() const {
    const std::scoped_lock lock(mutex_);
    return progress_;
  }

  std::vector<std::string> take_warnings() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(warnings_, {});
  }

  routing::WarningHandler warn() {
    return [this](const std::string& message) {
      const std::scoped_lock lock(mutex_);
      warnings_.push_back(message);
    };
  }

  std::function<void(const models::Progress&)> on_progress() {
    return [this](const models::Progress& now) {
      const std::scoped_lock lock(mutex_);
      progress_ = {std::string(now.stage), now.done};
    };
  }

  /// Has a run or a study report here, and stop when it is cancelled.
  template <class Options>
  void watch(Options& options) {
    options.on_progress = on_progress();
    options.cancelled = [this] { return is_cancelled_.load(); };
  }

 private:
  mutable std::mutex mutex_;
  std::vector<std::string> warnings_;
  std::pair<std::string, double> progress_;
  std::atomic<bool> is_cancelled_ = false;
};

}  // namespace routesim::python
