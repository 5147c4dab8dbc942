#include "models/simulation/tally.hpp"

namespace routesim::models {
namespace {

template <class Item>
void add_each(std::vector<Item>& items, const std::vector<Item>& others) {
  for (std::size_t i = 0; i < items.size(); ++i) items[i] += others[i];
}

}  // namespace

Sums& Sums::operator+=(const Sums& other) {
  for (std::size_t i = 0; i < routes.size(); ++i) {
    for (const auto part : {&OfRoute::duration, &OfRoute::overtime, &OfRoute::cost})
      routes[i].*part += other.routes[i].*part;
  }
  for (std::size_t i = 0; i < plans.size(); ++i) {
    for (const auto part : {&OfPlan::duration, &OfPlan::overtime, &OfPlan::cost,
                            &OfPlan::late_customers, &OfPlan::lateness_cost}) {
      plans[i].*part += other.plans[i].*part;
    }
  }
  add_each(cost_difference_squares, other.cost_difference_squares);
  return *this;
}

Counts& Counts::operator+=(const Counts& other) {
  add_each(route_late_days, other.route_late_days);
  for (std::size_t i = 0; i < days_by_late_routes.size(); ++i)
    add_each(days_by_late_routes[i], other.days_by_late_routes[i]);
  for (std::size_t i = 0; i < stop_late_days.size(); ++i)
    add_each(stop_late_days[i], other.stop_late_days[i]);
  add_each(both_late_days, other.both_late_days);
  add_each(route_durations, other.route_durations);
  add_each(plan_durations, other.plan_durations);
  add_each(plan_costs, other.plan_costs);
  return *this;
}

}  // namespace routesim::models
