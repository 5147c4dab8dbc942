#include "advice/blame.hpp"

#include <algorithm>
#include <array>

namespace routesim::models {
namespace {

constexpr std::size_t kLeastDays = 20;
constexpr std::size_t kMostDays = 10'000;

}  // namespace

Blame::Blame(const RouteProgram& program)
    : program_(program), by_stop_(program.course().customers) {
  usual_.follow(program.course());
}

bool Blame::has_seen_enough() const { return days_ >= kMostDays; }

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

void Blame::add_late_day(const Draws& draws, std::size_t day) {
  const routing::Course& course = program_.course();
  program_.read_day(draws, day, drawn_);
  today_.follow(course, drawn_.times());
  const std::optional<Stretch> stretch = failed_stretch();
  if (!stretch) {
    if (!today_.drives_too_long() || today_.travel() <= usual_.travel()) return;
    ++days_;
    by_others_.driving += today_.travel() - usual_.travel();
    return;
  }

  ++days_;
  by_others_.waiting += stretch->lost_waiting;
  for (std::size_t i = stretch->first.value_or(0); i <= stretch->end; ++i) {
    const routing::Passage& today = today_.passages()[i];
    const routing::Passage& usual = usual_.passages()[i];
    // A wait for a break makes up for the whole of its leg.
    const bool is_made_up_for =
        stretch->first && course.steps[i].leg_number == course.steps[*stretch->first].leg_number &&
        course.steps[*stretch->first].kind != routing::Step::Kind::kRelease;
    if (!is_made_up_for) by_others_.driving += today.travel - usual.travel;
    if (i == stretch->end || !course.steps[i].is_customer()) continue;
    const double own = today.service / drawn_.service_factor;
    by_stop_[course.steps[i].slot] += own - usual.service;
    by_others_.shared_factors += today.service - own;
  }
}

void Blame::share_out(RouteFigures& figures) const {
  constexpr std::array kCauses = {&OtherCauses::driving,        &OtherCauses::waiting,
                                  &OtherCauses::shared_factors, &OtherCauses::traffic,
                                  &OtherCauses::incidents,      &OtherCauses::late_start};
  double total = 0;
  for (const double lost : by_stop_) total += std::max(0.0, lost);
  for (const auto cause : kCauses) total += std::max(0.0, by_others_.*cause);
  if (days_ < kLeastDays || total == 0) return;

  const auto share = [&](double lost) { return std::max(0.0, lost) / total; };
  for (std::size_t i = 0; i < by_stop_.size(); ++i)
    figures.stops[i].risk_share = share(by_stop_[i]);
  for (const auto cause : kCauses) figures.other_causes.*cause = share(by_others_.*cause);
}

}  // namespace routesim::models
