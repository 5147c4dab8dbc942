// How much searching is left: a time, a number of iterations, or whichever runs out first.
#pragma once

#include <functional>

#include "routesim/routing/problem.hpp"
#include "support/deadline.hpp"

namespace routesim::models {

class Budget {
 public:
  /// Either amount may be unlimited. `on_progress` hears the share that has been spent.
  Budget(double seconds, double iterations, std::function<bool()> cancelled,
         std::function<void(double)> on_progress);

  /// A share of what is left, and at most so many iterations. What is spent from it is spent from
  /// this budget too, which must outlive it.
  Budget slice(double share, double most_iterations = routing::kUnlimited);

  void spend(double iterations);
  /// Sets time aside for the work that follows the search, in place of what was set aside before;
  /// but never more than half.
  void reserve(double seconds);
  /// When the time ends, with what is set aside.
  [[nodiscard]] const Deadline& end() const { return end_; }
  [[nodiscard]] double allotted_seconds() const { return allotted_; }

  /// From 0 to 1. It depends on the clock only when the time limit is what binds.
  [[nodiscard]] double progress() const;
  /// Out of time, or cancelled. May be called from any thread.
  [[nodiscard]] bool is_interrupted() const;
  [[nodiscard]] bool is_cancelled() const { return cancelled_ && cancelled_(); }
  [[nodiscard]] bool is_spent() const { return spent_ >= iterations_ || is_interrupted(); }

  /// The iterations that the whole budget holds. With only a time limit this is a guess from
  /// `usual_rate`, a second's iterations, until the true rate is known.
  [[nodiscard]] double expected_iterations(double usual_rate) const;
  [[nodiscard]] double iterations_left() const { return iterations_ - spent_; }
  [[nodiscard]] double spent() const { return spent_; }
  [[nodiscard]] double elapsed() const { return end_.elapsed(); }
  [[nodiscard]] bool is_timed() const { return seconds_ != routing::kUnlimited; }

  /// Iterations a second so far, or the usual rate until there are any.
  [[nodiscard]] double rate(double usual_rate) const {
    return spent_ > 0 ? spent_ / elapsed() : usual_rate;
  }

 private:
  [[nodiscard]] bool time_binds() const;

  Deadline end_;
  double allotted_;
  double seconds_;  // for the search
  double iterations_;
  double spent_ = 0;
  std::function<bool()> cancelled_;
  std::function<void(double)> on_progress_;
  Budget* whole_ = nullptr;
};

}  // namespace routesim::models
