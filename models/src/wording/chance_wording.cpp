#include "models/wording/chance_wording.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::models {

std::string simulated_percent(const sim::Proportion& chance) {
  if (chance.probability == 1 && chance.low < 1)
    return fmt::format(">{:.2f}%", std::floor(1e4 * chance.low) / 100);
  if (chance.probability == 0 && chance.high > 0)
    return fmt::format("<{:.2f}%", std::ceil(1e4 * chance.high) / 100);
  return percent(chance.probability);
}

std::string all_but_one_day(double chance, double error) {
  constexpr double kLeastAsPercent = 1e-4;
  constexpr double kLeastKnown = 1e-7;  // the exact method's own error
  const double risk = 1 - chance;
  const bool is_bound = error > risk / 2 || risk < kLeastKnown;
  const double shown = is_bound ? std::max(risk + error, kLeastKnown) : risk;
  if (risk + error == 0 || risk >= kLeastAsPercent || shown >= 10 * kLeastAsPercent) return "";
  const double days = 1 / shown * (1 + 1e-9);
  const double step = std::pow(10, std::floor(std::log10(days)) - 1);
  return fmt::format(
      "all but {}1 day in {}", is_bound ? "at most " : "",
      grouped(step * (is_bound ? std::floor(days / step) : std::round(days / step))));
}

std::string on_time_in_words(double chance, double error, int decimals) {
  const std::string rare = all_but_one_day(chance, error);
  return rare.empty() ? percent(chance, decimals) : rare;
}

std::string on_time_in_words(const sim::Proportion& chance, int decimals) {
  std::string rare = all_but_one_day(chance.probability, chance.probability - chance.low);
  if (!rare.empty()) return rare;
  return chance.probability > 0 && chance.probability < 1 ? percent(chance.probability, decimals)
                                                          : simulated_percent(chance);
}

std::string of_days(const std::string& chance, std::string_view days) {
  return chance.ends_with('%') ? fmt::format("{} of {}", chance, days) : chance;
}

std::string accuracy_of(const ExactFigures& figures) {
  constexpr double kLeastShown = 1e-5;
  if (figures.on_time_error < kLeastShown) return "exact";
  return fmt::format("±{:.3f} points", std::ceil(1e5 * figures.on_time_error) / 1000);
}

std::string late_drops_in_words(double late_drops) {
  if (late_drops == std::round(late_drops)) return fmt::format("{:.0f}", late_drops);
  return late_drops < 0.001 ? "<0.001"
                            : fmt::format("{:.{}f}", late_drops, late_drops < 0.1 ? 3 : 2);
}

std::string words_for(const Target& target) {
  std::vector<std::string> parts;
  for (const auto& [chance, whose] :
       {std::pair(target.reliability, ""), std::pair(target.route_reliability, " for each route"),
        std::pair(target.stop_reliability, " for each stop"),
        std::pair(target.on_time_share, " of drops in time")}) {
    if (chance > 0) parts.push_back(fmt::format("{:.10g}%{}", 100 * chance, whose));
  }
  return parts.empty() ? "0%" : fmt::format("{}", fmt::join(parts, " and "));
}

}  // namespace routesim::models
