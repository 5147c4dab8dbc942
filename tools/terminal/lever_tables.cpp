#include "terminal/lever_tables.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "models/advice/lever_ranking.hpp"
#include "support/wording.hpp"
#include "terminal/layout.hpp"

namespace routesim::tools {
namespace {

using models::Effect;

/// With its 95% margin, where that would show.
std::string change_of(const sim::Estimate& change, double scale, int decimals) {
  const double least = std::pow(10, -decimals) / 2;
  const double margin = scale * (change.high - change.low) / 2;
  if (std::abs(scale * change.mean) < least) return "0";
  return fmt::format("{:+.{}f}{}", scale * change.mean, decimals,
                     margin < least ? "" : fmt::format(" ± {:.{}f}", margin, decimals));
}

class LeverTables {
 public:
  LeverTables(const models::Result& result, const models::Levers& levers)
      : result_(result),
        levers_(levers),
        by_drops_(leads_with_drops(result)),
        has_drops_(routing::has_deadlines(result.problem)) {}

  [[nodiscard]] std::string text() const {
    const std::string method =
        levers_.days == 0 ? "exact" : "paired on " + counted(levers_.days, "day");
    return '\n' +
           paragraph(fmt::format("Levers ({}): the change in {}, and in its cost.", method,
                                 by_drops_ ? "the late drops of plan 1"
                                           : "plan 1's chance of being on time, in points")) +
           of_stops("<stop", levers_.stops) + of_stops("<group", levers_.groups) + of_randomness() +
           of_fleet();
  }

 private:
  [[nodiscard]] std::string lead(const Effect& effect) const {
    return by_drops_ ? change_of(effect.late_customers, 1, 3) : change_of(effect.on_time, 100, 2);
  }
  static std::string cost(const Effect& effect) {
    return change_of(sim::Estimate::exactly(effect.cost.mean), 1, 2);
  }

  [[nodiscard]] std::string of_stops(const char* heading,
                                     const std::vector<models::StopLevers>& all) const {
    constexpr std::size_t kMostShown = 10;
    if (all.empty()) return "";
    TextTable table(
        {heading, "did not vary", "cost", "a fifth shorter", "cost",
         "closed " + length_of_time(levers_.widening, result_.problem.data().time_unit) + " later",
         "cost"});
    const std::vector<std::size_t> order = by_cost_of_variance(all, result_);
    for (const std::size_t i : std::span(order).first(std::min(all.size(), kMostShown))) {
      const auto& [name, steady, shorter, wider] = all[i];
      table.add({name, lead(steady), cost(steady), lead(shorter), cost(shorter),
                 has_drops_ ? lead(wider) : "", has_drops_ ? cost(wider) : ""});
    }
    return table.text() +
           (all.size() > kMostShown
                ? fmt::format("  and {} more; -o writes them all\n\n", all.size() - kMostShown)
                : "\n");
  }

  [[nodiscard]] std::string of_randomness() const {
    if (levers_.randomness.empty()) return "";
    TextTable table({"<randomness", "without it", "cost"});
    for (auto [kind, without] : levers_.randomness) {
      std::ranges::replace(kind, '_', ' ');
      table.add({kind, lead(without), cost(without)});
    }
    return table.text();
  }

  [[nodiscard]] std::string of_fleet() const {
    if (levers_.fleet.empty()) return "";
    TextTable table({"<vehicle", "<fleet", "cost", by_drops_ ? "late drops" : "on time", "<"});
    const routing::Plan& plan = result_.plans.front().plan;
    for (const models::FleetLever& lever : levers_.fleet) {
      const bool has_spare =
          lever.vehicles > 0 && std::cmp_less(std::ranges::count(plan.routes, lever.vehicle_type,
                                                                 &routing::Route::vehicle_type) +
                                                  1,
                                              lever.count);
      table.add(
          {result_.problem.fleet()[lever.vehicle_type].name,
           fmt::format("{}, one {}", lever.count, lever.vehicles > 0 ? "more" : "fewer than used"),
           lever.is_enough ? change_of(lever.effect.cost, 1, 2) : "",
           lever.is_enough ? lead(lever.effect) : "",
           !lever.is_enough ? "no plan was found that does as well"
           : has_spare      ? "one is spare already"
                            : ""});
    }
    return fmt::format(
        "\nPlanned again with another fleet; two searches with one fleet differ by about {}:\n{}",
        amount(std::sqrt(2) * levers_.search_noise, result_.plans.front().cost.mean), table.text());
  }

  const models::Result& result_;
  const models::Levers& levers_;
  bool by_drops_;
  bool has_drops_;
};

}  // namespace

std::string levers_of(const models::Result& result) {
  const std::optional<models::Levers>& levers = result.plans.front().levers;
  return levers ? LeverTables(result, *levers).text() : "";
}

}  // namespace routesim::tools
