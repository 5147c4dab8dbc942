#include "running/review.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "routing/problem/drivers.hpp"
#include "routing/problem/lateness.hpp"
#include "running/tuning.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

constexpr double kShareInEachTail = 0.05;

std::vector<TimeLost> most_lost_first(const std::map<std::string, TimeLost>& by_name) {
  std::vector<TimeLost> list;
  for (const auto& [name, lost] : by_name) list.emplace_back(lost).name = name;
  std::ranges::stable_sort(list, std::greater(), [](const TimeLost& lost) {
    return lost.service + lost.driving + lost.late_start;
  });
  return list;
}

}  // namespace

void ModelCheck::Sum::take(Sum& part, Factor factor) {
  mean += part.mean;
  variance += factor.square() * (part.variance + part.mean * part.mean) - part.mean * part.mean;
  part = {};
}

void ModelCheck::add(const ModelledTime& model, double time, double factor, double resolution) {
  van_.mean += model.mean();
  van_.variance += model.variance() + resolution * resolution / 6;
  logged_ += time;
  ++count_;
  if (model.survival(time - resolution, factor) < kShareInEachTail ||
      model.survival(time + resolution, factor) > 1 - kShareInEachTail)
    ++outliers_;
}

void ModelCheck::end_van(Factor own) { day_.take(van_, own); }
void ModelCheck::end_day(Factor shared) { all_.take(day_, shared); }

std::optional<double> ModelCheck::ratio() const {
  return all_.mean > 0 ? std::optional(logged_ / all_.mean) : std::nullopt;
}

void ModelCheck::add_doubts(std::string_view things, std::vector<std::string>& doubts) const {
  const std::optional<double> times = ratio();
  if (!times) return;
  const double variance = std::log1p(all_.variance / (all_.mean * all_.mean));
  if (std::abs(std::log(*times) + variance / 2) > tuning::kDeviationsToDoubt * std::sqrt(variance))
    doubts.push_back(fmt::format("the {} took {} {} than it says, which is more than chance",
                                 things, percent(std::abs(*times - 1), 0),
                                 *times > 1 ? "longer" : "less"));
  const double usual = 2 * kShareInEachTail * static_cast<double>(count_);
  if (static_cast<double>(outliers_) - 0.5 >
      usual + tuning::kDeviationsToDoubt * std::sqrt(usual * (1 - 2 * kShareInEachTail)))
    doubts.push_back(
        fmt::format("the {} vary more than it says, as {} of {} fell outside the range that should "
                    "hold 9 in 10",
                    things, outliers_, count_));
}

void Reviewer::add_drop(const Day& day, const Deed& deed, TimeLost& driver) {
  const routing::Stop& stop = day.problem().stops()[deed.errand.what];
  const bool is_late = routing::exceeds(deed.arrival, routing::LateTerms(stop).due());
  for (TimeLost* lost : {&driver, &customers_[stop.id]}) {
    ++lost->drops;
    lost->late_drops += is_late ? 1 : 0;
  }
  ++review_.drops;
  review_.failed += deed.has_failed ? 1 : 0;
  review_.late_drops += is_late ? 1 : 0;
  const auto expected = expected_.find(deed.errand.what);
  if (expected == expected_.end()) return;
  review_.expected_late_drops += expected->second.late;
  if (const auto& promise = expected->second.promise) {
    const double start = routing::start_after(stop.windows, deed.arrival);
    ++review_.promises;
    if (!routing::exceeds(promise->open, start) && !routing::exceeds(start, promise->close))
      ++review_.promises_kept;
  }
}

void Reviewer::add(const Day& day) {
  ++review_.days;
  const DayPace pace = pace_of(day);
  for (std::size_t index = 0; index < day.vans.size(); ++index) {
    const Van& van = day.vans[index];
    if (van.done.empty()) continue;
    const std::string& name = routing::driver_of(day.problem(), van.planned);
    TimeLost& driver = drivers_[name.empty() ? day.name_of(van) : name];
    driver.late_start += van.has_left() ? van.left - van.start : 0;
    for (const Deed& deed : van.done) {
      if (deed.errand.is_stop() && !deed.is_repeat && !day.is_collection(deed.errand.what))
        add_drop(day, deed, driver);
    }
    for (const Timing& timing : van.services) {
      if (timing.is_in_hand) continue;
      const ModelledTime model = ModelledTime::of_service(day, van, timing);
      services_.add(model, timing.time, pace.vans[index].expected(), day.resolution);
      driver.service += timing.time - model.mean();
      customers_[day.problem().stops()[timing.stop].id].service += timing.time - model.mean();
    }
    for (const Timing& timing : van.trips) {
      if (timing.is_in_hand) continue;
      const ModelledTime model = ModelledTime::of_trip(day, van, timing);
      trips_.add(model, timing.time, pace.travel.expected(), day.resolution);
      driver.driving += timing.time - model.mean();
    }
    services_.end_van(day.stochastic.day.route_factor(van.planned.vehicle_type));
    trips_.end_van(Factor());
  }
  services_.end_day(day.stochastic.day.day_factor());
  trips_.end_day(day.stochastic.day.travel_factor());
}

std::optional<Review> Reviewer::review() const {
  if (review_.days == 0) return std::nullopt;
  Review review = review_;
  review.drivers = most_lost_first(drivers_);
  review.customers = most_lost_first(customers_);
  review.service_ratio = services_.ratio();
  review.driving_ratio = trips_.ratio();
  services_.add_doubts("stops", review.doubts);
  trips_.add_doubts("trips", review.doubts);
  return review;
}

}  // namespace routesim::models
