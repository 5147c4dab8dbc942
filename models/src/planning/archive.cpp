#include "models/planning/archive.hpp"

#include <algorithm>

#include "models/advice/choices.hpp"
#include "planning/skyband.hpp"
#include "routing/search/core/random.hpp"

namespace routesim::models {
namespace {

bool is_as_safe(const Candidate& a, const Candidate& b) {
  const Reliability first = a.score.reliability();
  const Reliability second = b.score.reliability();
  return first.plan >= second.plan && first.weakest_route >= second.weakest_route &&
         first.weakest_stop >= second.weakest_stop && first.share >= second.share;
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

bool is_safer(const Candidate& a, const Candidate& b) {
  return is_clearly_safer(a.score.on_time.value, b.score.on_time.value);
}
bool has_fewer_drops(const Candidate& a, const Candidate& b) {
  return has_clearly_fewer(a.score.late_drops(), b.score.late_drops());
}
bool is_clearly_better(const Candidate& a, const Candidate& b) {
  return is_safer(a, b) || has_fewer_drops(a, b);
}

/// Whether a planner would see no reason to look at both.
bool are_twins(const Candidate& a, const Candidate& b) {
  constexpr double kLeastCostRatio = 1.005;
  return a.plan.routes.size() == b.plan.routes.size() &&
         std::max(a.score.cost, b.score.cost) <=
             kLeastCostRatio * std::min(a.score.cost, b.score.cost) &&
         !is_clearly_better(a, b) && !is_clearly_better(b, a) && !is_another_design(a.plan, b.plan);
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

void Archive::rescore(PlanEvaluator& evaluator) {
  for (std::vector<Candidate>* list : {&candidates_, &kept_}) {
    for (Candidate& candidate : *list) candidate.score = evaluator(candidate.plan);
  }
}

void Archive::drop_those_above(const PlanScore& score, const Target& target) {
  for (std::vector<Candidate>* list : {&candidates_, &kept_})
    std::erase_if(*list, [&](const Candidate& rival) {
      return rival.score.standing(target) < score.standing(target);
    });
}

const Candidate* Archive::best(const Target& target) const {
  return candidates_.empty() ? nullptr
                             : &*std::ranges::min_element(candidates_, {}, by_rank(target));
}

const Candidate* Archive::nearly_best(const Target& target) const {
  const Candidate* const first = best(target);
  const Candidate* found = first;
  for (const Candidate& candidate : candidates_) {
    if (candidate.score.cost < found->score.cost && candidate.score.reliability().meets(target))
      found = &candidate;
  }
  return found == first ? nullptr : found;
}

const Candidate* Archive::safest(const Target& target, double cost_ratio) const {
  const Candidate* const first = best(target);
  const Candidate* found = first;
  for (const Candidate& candidate : candidates_) {
    if (candidate.score.meets(target) && candidate.score.on_time > found->score.on_time &&
        candidate.score.cost <= cost_ratio * first->score.cost)
      found = &candidate;
  }
  return found;
}

const Candidate* Archive::with_fewest_late_drops(const Target& target, double cost_ratio) const {
  const Candidate* const first = best(target);
  const Candidate* found = first;
  for (const Candidate& candidate : candidates_) {
    if (candidate.score.meets(target) && candidate.score.late_drops() < found->score.late_drops() &&
        candidate.score.cost <= cost_ratio * first->score.cost)
      found = &candidate;
  }
  return found;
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

std::vector<Candidate> Archive::choices(const Target& target, std::size_t count) const {
  std::vector<Candidate> all = candidates_;
  all.insert(all.end(), kept_.begin(), kept_.end());
  std::ranges::stable_sort(all, {}, by_rank(target));
  std::vector<Candidate> chosen = ranked(target, 1);
  const Candidate first = chosen.at(0);
  const auto offer = [&](const Candidate& candidate) {
    const auto is_twin = [&](const Candidate& other) { return are_twins(other, candidate); };
    // A dearer and less safe variation of the first plan is no choice either.
    const bool has_a_point = candidate.score.cost < first.score.cost ||
                             candidate.plan.routes.size() != first.plan.routes.size() ||
                             is_clearly_better(candidate, first) ||
                             is_another_design(first.plan, candidate.plan);
    if (chosen.size() < count && has_a_point && std::ranges::none_of(chosen, is_twin))
      chosen.push_back(candidate);
  };

  const Candidate& safe = *safest(target, kMostCostForSafety);
  const Candidate& punctual = *with_fewest_late_drops(target, kMostCostForSafety);
  const bool offers_fewer =
      has_fewer_drops(punctual, first) &&
      (is_about_drops(target) || has_fewer_drops(punctual, safe) || !has_fewer_drops(safe, first));
  if (offers_fewer) offer(punctual);
  if (offers_fewer ? !is_about_drops(target) && is_safer(safe, punctual) : is_safer(safe, first))
    offer(safe);
  const auto design = std::ranges::find_if(all, [&](const Candidate& candidate) {
    return std::ranges::all_of(chosen, [&](const Candidate& other) {
      return is_another_design(other.plan, candidate.plan);
    });
  });
  if (design != all.end() && design->score.meets(target)) offer(*design);
  std::ranges::for_each(all, offer);
  std::ranges::stable_sort(chosen, {}, by_rank(target));
  return chosen;
}

std::vector<Candidate> Archive::frontier(const Target& target, const FrontierLevels& levels) const {
  std::vector<Candidate> plans = ranked(target, 1);
  for (const double level : levels.values) {
    if (const Candidate* plan = best(levels.at(level, target))) plans.push_back(*plan);
  }
  const auto safety = [&](const Candidate& c) {
    return levels.part == &Target::on_time_share ? c.score.reliability().share : c.score.on_time;
  };
  std::ranges::stable_sort(plans, std::greater(), safety);
  keep_skyband(
      plans, 1, [](const Candidate& c) { return c.score.cost; },
      [&](const Candidate& a, const Candidate& b) { return safety(a) >= safety(b); });
  std::ranges::stable_sort(plans, {}, by_rank(target));
  return plans;
}

}  // namespace routesim::models
