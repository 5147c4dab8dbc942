#include "routing/course/one_day.hpp"

#include <algorithm>
#include <cassert>

#include "routing/course/walk.hpp"
#include "routing/problem/lateness.hpp"

namespace routesim::routing {

const OneDay& OneDay::follow(const Course& course, const GivenTimes& times) {
  assert(times.services.empty() || times.services.size() == course.customers);
  assert(times.worths.empty() || times.worths.size() == course.steps.back().leg_number + 1);
  course_ = &course;
  times_ = times;
  passages_.assign(course.steps.size(), {});

  walk(course, *this);
  return *this;
}

Passage& OneDay::meet_windows(const Step& step) {
  Passage& passage = passages_[course_->index_of(step)];
  passage.arrival = now();
  if (step.is_customer()) {
    const LateTerms terms(course_->problem->stops()[step.stop]);
    const auto [start, past_due, is_turned_away] =
        terms.receive(passage.arrival, course_->vehicle().cost_per_time);
    passage.start = start;
    passage.past_due = past_due;
    passage.is_turned_away = is_turned_away;
    lateness_cost_ += terms.cost_of(past_due);
  } else {
    passage.start = start_after(step.windows(), passage.arrival);
  }
  passage.waiting = passage.start - passage.arrival;
  passage.is_late = exceeds(passage.arrival, step.deadline());
  is_on_time_ = is_on_time_ && !passage.is_late;
  elapsed_ += passage.waiting;
  return passage;
}

void OneDay::leave(const Course& course) {
  roads_.emplace(course.roads());
  departure_ = times_.departure.value_or(course.departure);
  elapsed_ = times_.start_delay;
  travel_ = traffic_delay_ = lateness_cost_ = 0;
  rests_.clear();
  loose_.reset();
  if (!course.loose.empty()) loose_.emplace(course, &rests_);
  is_on_time_ = course.is_drivable();
}

void OneDay::set_out(const Step& step) {
  worth_left_ = times_.worths.empty() ? times_.slowness : times_.worths[step.leg_number];
  driven_ = 0;
  if (roads_->has_traffic()) traffic_delay_ -= worth_left_ * step.leg.time;
}

void OneDay::stop_for(const Step& step) {
  if (step.is_stand_in) return;
  Passage& passage = meet_windows(step);
  const double driving = roads_->drive_until(step.leg, passage.arrival, passage.start, worth_left_);
  driven_ += driving;
  passage.waiting -= driving;
}

void OneDay::drive(const Step& step) {
  const double driving = roads_->time_for(step.leg, now(), worth_left_);
  assert(driving >= 0);
  if (roads_->has_traffic()) traffic_delay_ += driven_ + driving;
  const double incident = times_.leg_incidents.empty() ? 0 : times_.leg_incidents[step.leg_number];
  elapsed_ += driving + incident;
  travel_ += passages_[course_->index_of(step)].travel = driven_ + driving + incident;
  if (loose_) elapsed_ += loose_->after_driving(step, now(), driving + incident);
}

void OneDay::arrive(const Step& step) {
  const Passage& passage = meet_windows(step);
  if (loose_) loose_->while_waiting(step, passage.arrival, passage.start);
}

void OneDay::stay(const Step& step) {
  if (step.is_stand_in) return;
  Passage& passage = passages_[course_->index_of(step)];
  double& service = passage.service;
  if (step.is_customer() && !passage.is_turned_away) {
    service = times_.services.empty() ? times_.slowness * step.service
                                      : step.service_factor * times_.services[step.slot];
    if (!times_.stop_incidents.empty()) service += times_.stop_incidents[step.slot];
  }
  const double spell = passage.is_turned_away ? 0 : step.fixed + service;
  elapsed_ += spell;
  if (loose_) elapsed_ += loose_->after_working(step, now(), spell);
}

void OneDay::come_home(const Course& course) {
  overtime_ = excess_over(elapsed_, course.vehicle().limit(departure_));
  drives_too_long_ = exceeds(travel_, course.vehicle().max_travel_time);
  is_on_time_ = is_on_time_ && overtime_ == 0 && !drives_too_long_ &&
                std::ranges::none_of(rests_, &Rest::is_late);
}

}  // namespace routesim::routing
