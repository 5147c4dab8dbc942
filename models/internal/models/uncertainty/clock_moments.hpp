// The clock that carries moments: how much a route's stretches vary, were there no waiting.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "models/uncertainty/spreads.hpp"
#include "routing/course/breaks.hpp"
#include "routing/course/walk.hpp"

namespace routesim::models {

/// Points along a route: 0 is the departure, and p is where the p-th step's window is looked at.
/// It keeps its memory from one course to the next.
class ClockMoments {
 public:
  /// `spreads` must outlive the questions.
  void measure(const routing::Course& course, const Spreads& spreads) {
    spreads_ = &spreads;
    points_.resize(course.steps.size() + 1);
    Walker walker{spreads, points_.data() + 1};
    walk(course, walker);
  }

  /// The return.
  [[nodiscard]] int last_point() const { return static_cast<int>(points_.size()) - 1; }

  [[nodiscard]] Exposure between(int from, int to) const { return points_[to] - points_[from]; }
  [[nodiscard]] Spread spread(int from, int to) const { return spreads_->of(between(from, to)); }
  [[nodiscard]] double variance(int from, int to) const {
    return spreads_->variance(between(from, to));
  }

  [[nodiscard]] double covariance(int from, int to, int other_from, int other_to) const {
    const int first = std::max(from, other_from);
    return spreads_->covariance(between(from, to), between(other_from, other_to),
                                between(first, std::max(first, std::min(to, other_to))));
  }

 private:
  struct Walker {
    const Spreads& spreads;
    Exposure* next;
    Exposure sums;

    void leave(const routing::Course& /*course*/) {
      sums.add_delays(sums.service, spreads.start_delay);
    }
    static void set_out(const routing::Step& /*step*/) {}
    void stop_for(const routing::Step& /*step*/) { *next++ = sums; }
    void drive(const routing::Step& step) { spreads.add_legs(sums, step.leg.time); }
    void arrive(const routing::Step& /*step*/) { *next++ = sums; }
    void stay(const routing::Step& step) {
      if (step.is_customer()) spreads.add_service(sums, step);
    }
    static void come_home(const routing::Course& /*course*/) {}
  };

  const Spreads* spreads_ = nullptr;
  std::vector<Exposure> points_;
};

/// Roughly, the deviation of the route's time at work.
double deviation_of(const routing::Course& course, const Spreads& spreads);

/// What breaks are placed with: so many deviations of the clock at either end of each leg.
/// `spreads` must outlive it.
routing::MarginFinder margins_for_breaks(const Spreads& spreads);

}  // namespace routesim::models
