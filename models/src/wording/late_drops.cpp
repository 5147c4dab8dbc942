#include "wording/late_drops.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "models/advice/choices.hpp"
#include "models/advice/figures.hpp"
#include "models/wording/chance_wording.hpp"
#include "routing/problem/labels.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"
#include "wording/recorded_days.hpp"

namespace routesim::models {
namespace {

std::string to_two_digits(double value) {
  const double step = std::pow(10, std::floor(std::log10(value)) - 1);
  return value < 10 ? fmt::format("{:.2g}", value) : grouped(step * std::round(value / step));
}

}  // namespace

std::string reach_of_drops(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  if (result.target.on_time_share == 0 && result.target.stop_reliability > 0) {
    double least = 1;
    for (const RouteFigures& route : plan.routes) {
      if (route.weakest_stop) least = std::min(least, route.weakest_stop->on_time.probability);
    }
    return fmt::format("reaches each customer in time on at least {} of days",
                       percent(std::floor(1e4 * least) / 1e4));
  }
  if (const Recording* recording = recording_of(result.model))
    return fmt::format("makes {} of its drops in time on {}", percent(plan.on_time_share.mean),
                       name_of_days(*recording));
  if (!plan.exact || result.model.is_fixed())
    return fmt::format("makes {} of its drops in time", percent(share_of(plan)));

  return fmt::format("makes {} of its drops in time ({})", percent(share_of(plan), kExactDecimals),
                     accuracy_of({.on_time_error = error_of_share(plan)}));
}

std::string tell_late_drops(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  if (!routing::has_deadlines(result.problem) || plan.routes.empty()) return "";
  std::string text =
      fmt::format("Late drops come to {} a day, of {}.", late_drops_in_words(late_drops_of(plan)),
                  grouped(static_cast<double>(customers_of(plan.plan))));
  if (routing::has_late_prices(result.problem))
    text += fmt::format(" They make {} of the cost.",
                        routing::money(result.problem, plan.lateness_cost.mean, plan.cost.mean));
  if (leads_with_drops(result))
    text += fmt::format(
        " Every route is on time on {}.",
        of_days(plan.exact ? on_time_in_words(chance_of(plan), plan.exact->on_time_error)
                           : on_time_in_words(plan.on_time)));
  return text;
}

std::string tell_late_drop_trade(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  if (!plan.implied_late_fee) return "";
  std::string text =
      *plan.implied_late_fee > 0
          ? fmt::format(
                "Lateness has no price. One late drop could be saved for about {}, so the plan "
                "treats it as worth less; `late_fee` sets a price.",
                routing::currency_of(result.problem) + to_two_digits(*plan.implied_late_fee))
          : "Lateness has no price, and some of these late drops could be saved at no cost.";
  const PlanFigures* fewest = &plan;
  for (const PlanFigures& other : result.plans) {
    if (other.meets_target && other.left_out == plan.left_out &&
        cost_of(other) <= kMostCostForSafety * cost_of(plan) &&
        late_drops_of(other) < late_drops_of(*fewest))
      fewest = &other;
  }
  if (cost_of(*fewest) > cost_of(plan) &&
      has_clearly_fewer(late_drops_of(*fewest), late_drops_of(plan))) {
    text += fmt::format(" Plan {} has {} fewer of them for {} more cost.",
                        fewest - result.plans.data() + 1,
                        percent(1 - late_drops_of(*fewest) / late_drops_of(plan), 0),
                        percent(cost_of(*fewest) / cost_of(plan) - 1));
  }
  return text;
}

}  // namespace routesim::models
