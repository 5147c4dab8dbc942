#include "models/evaluation/chance_wording.hpp"

#include <cmath>

#include <fmt/core.h>

#include "support/quantities.hpp"

namespace routesim::models {

std::string simulated_percent(const sim::Proportion& chance) {
  if (chance.probability == 1 && chance.low < 1)
    return fmt::format(">{:.2f}%", std::floor(1e4 * chance.low) / 100);
  if (chance.probability == 0 && chance.high > 0)
    return fmt::format("<{:.2f}%", std::ceil(1e4 * chance.high) / 100);
  return percent(chance.probability);
}

double chance_of(const PlanFigures& plan) {
  return plan.exact ? plan.exact->on_time : plan.on_time.probability;
}

std::string words_for(const Target& target) {
  std::string whole = fmt::format("{:g}%", 100 * target.reliability);
  const std::string each = fmt::format("{:g}% for each route", 100 * target.route_reliability);
  if (target.route_reliability == 0) return whole;
  return target.reliability == 0 ? each : fmt::format("{} and {}", whole, each);
}

}  // namespace routesim::models
