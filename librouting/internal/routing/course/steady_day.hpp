// The clock that a search follows under traffic, millions of times: a day on which every time is
// its mean, or all are slower alike.
#pragma once

#include "routing/course/walk.hpp"

namespace routesim::routing {

/// It is taken back to each closing that it misses, and counts the time so gained as warp.
/// `on_leg(step, arrival, time)` hears what each leg took.
template <class OnLeg>
class SteadyDay {
 public:
  SteadyDay(const Course& course, double departure, double slowness, OnLeg on_leg)
      : roads_(course.roads()), on_leg_(on_leg), slowness_(slowness), now_(departure) {
    walk(course, *this);
  }

  [[nodiscard]] double end() const { return now_; }
  [[nodiscard]] double driving() const { return driving_; }
  [[nodiscard]] double warp() const { return warp_; }

  // It is a Clock.
  static void leave(const Course& /*course*/) {}
  void set_out(const Step& /*step*/) {
    worth_left_ = slowness_;
    driven_ = 0;
  }
  void stop_for(const Step& step) {
    const double ready = now_;
    arrive(step);
    driven_ += roads_.drive_until(step.leg, ready, now_, worth_left_);
  }
  void drive(const Step& step) {
    const double time = roads_.time_for(step.leg, now_, worth_left_);
    now_ += time;
    driving_ += driven_ + time;
    on_leg_(step, now_, driven_ + time);
  }
  void arrive(const Step& step) {
    const Window window = step.choices == nullptr ? step.window : window_at(*step.choices, now_);
    const double late = excess_over(now_, window.close);
    warp_ += late;
    now_ = std::max(now_ - late, window.open);
  }
  void stay(const Step& step) { now_ += step.fixed + slowness_ * step.service; }
  static void come_home(const Course& /*course*/) {}

 private:
  Roads roads_;
  OnLeg on_leg_;
  double slowness_;
  double now_;
  double worth_left_ = 0;  // of the leg in hand
  double driven_ = 0;      // on that leg
  double driving_ = 0;
  double warp_ = 0;
};

/// A course whose legs take a fixed time: that which they take on one day. Whatever knows nothing
/// of traffic can then work on it, and is right for days like that one.
class FrozenCourse {
 public:
  /// The day is one on which services and legs are `slowness` times their means, which the frozen
  /// legs leave out. The result is valid until the next call.
  Course& at(const Course& course, double departure, double slowness = 1) {
    frozen_.problem = course.problem;
    frozen_.vehicle_type = course.vehicle_type;
    frozen_.departure = departure;
    frozen_.steps = course.steps;
    Step* next = frozen_.steps.data();
    const double per_slowness = 1 / slowness;
    const SteadyDay day(course, departure, slowness, [&](const Step& step, double, double time) {
      for (const Step* end = &frozen_.steps[course.index_of(step)]; next <= end; ++next) {
        if (next->kind != Step::Kind::kRelease) next->leg.time = time * per_slowness;
      }
    });
    return frozen_;
  }

 private:
  Course frozen_;
};

}  // namespace routesim::routing
