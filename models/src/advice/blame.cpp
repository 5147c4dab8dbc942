#include "advice/blame.hpp"

#include <algorithm>
#include <array>

namespace routesim::models {
namespace {

constexpr std::size_t kLeastBlameDays = 20;
constexpr std::size_t kMostBlameDays = 10'000;

}  // namespace

Blame::Blame(const RouteProgram& program)
    : program_(program), by_stop_(program.course().customers) {
  usual_.follow(program.course());
}

bool Blame::has_seen_enough() const { return days_ >= kMostBlameDays; }

// Where even mean times are late, only the days worse than that tell anything.
std::optional<Blame::Stretch> Blame::failed_stretch() const {
  const routing::Course& course = program_.course();
  Stretch stretch;
  for (const routing::Step& step : course.steps) {
    stretch.end = course.index_of(step);
    const routing::Passage& today = today_.passages()[stretch.end];
    const routing::Passage& usual = usual_.passages()[stretch.end];
    if (today.is_late && today.arrival > usual.arrival) return stretch;
    if (today.waiting > 0) stretch = {stretch.end, 0, std::max(0.0, today.start - usual.start)};
  }
  if (today_.duration() > std::max(course.limit(), usual_.duration())) return stretch;
  return std::nullopt;
}

// Chance made the leg so much longer at its usual hour. The rest came of driving it at another.
void Blame::blame_the_leg(std::size_t index) {
  const routing::Step& step = program_.course().steps[index];
  if (step.is_break()) return;
  const double usual = usual_.passages()[index].travel;
  const double at_the_usual_hour = drawn_.worths[step.leg_number] * usual;
  const double incident = drawn_.leg_incidents[step.leg_number];
  by_others_.driving += at_the_usual_hour - usual;
  by_others_.incidents += incident;
  if (program_.course().needs.has(routing::Need::kTimeOfDay))
    by_others_.traffic += today_.passages()[index].travel - incident - at_the_usual_hour;
}

void Blame::add_late_day(const Draws& draws, std::size_t day) {
  const routing::Course& course = program_.course();
  program_.read_day(draws, day, drawn_);
  today_.follow(course, drawn_.times());
  const std::optional<Stretch> stretch = failed_stretch();
  if (!stretch) {
    if (!today_.drives_too_long() || today_.travel() <= usual_.travel()) return;
    ++days_;
    for (const routing::Step& step : course.steps) {
      if (step.kind != routing::Step::Kind::kRelease) blame_the_leg(course.index_of(step));
    }
    return;
  }

  ++days_;
  by_others_.waiting += stretch->lost_waiting;
  if (!stretch->first) by_others_.late_start += drawn_.start_delay;
  for (std::size_t i = stretch->first.value_or(0); i <= stretch->end; ++i) {
    const routing::Passage& today = today_.passages()[i];
    const routing::Passage& usual = usual_.passages()[i];
    // A wait for a break makes up for the whole of its leg.
    const bool is_made_up_for =
        stretch->first && course.steps[i].leg_number == course.steps[*stretch->first].leg_number &&
        course.steps[*stretch->first].kind != routing::Step::Kind::kRelease;
    if (!is_made_up_for && course.steps[i].kind != routing::Step::Kind::kRelease) blame_the_leg(i);
    if (i == stretch->end || !course.steps[i].is_customer()) continue;
    const double incident = drawn_.stop_incidents[course.steps[i].slot];
    const double own = (today.service - incident) /
                       (program_.sources_of(i).is_recorded ? 1 : drawn_.service_factor);
    by_stop_[course.steps[i].slot] += own - usual.service;
    by_others_.shared_factors += today.service - incident - own;
    by_others_.incidents += incident;
  }
}

void Blame::share_out(RouteFigures& figures) const {
  constexpr std::array kCauses = {&OtherCauses::driving,        &OtherCauses::waiting,
                                  &OtherCauses::shared_factors, &OtherCauses::traffic,
                                  &OtherCauses::incidents,      &OtherCauses::late_start};
  double total = 0;
  for (const double lost : by_stop_) total += std::max(0.0, lost);
  for (const auto cause : kCauses) total += std::max(0.0, by_others_.*cause);
  if (days_ < kLeastBlameDays || total == 0) return;

  const auto share = [&](double lost) { return std::max(0.0, lost) / total; };
  for (std::size_t i = 0; i < by_stop_.size(); ++i)
    figures.stops[i].risk_share = share(by_stop_[i]);
  for (const auto cause : kCauses) figures.other_causes.*cause = share(by_others_.*cause);
}

}  // namespace routesim::models
