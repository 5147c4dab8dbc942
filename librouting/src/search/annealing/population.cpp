#include "routing/search/annealing/population.hpp"

#include <algorithm>
#include <cmath>

#include <tbb/parallel_for.h>

#include "routing/search/annealing/schedule.hpp"
#include "routing/search/annealing/subproblem.hpp"
#include "routing/search/annealing/tuning.hpp"
#include "routing/search/edits/repair.hpp"

namespace routesim::routing {
namespace {

/// So high that no prize is worth breaking a rule, and that safety counts for more than cost.
Penalties made_strict(Penalties natural, const Network& network) {
  double prize = 1;
  for (const Node node : network.customers()) {
    if (network.rules().of(node).is_optional())
      prize = std::max(prize, network.rules().of(node).prize);
  }
  return {tuning::kStrictPenalty * prize, tuning::kStrictPenalty * prize,
          tuning::kStrictHazardPrice * natural.hazard};
}

int driven_among(const Network& network, const std::vector<SearchRoute>& routes) {
  return static_cast<int>(std::ssize(routes) -
                          std::ranges::count(routes, network.left_out(), &SearchRoute::type));
}

/// One subproblem may give up the routes that the plan has to spare.
void share_out_least_routes(const Network& network, int spare, std::vector<Assignment>& assignments,
                            Random& random) {
  for (Assignment& assignment : assignments)
    assignment.least_routes = driven_among(network, assignment.routes);
  assignments[random.below(assignments.size())].least_routes -= std::max(spare, 0);
}

/// A subproblem steers its penalties in small steps, and a large plan gets too few of those.
void catch_up_on_hazard(const Score& best, Hazard allowance, Penalties& penalties) {
  if (best.is_feasible() && best.hazard > allowance && allowance > Hazard())
    penalties.hazard *= std::min(best.hazard / allowance, tuning::kMostCatchingUp);
}

void append(SearchPlan& whole, SearchPlan& part) {
  std::ranges::move(part.routes, std::back_inserter(whole.routes));
  whole.score += part.score;
}

}  // namespace

Population::Population(const Network& network, SearchEngine engine, std::vector<SearchRoute> start,
                       Hazard allowance, double iterations, std::uint64_t seed)
    : network_(network),
      style_(tuning::style_for(network)),
      engine_(std::move(engine)),
      pool_(network, engine_),
      random_(seed) {
  best_ = engine_.scored(on_real_vehicles(network, std::move(start)));
  const double customers = network.size() - 1;
  double cost = 0;
  for (const SearchRoute& route : best_.routes) {
    if (route.type != network.left_out() && !network.is_blocked(network.travel(route)))
      cost += engine_.score(route).cost;
  }
  cost = std::max(cost, typical_legs(network, best_.routes).planned * customers);
  natural_penalties_ = {.overload = tuning::kOverloadPenalty * cost / customers,
                        .excess = network.cost_per_length(),
                        .hazard = style_.allowance_price * cost / allowance.value};

  if (network.is_strict()) natural_penalties_ = made_strict(natural_penalties_, network);
  trial_chances_.fill(style_.trial_chance);
  const double steps_each =
      std::max(tuning::kLeastStepsPerPlan, style_.steps_per_plan * customers * customers);
  first_size_ =
      static_cast<std::size_t>(std::clamp(iterations / steps_each, 1.0, tuning::kMostPlans));
  members_.assign(first_size_, {best_, natural_penalties_});
}

int Population::subproblems_of(const SearchPlan& plan) const {
  const double parts = (network_.size() - 1.0) / style_.customers_per_subproblem;
  // An even number keeps two threads, or four, busy to the end of an epoch.
  const int by_customers = parts < 1.5 ? 1 : 2 * static_cast<int>(std::lround(parts / 2));
  const int wanted = std::max(by_customers, members_.size() == 1 ? style_.least_subproblems : 1);
  return std::clamp(driven_among(network_, plan.routes) / tuning::kLeastRoutesPerSubproblem, 1,
                    wanted);
}

double Population::epoch_length(double wanted) const {
  const auto plans = static_cast<double>(members_.size());
  // Each subproblem needs time to steer its penalties, and to repay copying its matrix.
  const double subproblems = subproblems_of(members_.front().plan);
  const double cells =
      std::pow(std::min(network_.size() / subproblems, style_.customers_per_subproblem), 2);
  const double least =
      subproblems * std::max(1.5 * tuning::kPenaltyPeriod, cells / tuning::kCellsPerLeastStep);
  return plans * std::max(least, std::min(wanted / plans,
                                          tuning::kEpochStepsPerCustomer * network_.size()));
}

Trial Population::choose_trial() {
  const double draw = random_.unit();
  if (draw < trial_chances_[0]) return Trial::kOneMore;
  return draw < trial_chances_[0] + trial_chances_[1] ? Trial::kOneFewer : Trial::kNone;
}

// A kind of trial that keeps failing gets rare, so that little is lost where the count is obvious.
void Population::learn_from(Trial trial, bool has_paid) {
  if (trial == Trial::kNone) return;
  double& chance = trial_chances_.at(trial == Trial::kOneMore ? 0 : 1);
  chance = has_paid ? style_.trial_chance
                    : std::max(style_.trial_chance / tuning::kMostTrialDecay,
                               chance * tuning::kTrialDecay);
}

std::vector<Assignment> Population::assignments_for(const Member& member, const Epoch& epoch) {
  std::vector<Assignment> assignments;
  std::vector<double> shares;
  for (std::vector<SearchRoute>& routes :
       partition(network_, member.plan.routes, subproblems_of(member.plan), random_)) {
    Assignment assignment{std::move(routes),
                          std::vector<int>(network_.vehicles().size()),
                          epoch,
                          member.penalties,
                          natural_penalties_,
                          random_.seed()};
    assignment.trial = epoch.allows_trials ? choose_trial() : Trial::kNone;
    double share = 0;
    Hazard hazard;
    for (const SearchRoute& route : assignment.routes) {
      share += static_cast<double>(route.nodes.size()) / (network_.size() - 1);
      hazard += engine_.score(route).hazard;
    }
    assignment.epoch.iterations = static_cast<std::uint64_t>(std::ceil(
        share * static_cast<double>(epoch.iterations) / static_cast<double>(members_.size())));
    // A subproblem keeps its share of the hazard; one that has none may still take a little.
    shares.push_back(hazard.value +
                     (epoch.allowance == kAnyHazard ? 1 : 1e-3 * share * epoch.allowance.value));
    assignments.push_back(std::move(assignment));
  }
  double total = 0;
  for (const double share : shares) total += share;
  for (std::size_t i = 0; i < shares.size(); ++i)
    assignments[i].epoch.allowance = epoch.allowance * (shares[i] / total);

  if (const int least = network_.rules().wishes().least_routes; least > 0)
    share_out_least_routes(network_, driven_among(network_, member.plan.routes) - least,
                           assignments, random_);

  const std::vector<int> free = network_.free_vehicles(member.plan.routes);
  const int subproblems = static_cast<int>(assignments.size());
  for (const std::size_t type : network_.types()) {
    const int first = random_.below(subproblems);
    for (int i = 0; i < subproblems; ++i) {
      assignments[(first + i) % subproblems].free_vehicles[type] =
          (free[type] + subproblems - 1 - i) / subproblems;
    }
  }
  return assignments;
}

std::uint64_t Population::advance(const Epoch& epoch) {
  std::vector<Assignment> assignments;
  std::vector<std::size_t> ends;
  for (const Member& member : members_) {
    std::ranges::move(assignments_for(member, epoch), std::back_inserter(assignments));
    ends.push_back(assignments.size());
  }
  std::vector<Outcome> outcomes(assignments.size());
  tbb::parallel_for(std::size_t{0}, assignments.size(),
                    [&](std::size_t i) { outcomes[i] = engine_.anneal(assignments[i]); });

  std::uint64_t iterations = 0;
  std::size_t next = 0;
  for (std::size_t index = 0; index < members_.size(); ++index) {
    Member& member = members_[index];
    const double root = 1.0 / static_cast<double>(ends[index] - next);
    member.plan = {};
    member.penalties = {1, 1, 1};
    SearchPlan best;
    for (; next < ends[index]; ++next) {
      Outcome& outcome = outcomes[next];
      learn_from(assignments[next].trial, outcome.trial_paid);
      append(member.plan, outcome.last);
      append(best, outcome.best);
      member.penalties.overload *= std::pow(outcome.penalties.overload, root);
      member.penalties.excess *= std::pow(outcome.penalties.excess, root);
      member.penalties.hazard *= std::pow(outcome.penalties.hazard, root);
      iterations += outcome.iterations;
    }
    if (!network_.is_strict()) catch_up_on_hazard(best.score, epoch.allowance, member.penalties);
    pool_.add(member.plan.routes, natural_penalties_);
    pool_.add(best.routes, natural_penalties_);
    member.merit = natural_penalties_.value(best.score);
    if (index == 0 ||
        best.score.standing(epoch.allowance) < best_.score.standing(epoch.allowance)) {
      best_ = std::move(best);
    }
  }
  return iterations;
}

void Population::select(double done) {
  const auto wanted =
      static_cast<std::size_t>(std::ceil(std::pow(static_cast<double>(first_size_), 1 - done)));
  if (wanted >= members_.size()) return;
  std::ranges::stable_sort(members_, {}, &Member::merit);
  members_.resize(wanted);
}

std::optional<SearchPlan> Population::recombine(const SearchPlan& incumbent, Hazard allowance,
                                                double iterations) {
  Member& worst = *std::ranges::max_element(members_, {}, &Member::merit);
  auto routes = pool_.recombine(incumbent, worst.penalties, allowance, iterations);
  if (!routes || driven_among(network_, *routes) < network_.rules().wishes().least_routes)
    return std::nullopt;
  worst.plan = engine_.scored(std::move(*routes));
  worst.merit = natural_penalties_.value(worst.plan.score);
  return worst.plan;
}

void Population::restart_from(const std::vector<SearchRoute>& routes) {
  for (Member& member : members_) member.plan = engine_.scored(routes);
}

}  // namespace routesim::routing
