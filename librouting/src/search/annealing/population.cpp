#include "routing/search/annealing/population.hpp"

#include <algorithm>
#include <cmath>

#include <tbb/parallel_for.h>

#include "routing/search/annealing/subproblem.hpp"
#include "routing/search/core/repair.hpp"

namespace routesim::routing {
namespace {

constexpr double kStepsPerSquaredCustomer = 8;  // that each plan should get
constexpr double kLeastStepsPerPlan = 4000;
constexpr double kMostPlans = 32;
constexpr double kHottest = 1;  // in typical legs
constexpr double kColdest = 0.028;
constexpr double kStepsForFullHeat = 4000;  // per customer
constexpr double kCustomersPerPart = 250;
constexpr int kLeastToursPerPart = 5;
constexpr double kEpochStepsPerCustomer = 20;
constexpr double kCellsPerLeastStep = 150;
constexpr double kTrialChance = 0.3;
constexpr double kTrialDecay = 0.7;
constexpr double kSelectionStarts = 0.2;
constexpr double kSelectionEnds = 0.88;
constexpr double kOverloadWeight = 2;  // in costs per customer

/// The typical cost of a leg in the plan, and of a trip to one of a customer's nearest neighbours.
std::pair<double, double> leg_costs(const Network& network, const std::vector<Tour>& tours) {
  double legs = 0;
  double planned = 0;
  for (const Tour& tour : tours) {
    const Travel travel = network.travel(tour.nodes);
    if (network.is_blocked(travel)) continue;
    planned += network.length(travel);
    legs += static_cast<double>(tour.nodes.size() + 1);
  }
  double trips = 0;
  double near = 0;
  for (Node node = 1; node < network.size(); ++node) {
    const std::vector<Node>& neighbours = network.neighbours(node);
    for (const Node other :
         std::span(neighbours).first(std::min<std::size_t>(5, neighbours.size()))) {
      const Travel leg = network.leg(node, other);
      if (network.is_blocked(leg)) continue;
      near += network.length(leg);
      ++trips;
    }
  }
  const double leg = planned > 0 ? planned / legs : 1;
  const double hop = near > 0 ? near / trips : leg;
  return {leg * network.cost_per_length(), hop * network.cost_per_length()};
}

void append(Draft& whole, Draft& part) {
  std::ranges::move(part.tours, std::back_inserter(whole.tours));
  whole.score += part.score;
}

}  // namespace

Population::Population(const Network& network, Pricing pricing, std::vector<Tour> start,
                       double allowance, double iterations, std::uint64_t seed)
    : network_(network), pricing_(std::move(pricing)), pool_(network, pricing_), random_(seed) {
  best_ = pricing_.scored(on_real_vehicles(network, std::move(start)));
  const double customers = network.size() - 1;
  const auto [leg, hop] = leg_costs(network, best_.tours);
  double cost = 0;
  for (const Tour& tour : best_.tours) {
    if (!network.is_blocked(network.travel(tour.nodes))) cost += pricing_.score(tour).cost;
  }
  cost = std::max(cost, leg * customers);
  natural_weights_ = {.overload = kOverloadWeight * cost / customers,
                      .excess = network.cost_per_length(),
                      .risk = 0.02 * cost / allowance};

  trial_chances_.fill(kTrialChance);
  const double effort = iterations / customers;
  first_size_ = static_cast<std::size_t>(std::clamp(
      iterations / std::max(kLeastStepsPerPlan, kStepsPerSquaredCustomer * customers * customers),
      1.0, kMostPlans));
  members_.assign(first_size_, {best_, natural_weights_});
  // A short search has no time to recover from great heat.
  hottest_ = kHottest * std::sqrt(leg * hop) * std::min(1.0, std::sqrt(effort / kStepsForFullHeat));
  coldest_ = std::min(kColdest * std::sqrt(leg * hop), hottest_ / 2);
}

double Population::temperature(double progress) const {
  return hottest_ * std::pow(coldest_ / hottest_, progress);
}

int Population::parts_of(const Draft& plan) const {
  const int by_customers =
      static_cast<int>(std::lround((network_.size() - 1.0) / kCustomersPerPart));
  const int wanted = std::max(by_customers, members_.size() == 1 ? 2 : 1);
  return std::clamp(static_cast<int>(plan.tours.size()) / kLeastToursPerPart, 1, wanted);
}

double Population::epoch_length(double wanted) const {
  const auto plans = static_cast<double>(members_.size());
  // Each part needs time to steer its weights, and to repay copying its matrix.
  const double parts = parts_of(members_.front().plan);
  const double cells = std::pow(std::min(network_.size() / parts, kCustomersPerPart), 2);
  const double least = parts * std::max(1.5 * Steering::kPeriod, cells / kCellsPerLeastStep);
  return plans *
         std::max(least, std::min(wanted / plans, kEpochStepsPerCustomer * network_.size()));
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
  chance = has_paid ? kTrialChance : std::max(kTrialChance / 20, chance * kTrialDecay);
}

std::vector<Assignment> Population::assignments_for(const Member& member, const Epoch& epoch) {
  std::vector<Assignment> assignments;
  std::vector<double> shares;
  for (std::vector<Tour>& tours :
       partition(network_, member.plan.tours, parts_of(member.plan), random_)) {
    Assignment assignment{std::move(tours),
                          std::vector<int>(network_.vehicles().size()),
                          epoch,
                          member.weights,
                          natural_weights_,
                          random_.seed()};
    assignment.trial = epoch.allows_trials ? choose_trial() : Trial::kNone;
    double share = 0;
    double risk = 0;
    for (const Tour& tour : assignment.tours) {
      share += static_cast<double>(tour.nodes.size()) / (network_.size() - 1);
      risk += pricing_.score(tour).risk;
    }
    assignment.epoch.iterations = static_cast<std::uint64_t>(std::ceil(
        share * static_cast<double>(epoch.iterations) / static_cast<double>(members_.size())));
    // A part keeps its share of the risk; one that has none may still take a little.
    shares.push_back(risk + (std::isinf(epoch.allowance) ? 1 : 1e-3 * share * epoch.allowance));
    assignments.push_back(std::move(assignment));
  }
  double total = 0;
  for (const double share : shares) total += share;
  for (std::size_t i = 0; i < shares.size(); ++i)
    assignments[i].epoch.allowance *= shares[i] / total;

  const std::vector<int> free = network_.free_vehicles(member.plan.tours);
  const int parts = static_cast<int>(assignments.size());
  for (const std::size_t type : network_.types()) {
    const int first = random_.below(parts);
    for (int i = 0; i < parts; ++i) {
      assignments[(first + i) % parts].free_vehicles[type] = (free[type] + parts - 1 - i) / parts;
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
                    [&](std::size_t i) { outcomes[i] = pricing_.anneal_part(assignments[i]); });

  std::uint64_t iterations = 0;
  std::size_t next = 0;
  for (std::size_t index = 0; index < members_.size(); ++index) {
    Member& member = members_[index];
    const double root = 1.0 / static_cast<double>(ends[index] - next);
    member.plan = {};
    member.weights = {1, 1, 1};
    Draft best;
    for (; next < ends[index]; ++next) {
      Outcome& outcome = outcomes[next];
      learn_from(assignments[next].trial, outcome.trial_paid);
      append(member.plan, outcome.last);
      append(best, outcome.best);
      member.weights.overload *= std::pow(outcome.weights.overload, root);
      member.weights.excess *= std::pow(outcome.weights.excess, root);
      member.weights.risk *= std::pow(outcome.weights.risk, root);
      iterations += outcome.iterations;
    }
    pool_.add(member.plan.tours);
    pool_.add(best.tours);
    member.merit = natural_weights_.value(best.score);
    if (index == 0 ||
        best.score.standing(epoch.allowance) < best_.score.standing(epoch.allowance)) {
      best_ = std::move(best);
    }
  }
  return iterations;
}

void Population::select(double progress) {
  const double done =
      std::clamp((progress - kSelectionStarts) / (kSelectionEnds - kSelectionStarts), 0.0, 1.0);
  const auto wanted =
      static_cast<std::size_t>(std::ceil(std::pow(static_cast<double>(first_size_), 1 - done)));
  if (wanted >= members_.size()) return;
  std::ranges::stable_sort(members_, {}, &Member::merit);
  members_.resize(wanted);
}

std::optional<Draft> Population::recombine(const Draft& incumbent, double iterations) {
  Member& worst = *std::ranges::max_element(members_, {}, &Member::merit);
  auto tours = pool_.recombine(incumbent, worst.weights, iterations);
  if (!tours) return std::nullopt;
  worst.plan = pricing_.scored(std::move(*tours));
  worst.merit = natural_weights_.value(worst.plan.score);
  return worst.plan;
}

void Population::restart_from(const std::vector<Tour>& tours) {
  for (Member& member : members_) member.plan = pricing_.scored(tours);
}

}  // namespace routesim::routing
