// How much searching is left: a time, a number of iterations, or whichever runs out first.
#pragma once

#include <chrono>
#include <functional>

#include "routesim/routing/problem.hpp"

namespace routesim::models {

class Budget {
 public:
  /// Either amount may be unlimited. `on_progress` hears the share that has been spent.
  Budget(double seconds, double iterations, std::function<bool()> cancelled,
         std::function<void(double)> on_progress);

  /// A share of what is left. What is spent from it is spent from this budget too, which must
  /// outlive it.
  Budget slice(double share);

  void spend(double iterations);
  /// Sets time aside for the work that follows the search, though never more than half, and only
  /// once.
  void reserve(double seconds);

  /// From 0 to 1. It depends on the clock only when the time limit is what binds.
  [[nodiscard]] double progress() const;
  /// Out of time, or cancelled. May be called from any thread.
  [[nodiscard]] bool is_interrupted() const;
  [[nodiscard]] bool is_spent() const { return spent_ >= iterations_ || is_interrupted(); }

  /// The iterations that the whole budget holds. With only a time limit this is a guess from
  /// `usual_rate`, a second's iterations, until the true rate is known.
  [[nodiscard]] double expected_iterations(double usual_rate) const;
  [[nodiscard]] double iterations_left() const { return iterations_ - spent_; }
  [[nodiscard]] double spent() const { return spent_; }
  [[nodiscard]] double elapsed() const;
  [[nodiscard]] bool is_timed() const { return seconds_ != routing::kUnlimited; }

  /// Iterations a second so far, or the usual rate until there are any.
  [[nodiscard]] double rate(double usual_rate) const {
    return spent_ > 0 ? spent_ / elapsed() : usual_rate;
  }

 private:
  [[nodiscard]] bool time_binds() const;

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double seconds_;
  double iterations_;
  double spent_ = 0;
  std::function<bool()> cancelled_;
  std::function<void(double)> on_progress_;
  Budget* whole_ = nullptr;
  bool has_reserved_ = false;
};

/// Steps a second on this arena's threads, roughly; it only sizes the search for a time limit.
double usual_search_rate();

}  // namespace routesim::models
