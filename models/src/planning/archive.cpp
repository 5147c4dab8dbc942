#include "models/planning/archive.hpp"

#include <algorithm>

#include "planning/skyband.hpp"
#include "routing/search/core/random.hpp"

namespace routesim::models {
namespace {

bool is_as_safe(const Candidate& a, const Candidate& b) {
  const Reliability first = a.score.reliability();
  const Reliability second = b.score.reliability();
  return first.plan >= second.plan && first.weakest_route >= second.weakest_route &&
         first.weakest_stop >= second.weakest_stop;
}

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
  const auto beats = [](const Candidate& a, const Candidate& b) {
    return a.assignment == b.assignment && a.score.cost <= b.score.cost && is_as_safe(a, b);
  };
  if (std::ranges::any_of(candidates_, [&](const Candidate& old) { return beats(old, candidate); }))
    return;
  std::erase_if(candidates_, [&](const Candidate& old) { return beats(candidate, old); });
  candidates_.push_back(std::move(candidate));
  keep_skyband(
      candidates_, depth_, [](const Candidate& c) { return c.score.cost; }, is_as_safe);
}

const Candidate* Archive::best(const Target& target) const {
  return candidates_.empty() ? nullptr
                             : &*std::ranges::min_element(candidates_, {}, by_rank(target));
}

std::vector<Candidate> Archive::ranked(const Target& target, std::size_t count) const {
  std::vector<Candidate> sorted = candidates_;
  std::ranges::stable_sort(sorted, {}, by_rank(target));
  std::vector<Candidate> distinct;
  for (Candidate& candidate : sorted) {
    const auto is_twin = [&](const Candidate& other) {
      return std::ranges::equal(
          other.plan.routes, candidate.plan.routes, [](const auto& a, const auto& b) {
            return a.vehicle_type == b.vehicle_type && a.stops == b.stops && a.reloads == b.reloads;
          });
    };
    if (distinct.size() < count && std::ranges::none_of(distinct, is_twin))
      distinct.push_back(std::move(candidate));
  }
  return distinct;
}

std::vector<Candidate> Archive::frontier(const Target& target,
                                         std::span<const double> reliabilities) const {
  std::vector<Candidate> plans = ranked(target, 1);
  for (const double reliability : reliabilities) {
    if (const Candidate* plan =
            best({reliability, target.route_reliability, target.stop_reliability}))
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
