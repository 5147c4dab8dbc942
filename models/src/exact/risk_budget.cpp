#include "models/exact/risk_budget.hpp"

#include <algorithm>
#include <cmath>

#include "routing/problem/lateness.hpp"

namespace routesim::models {
namespace {

double late_drops_allowed(const Target& target, std::size_t customers) {
  return (1 - target.on_time_share + kShareRounding / 2) *
         static_cast<double>(std::max<std::size_t>(1, customers));
}

}  // namespace

RiskBudget::RiskBudget(const routing::Problem& problem, const Target& target, std::size_t customers)
    : target_(target),
      hazard_(allowance_for(target.reliability)),
      late_drops_(target.on_time_share > 0 && routing::has_deadlines(problem)
                      ? late_drops_allowed(target, customers)
                      : routing::kUnlimited) {}

bool RiskBudget::has_two_limits() const {
  return hazard_ != routing::kAnyHazard && late_drops_ != routing::kUnlimited;
}

RiskBlend RiskBudget::blend() const {
  if (!has_two_limits()) return {late_drops_ == routing::kUnlimited ? 0.0 : 1.0};
  return {1 / (1 + std::exp(-log_odds_) * late_drops_ / hazard_.value)};
}

void RiskBudget::learn(const PlanScore& score) {
  constexpr double kMostLogOdds = 4;
  constexpr double kMostForDoubt = 0.2;
  hazard_ = score.within_doubt(allowance_for(target_.reliability)) * score.dependence();
  if (late_drops_ == routing::kUnlimited) return;
  late_drops_ = late_drops_allowed(target_, score.customers());
  late_drops_ -= std::min(kMostForDoubt * late_drops_, score.late_drops_doubt());
  const double of_hazard = score.hazard() / hazard_;
  const double of_drops = score.late_drops() / late_drops_;
  if (!has_two_limits() || of_hazard + of_drops < 1e-6) return;
  log_odds_ = std::clamp(log_odds_ + std::clamp(std::log(of_drops / of_hazard), -1.0, 1.0),
                         -kMostLogOdds, kMostLogOdds);
  // A plan like this one then comes to the allowance just as it comes to the nearer limit.
  scale_ = blend().of(score.hazard(), score.late_drops()) / allowance_under(blend()) /
           std::max(of_hazard, of_drops);
}

}  // namespace routesim::models
