#include "models/planning/archive.hpp"

#include <algorithm>

#include "planning/skyband.hpp"
#include "routing/search/core/random.hpp"

namespace routesim::models {
namespace {

/// Which customers ride together in which type of vehicle, as one number.
std::uint64_t assignment_of(const Candidate& candidate) {
  std::uint64_t key = 0;
  for (const routing::Route& route : candidate.plan.routes) {
    std::uint64_t riders = route.vehicle_type;
    for (const routing::StopIndex stop : route.stops) riders += routing::scramble(stop);
    key += routing::scramble(riders);
  }
  return key;
}

auto by_rank(const Target& target) {
  return [target](const Candidate& candidate) { return candidate.score.standing(target); };
}

}  // namespace

void Archive::add(Candidate candidate) {
  candidate.assignment = assignment_of(candidate);
  const auto twin = std::ranges::find(candidates_, candidate.assignment, &Candidate::assignment);
  if (twin != candidates_.end()) {
    if (twin->score.cost <= candidate.score.cost && twin->score.on_time >= candidate.score.on_time)
      return;
    if (candidate.score.cost <= twin->score.cost && candidate.score.on_time >= twin->score.on_time)
      candidates_.erase(twin);
  }
  candidates_.push_back(std::move(candidate));
  keep_skyband(
      candidates_, depth_, [](const Candidate& c) { return c.score.cost; },
      [](const Candidate& a, const Candidate& b) {
        return a.score.on_time >= b.score.on_time &&
               a.score.reliability().weakest_route >= b.score.reliability().weakest_route;
      });
}

const Candidate* Archive::best(const Target& target) const {
  return candidates_.empty() ? nullptr
                             : &*std::ranges::min_element(candidates_, {}, by_rank(target));
}

std::vector<Candidate> Archive::ranked(const Target& target, std::size_t count) const {
  std::vector<Candidate> sorted = candidates_;
  std::ranges::stable_sort(sorted, {}, by_rank(target));
  sorted.resize(std::min(count, sorted.size()));
  return sorted;
}

std::vector<Candidate> Archive::frontier(const Target& target,
                                         std::span<const double> reliabilities) const {
  std::vector<Candidate> plans = ranked(target, 1);
  for (const double reliability : reliabilities) {
    if (const Candidate* plan = best({reliability, target.route_reliability}))
      plans.push_back(*plan);
  }
  std::ranges::stable_sort(plans, std::greater(),
                           [](const Candidate& c) { return c.score.on_time; });
  keep_skyband(
      plans, 1, [](const Candidate& c) { return c.score.cost; },
      [](const Candidate& a, const Candidate& b) { return a.score.on_time >= b.score.on_time; });
  std::ranges::stable_sort(plans, {}, by_rank(target));
  return plans;
}

}  // namespace routesim::models
