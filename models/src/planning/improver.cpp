#include "planning/improver.hpp"

#include <algorithm>
#include <cmath>

#include <tbb/task_arena.h>

#include "planning/tuning.hpp"
#include "routing/search/annealing/tuning.hpp"

namespace routesim::models {

using Moment = Feedback::Moment;

namespace {

/// A search that is far slower than most cannot afford as many plans, or as much heat.
double rate_to_expect(const routing::Network& network, const routing::SearchEngine& engine,
                      Hazard allowance, Budget& budget, const Improver::Start& start) {
  const double usual = usual_search_rate();
  if (!budget.is_timed() || budget.is_spent()) return usual;
  routing::Population alone(network, engine, start.routes, allowance, 1, start.seed);
  routing::Epoch epoch =
      routing::CoolingSchedule(network, alone.best().routes, {usual}).cooling_epoch(0.5, 0);
  epoch.iterations = tuning::kStepsToTime;
  epoch.allowance = allowance;
  epoch.allows_trials = false;
  epoch.should_stop = [&] { return budget.is_interrupted(); };
  const double before = budget.elapsed();
  const auto steps = static_cast<double>(alone.advance(epoch));
  return std::min(usual, tuning::kHeadroomOfFirstRate * tbb::this_task_arena::max_concurrency() *
                             (steps + 1) / (budget.elapsed() - before));
}

}  // namespace

Improver::Improver(const routing::Network& network, const routing::SearchEngine& engine,
                   Feedback& feedback, Budget& budget, const Start& start)
    : engine_(engine),
      feedback_(feedback),
      budget_(budget),
      customers_(network.size() - 1),
      first_rate_(rate_to_expect(network, engine, feedback.allowance(), budget, start)),
      population_(network, engine, start.routes, feedback.allowance(), expected_iterations(),
                  start.seed),
      schedule_(network, population_.best().routes,
                {expected_iterations(), start.heat, feedback.verification_share()}),
      best_estimated_(population_.best()),
      is_hopeless_(start.is_hopeless) {}

routing::SearchPlan Improver::run() {
  report(Moment::kStart);
  if (is_hopeless_) {
    cool_until(tuning::kPatienceShare);
    // So few steps show nothing yet.
    for (double share = 2 * tuning::kPatienceShare; share < 1 && is_barely_begun();
         share += tuning::kPatienceShare)
      cool_until(share);
    if (!is_barely_begun() && is_hopeless_(best_estimated_)) return best_estimated_;
  }
  for (const double progress : schedule_.recombinations()) {
    cool_until(progress);
    if (budget_.is_spent()) break;
    recombine();
  }
  report(Moment::kCooled);
  settle();
  return best_estimated_;
}

void Improver::cool_until(double progress) {
  while (!budget_.is_spent() && budget_.progress() < progress) {
    const double iterations = epoch_length(schedule_.epoch_share());
    advance(schedule_.cooling_epoch(budget_.progress(), iterations / expected_iterations()),
            iterations);
    population_.select(schedule_.selection(budget_.progress()));
    report(Moment::kCooling);
  }
}

void Improver::recombine() {
  if (const auto mixed =
          population_.recombine(best_estimated_, feedback_.allowance(), recombining_effort()))
    consider(*mixed);
}

// The guesses may overrate a route's risk. Verifying the plan puts that right, or shows them true.
void Improver::recombine_boldly() {
  const auto mixed = population_.recombine(
      best_estimated_, feedback_.allowance() * tuning::kBoldAllowance, recombining_effort());
  if (!mixed) return;
  feedback_.hear(*mixed, Moment::kSettling, true);
  best_estimated_ = engine_.scored(std::move(best_estimated_.routes));
  consider(engine_.scored(mixed->routes));
}

void Improver::settle() {
  const double start = budget_.progress();
  population_.restart_from(best_estimated_.routes);
  if (feedback_.allowance() != routing::kAnyHazard &&
      expected_iterations() > tuning::kStepsToMixAgain * customers_ * customers_) {
    settle_until(std::lerp(start, 1.0, tuning::kBoldMixAt));
    if (!budget_.is_spent()) recombine_boldly();
    population_.restart_from(best_estimated_.routes);
    settle_until(std::lerp(start, 1.0, tuning::kLastMixAt));
    if (!budget_.is_spent()) recombine();
    report(Moment::kSettling);
  }
  settle_until(routing::kUnlimited);
}

void Improver::settle_until(double progress) {
  while (!budget_.is_spent() && budget_.progress() < progress) {
    const std::vector<routing::SearchRoute> before = best_estimated_.routes;
    advance(schedule_.settling_epoch(), epoch_length(routing::tuning::kSettlingEpochShare));
    schedule_.note_settling_epoch(best_estimated_.routes != before);
    report(Moment::kSettling);
  }
}

void Improver::advance(routing::Epoch epoch, double iterations) {
  epoch.iterations = static_cast<std::uint64_t>(iterations);
  epoch.allowance = feedback_.allowance();
  epoch.should_stop = [&] { return budget_.is_interrupted(); };
  budget_.spend(std::min(iterations, static_cast<double>(population_.advance(epoch))));
  // The feedback may have changed the prices since these two were last scored.
  best_estimated_ = engine_.scored(std::move(best_estimated_.routes));
  if (auto verified = feedback_.best_verified(); !verified.empty())
    consider(engine_.scored(std::move(verified)));
  consider(population_.best());
}

void Improver::consider(const routing::SearchPlan& plan) {
  const Hazard allowance = feedback_.allowance();
  if (plan.score.standing(allowance) < best_estimated_.score.standing(allowance))
    best_estimated_ = plan;
}

void Improver::report(Moment moment) {
  feedback_.hear(best_estimated_, moment, schedule_.is_cool(budget_.progress()));
}

bool Improver::is_barely_begun() const {
  return budget_.is_timed() && budget_.spent() < tuning::kLeastStepsToGiveUp * customers_;
}

double Improver::expected_iterations() const {
  return std::max(1.0, budget_.expected_iterations(first_rate_));
}

double Improver::recombining_effort() const {
  return schedule_.recombining_share() * expected_iterations();
}

double Improver::epoch_length(double share_of_budget) const {
  return std::ceil(std::min(population_.epoch_length(share_of_budget * expected_iterations()),
                            budget_.iterations_left()));
}

}  // namespace routesim::models
