#include "routing/course/loose_breaks.hpp"

#include <algorithm>

#include "routing/problem/break_terms.hpp"
#include "routing/problem/lateness.hpp"

namespace routesim::routing {

// A break with a window cannot wait to see how long the day will be, so the plan's own work decides
// whether it is owed.
LooseBreaks::LooseBreaks(const Course& course, std::vector<Rest>* log)
    : course_(&course), log_(log), moves_(breaks_move(course.vehicle())) {
  Effort planned;
  for (const Step& step : course.steps) {
    if (step.is_break()) continue;
    planned.driving += step.leg.time;
    planned.work += step.leg.time + step.fixed + step.service;
  }
  work_to_halfway_ = planned.work / 2;
  for (std::size_t index = 0; index < course.loose.size(); ++index) {
    const Break& rest = terms_of(index);
    if (is_earned(rest) && rest.windows.empty()) {
      counted_ |= 1U << index;
      efforts_.at(index) = {rest.work_before, rest.driving_before};
    } else if (!is_earned(rest) || exceeds(planned.work, rest.after_work) ||
               exceeds(planned.driving, rest.after_driving)) {
      pending_ |= 1U << index;
    }
  }
}

const Break& LooseBreaks::terms_of(std::size_t index) const {
  return course_->vehicle().breaks[course_->loose[index].slot - course_->customers];
}

void LooseBreaks::restart_counts(double rested, Effort since) {
  for (std::size_t index = 0; (counted_ >> index) != 0; ++index) {
    if (rested >= course_->loose[index].fixed) efforts_.at(index) = since;
  }
}

void LooseBreaks::take(const Rest& rest) {
  pending_ &= ~(1U << rest.index);
  late_ |= static_cast<std::uint32_t>(rest.is_late) << rest.index;
  restart_counts(course_->loose[rest.index].fixed, {});
  if (log_ != nullptr) log_->push_back(rest);
}

double LooseBreaks::take_those_earned(std::size_t step, double now, Effort spell) {
  constexpr int kMostInOneSpell = 100;
  work_to_halfway_ -= spell.work;
  if (counted_ == 0) return 0;
  for (Effort& effort : efforts_)
    effort = {effort.work + spell.work, effort.driving + spell.driving};
  double added = 0;
  for (int taken = 0; taken < kMostInOneSpell; ++taken) {
    std::size_t first = 0;  // to fall due
    double ago = 0;
    for (std::size_t index = 0; index < course_->loose.size(); ++index) {
      if (!is_counted(index)) continue;
      const double own =
          std::max(excess_over(efforts_.at(index).work, terms_of(index).after_work),
                   excess_over(efforts_.at(index).driving, terms_of(index).after_driving));
      if (own > ago) std::tie(first, ago) = std::pair(index, own);
    }
    if (ago == 0) break;
    const double length = course_->loose[first].fixed;
    take({first, step, 0, now + added - ago});
    restart_counts(length, {ago, spell.driving > 0 ? ago : 0});
    added += length;
  }
  return added;
}

double LooseBreaks::take_on_the_way_home(std::size_t step, double ready, double arrival) {
  double home = arrival;
  for (std::size_t index = 0; index < course_->loose.size(); ++index) {
    if (!is_pending(index) || lapses_by(terms_of(index), home)) continue;
    const Step& rest = course_->loose[index];
    const double start = start_after(rest.windows(), ready);
    take({index, step, std::max(0.0, start - home), start, exceeds(ready, rest.deadline())});
    home = std::max(home, start) + rest.fixed;
    ready = start + rest.fixed;
  }
  return home - arrival;
}

double LooseBreaks::after_driving(const Step& step, double now, double spell) {
  const std::size_t here = course_->index_of(step);
  const double added = take_those_earned(here, now, {spell, spell});
  return step.kind == Step::Kind::kReturn
             ? added + take_on_the_way_home(here, now - spell, now + added)
             : added;
}

void LooseBreaks::while_waiting(const Step& step, double arrival, double start) {
  if (!moves_ || start <= arrival || step.kind == Step::Kind::kRelease) return;
  restart_counts(start - arrival, {});
  for (std::size_t index = 0; index < course_->loose.size(); ++index) {
    const Step& rest = course_->loose[index];
    const double begin = start_after(rest.windows(), arrival);
    if (!is_pending(index) || begin + rest.fixed > start) continue;
    take({index, course_->index_of(step), 0, begin, exceeds(arrival, rest.deadline())});
    arrival = begin + rest.fixed;
  }
}

bool LooseBreaks::had_better_go_on(const Step& rest, const Step& next, double now) const {
  if (!next.is_customer()) return false;
  const double due = LateTerms(course_->problem->stops()[next.stop]).due();
  const double arrival = now + next.leg.time;
  return arrival <= due && due < arrival + rest.fixed &&
         start_after(next.windows(), arrival) + next.fixed + next.service <= rest.deadline();
}

double LooseBreaks::after_working(const Step& step, double now, double spell) {
  if (!moves_ || step.is_break() || step.kind == Step::Kind::kRelease ||
      step.kind == Step::Kind::kReturn)
    return 0;
  const std::size_t after = course_->index_of(step) + 1;
  double added = take_those_earned(after, now, {spell, 0});
  if (pending_ == 0) return added;
  const Step& next =
      *std::ranges::find_if_not(std::span(course_->steps).subspan(after), &Step::is_break);
  for (std::size_t index = 0; index < course_->loose.size(); ++index) {
    const Step& rest = course_->loose[index];
    const double ready = now + added;
    const bool is_open =
        rest.is_timed ? start_after(rest.windows(), ready) == ready : work_to_halfway_ <= 0;
    if (!is_pending(index) || !is_open || had_better_go_on(rest, next, ready)) continue;
    take({index, after, 0, ready, exceeds(ready, rest.deadline())});
    added += rest.fixed;
  }
  return added;
}

}  // namespace routesim::routing
