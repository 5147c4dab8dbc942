#include "planning/improver.hpp"

#include <algorithm>
#include <cmath>

#include <tbb/task_arena.h>

namespace routesim::models {
namespace {

constexpr double kEpochShare = 0.02;         // of the budget, at most
constexpr double kRecombiningShare = 0.025;  // of the budget, each time
constexpr double kSettlingEpochShare = 0.002;
constexpr double kTrialsEnd = 0.6;  // of the cooling
constexpr double kCool = 0.85;      // of the cooling
constexpr double kCoolingWildness = 0.01;
constexpr double kColdStiffness = 40;

double stiffness_at(double coolness) { return std::pow(8, std::pow(coolness, 2)); }

/// The share of the budget that is spent settling on a plan which the judge accepts. A budget that
/// is ample for the problem's size has little to gain from cooling more slowly, and a tight one
/// must still leave time for some verdicts.
double settling_share(double iterations, int nodes, double verdict_share) {
  return std::clamp(
      std::max(0.02 * iterations / std::pow(nodes, 3), std::min(0.3, 10 * verdict_share)), 0.06,
      0.6);
}

/// The share of the effort that goes into judging plans while the search cools.
constexpr double kJudgingShare = 0.02;
/// The same under a time limit until a plan has been accepted. If the guess of risk is wrong, that
/// must show while the plan is still warm enough to adapt.
constexpr double kUrgentJudgingShare = 0.05;

/// The share of a time limit that judging this plan takes. Under a count of iterations it is free.
double share_for_a_verdict(const SearchContext& context, const Budget& budget,
                           const std::vector<routing::Tour>& tours) {
  if (!budget.is_timed() || context.risk_pricer == nullptr) return 0;
  return context.judge->effort(context.network.plan_of(tours)) /
         std::max(1.0, budget.expected_iterations(usual_search_rate()));
}

}  // namespace

double usual_search_rate() { return 150'000.0 * tbb::this_task_arena::max_concurrency(); }

Improver::Improver(const SearchContext& context, const Target& target, Budget& budget,
                   std::vector<routing::Tour> start, double heat, std::uint64_t seed)
    : context_(context),
      target_(target),
      budget_(budget),
      heat_(heat),
      verdict_share_(share_for_a_verdict(context, budget, start)),
      settling_starts_(1 - settling_share(budget.expected_iterations(usual_search_rate()),
                                          context.network.size(), verdict_share_)),
      population_(context.network, context.pricing, std::move(start), allowance(),
                  budget.expected_iterations(usual_search_rate()), seed),
      leader_(population_.best()) {}

routing::Draft Improver::run() {
  judge_leader(routing::kUnlimited);
  effort_judging_ = 0;
  for (const double until : {0.65, 0.85, 1.0}) {
    while (!budget_.is_spent() && budget_.progress() < until * settling_starts_) {
      cool();
      population_.select(budget_.progress() / settling_starts_);
      const double share =
          champion_.empty() && budget_.is_timed() ? kUrgentJudgingShare : kJudgingShare;
      judge_leader(share * budget_.spent() - effort_judging_);
    }
    if (budget_.is_spent()) break;
    const double effort = kRecombiningShare * budget_.expected_iterations(usual_search_rate());
    if (const auto mixed = population_.recombine(leader_, effort)) consider(*mixed);
  }
  judge_leader(routing::kUnlimited);
  settle();
  return leader_;
}

double Improver::iterations_for(double share_of_budget) const {
  const double expected = std::max(1.0, budget_.expected_iterations(usual_search_rate()));
  return std::ceil(
      std::min(population_.epoch_length(share_of_budget * expected), budget_.iterations_left()));
}

void Improver::cool() {
  const auto temperature_at = [&](double progress) {
    return population_.temperature(
        std::lerp(1 - heat_, 1.0, std::min(1.0, progress / settling_starts_)));
  };
  const double iterations = iterations_for(kEpochShare);
  const double expected = std::max(1.0, budget_.expected_iterations(usual_search_rate()));
  const double progress = budget_.progress();
  advance({.first_temperature = temperature_at(progress),
           .last_temperature = temperature_at(progress + iterations / expected),
           .allows_trials = progress < kTrialsEnd * settling_starts_,
           .wildness = kCoolingWildness,
           .stiffness = stiffness_at(progress)},
          iterations);
}

// The longer the settling, the smaller the problem, and the more it has to gain from wild steps.
void Improver::hold_at(double coolness) {
  const double temperature = population_.temperature(coolness);
  advance({.first_temperature = temperature,
           .last_temperature = temperature,
           .wildness = (1 - settling_starts_) / 2,
           .stiffness = coolness == 1 ? kColdStiffness : stiffness_at(coolness)},
          iterations_for(kSettlingEpochShare));
}

void Improver::advance(routing::Epoch epoch, double iterations) {
  epoch.iterations = static_cast<std::uint64_t>(iterations);
  epoch.allowance = allowance();
  epoch.should_stop = [&] { return budget_.is_interrupted(); };
  budget_.spend(std::min(iterations, static_cast<double>(population_.advance(epoch))));
  leader_ = context_.pricing.scored(std::move(leader_.tours));
  if (!champion_.empty()) consider(context_.pricing.scored(champion_));
  consider(population_.best());
}

// A time limit can end the settling before it has mended a near miss, and leave only a plan from
// the hot start. So until a cool plan has been accepted, a timed search aims inside the target; the
// further, the fewer verdicts it can afford.
double Improver::allowance() const {
  const bool plays_safe =
      budget_.is_timed() && context_.risk_pricer != nullptr && !has_cool_champion_;
  const double margin = plays_safe ? std::min(0.25, 0.03 + 4 * verdict_share_) : 0;
  return allowance_for(target_.reliability) * dependence_ * (1 - margin);
}

void Improver::consider(const routing::Draft& draft) {
  if (draft.score.standing(allowance()) < leader_.score.standing(allowance())) leader_ = draft;
}

// Routes that the judge has seen are priced exactly, so a plan that just misses the target is soon
// mended. For the others the search grows cautious while its plans fail, and hopeful while it finds
// nothing new, so that it also tries those that it had wrongly taken for too risky.
// When the leader has stood for a while, the search is warmed and cooled again.
void Improver::settle() {
  constexpr double kFirstStep = 0.005;
  constexpr int kColdEpochs = 12;
  constexpr int kWarmEpochs = 24;
  population_.restart_from(leader_.tours);
  double caution = 0;
  double step = 0;
  int idle = 0;
  while (!budget_.is_spent()) {
    const int into_cycle = idle % (kColdEpochs + kWarmEpochs) - kColdEpochs;
    const std::vector<routing::Tour> before = leader_.tours;
    hold_at(into_cycle < 0 ? 1 : into_cycle / double{kWarmEpochs});
    const std::optional<bool> accepted = judge_leader(routing::kUnlimited);
    idle = leader_.tours == before || into_cycle >= 0 ? idle + 1 : 0;
    if (context_.risk_pricer == nullptr) continue;
    if (accepted == true) {
      step = 0;
    } else if (accepted == false) {
      step = std::clamp(2 * step, kFirstStep, 0.1);
    } else {
      step = leader_.score.risk > allowance() || !leader_.score.is_feasible()
                 ? 0
                 : std::clamp(1.5 * step, -0.2, -kFirstStep);
    }
    caution = std::clamp(caution + step, -2.0, 2.0);
    context_.risk_pricer->set_caution(caution);
  }
  if (context_.risk_pricer != nullptr) context_.risk_pricer->set_caution(0);
}

/// Whether the leader meets the target; nothing if it was not judged.
std::optional<bool> Improver::judge_leader(double credit) {
  if (context_.judge == nullptr) return std::nullopt;
  const routing::Plan plan = context_.network.plan_of(leader_.tours);
  const double effort = context_.judge->effort(plan);
  if (effort > credit || plan.routes == last_judged_ || !context_.keeps_hard_rules(leader_.tours))
    return std::nullopt;
  effort_judging_ += effort;
  last_judged_ = plan.routes;

  PlanScore verdict = (*context_.judge)(plan);
  const bool is_met = verdict.shortfall(target_) == 0;
  if (context_.risk_pricer != nullptr) {
    context_.risk_pricer->learn(context_.network, context_.network.tours_of(plan), verdict);
    double risk = 0;
    for (const RouteScore& route : verdict.routes) risk += hazard(route.risk);
    if (verdict.on_time > 0 && verdict.on_time < 1 - 1e-9)
      dependence_ = risk / -std::log(verdict.on_time);
  }
  if (is_met && verdict.cost < champion_cost_) {
    champion_ = leader_.tours;
    champion_cost_ = verdict.cost;
  }
  if (is_met && budget_.progress() > kCool * settling_starts_) has_cool_champion_ = true;
  context_.archive->add({plan, std::move(verdict)});
  return is_met;
}

}  // namespace routesim::models
