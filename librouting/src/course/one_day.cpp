#include "routing/course/one_day.hpp"

#include <algorithm>
#include <cassert>

#include "routing/course/walk.hpp"

namespace routesim::routing {

const OneDay& OneDay::follow(const Course& course, const DayTimes& times) {
  assert(times.services.empty() || times.services.size() == course.customers);
  assert(times.worths.empty() || times.worths.size() == course.steps.back().leg_number + 1);
  course_ = &course;
  times_ = times;
  passages_.assign(course.steps.size(), {});
  elapsed_ = travel_ = 0;
  is_on_time_ = course.is_drivable();
  walk(course, *this);
  return *this;
}

Passage& OneDay::meet_windows(const Step& step) {
  Passage& passage = passages_[course_->index_of(step)];
  passage.arrival = now();
  passage.start = start_after(step.windows(), passage.arrival);
  passage.waiting = passage.start - passage.arrival;
  passage.is_late = exceeds(passage.arrival, step.deadline());
  is_on_time_ = is_on_time_ && !passage.is_late;
  elapsed_ += passage.waiting;
  return passage;
}

void OneDay::set_out(const Step& step) {
  worth_left_ = times_.worths.empty() ? 1 : times_.worths[step.leg_number];
  driven_ = 0;
}

void OneDay::stop_for(const Step& step) {
  Passage& passage = meet_windows(step);
  const Roads roads = course_->roads();
  const double to_the_end = roads.time_for(step.leg, passage.arrival, worth_left_);
  const double driving = std::min(passage.waiting, to_the_end);
  worth_left_ -= std::min(worth_left_, roads.worth_by(step.leg, passage.arrival, passage.start));
  driven_ += driving;
  passage.waiting -= driving;
}

void OneDay::drive(const Step& step) {
  const double driving = course_->roads().time_for(step.leg, now(), worth_left_);
  assert(driving >= 0);
  elapsed_ += driving;
  travel_ += passages_[course_->index_of(step)].travel = driven_ + driving;
}

void OneDay::arrive(const Step& step) { meet_windows(step); }

void OneDay::stay(const Step& step) {
  double& service = passages_[course_->index_of(step)].service;
  if (step.is_customer())
    service =
        times_.services.empty() ? step.service : step.service_factor * times_.services[step.slot];
  elapsed_ += step.fixed + service;
}

void OneDay::come_home(const Course& course) {
  overtime_ = excess_over(elapsed_, course.limit());
  drives_too_long_ = exceeds(travel_, course.vehicle().max_travel_time);
  is_on_time_ = is_on_time_ && overtime_ == 0 && !drives_too_long_;
}

}  // namespace routesim::routing
