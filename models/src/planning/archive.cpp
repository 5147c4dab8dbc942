#include "planning/archive.hpp"

#include <algorithm>

#include "planning/skyband.hpp"

namespace routesim::models {
namespace {

double worst_route_risk(const Verdict& verdict) {
  double worst = 0;
  for (const ExactRoute& route : verdict.routes) worst = std::max(worst, route.risk);
  return worst;
}

auto by_rank(const Target& target) {
  return [target](const Candidate& candidate) { return candidate.verdict.standing(target); };
}

}  // namespace

bool Archive::contains(const routing::Plan& plan) const {
  return std::ranges::any_of(
      candidates_, [&](const Candidate& known) { return known.plan.routes == plan.routes; });
}

void Archive::add(Candidate candidate) {
  if (contains(candidate.plan)) return;
  candidates_.push_back(std::move(candidate));
  keep_skyband(
      candidates_, depth_, [](const Candidate& c) { return c.verdict.cost; },
      [](const Candidate& a, const Candidate& b) {
        return a.verdict.on_time >= b.verdict.on_time &&
               worst_route_risk(a.verdict) <= worst_route_risk(b.verdict);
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
                           [](const Candidate& c) { return c.verdict.on_time; });
  keep_skyband(
      plans, 1, [](const Candidate& c) { return c.verdict.cost; },
      [](const Candidate& a, const Candidate& b) {
        return a.verdict.on_time >= b.verdict.on_time;
      });
  std::ranges::stable_sort(plans, {}, by_rank(target));
  return plans;
}

}  // namespace routesim::models
