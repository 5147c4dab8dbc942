#include "reference/optimum.hpp"

#include <algorithm>

namespace routesim::reference {
namespace {

using routing::kUnlimited;

/// A route that can be tried at any departure.
class Trial {
 public:
  Trial(const routing::ProblemData& data, const routing::Route& route)
      : itinerary_(itinerary_of(data, route)) {
    // The best routes arrive just as a window closes.
    constexpr double kHair = 1e-8;
    itinerary_.vehicle.max_duration += kHair;
    itinerary_.vehicle.shift.close += kHair;
    for (Leg& leg : itinerary_.legs) {
      times_.push_back({.service = leg.service_factor * data.stops[leg.customer].service});
      for (routing::Window& window : leg.windows) window.close += kHair;
      if (leg.due) *leg.due += kHair;
    }
    double load = 0;
    for (const routing::StopIndex stop : route.stops) load += data.stops[stop].demand.at(0);
    fits_ = load <= itinerary_.vehicle.capacity.at(0);
  }

  [[nodiscard]] double cost() const {
    const Day day = follow(itinerary_, times_);
    if (fits_ && day.on_time) return day.cost;
    return kUnlimited;
  }

  double least_cost(double step) {
    double least = kUnlimited;
    for (; fits_ && itinerary_.departure < itinerary_.vehicle.shift.close;
         itinerary_.departure += step) {
      const Day day = follow(itinerary_, times_);
      if (std::ranges::any_of(day.calls, &Halt::late)) break;
      if (day.on_time) least = std::min(least, day.cost);
    }
    return least;
  }

 private:
  Itinerary itinerary_;
  std::vector<Times> times_;
  bool fits_ = false;
};

/// By the set of customers, each of whom is a bit.
std::vector<double> cheapest_routes(const routing::ProblemData& data, std::size_t type,
                                    const std::vector<routing::StopIndex>& customers, double step) {
  std::vector<double> costs(std::size_t{1} << customers.size(), kUnlimited);
  for (std::size_t set = 1; set < costs.size(); ++set) {
    routing::Route route{type};
    for (std::size_t i = 0; i < customers.size(); ++i) {
      if ((set >> i & 1U) != 0) route.stops.push_back(customers[i]);
    }
    for (bool is_new = true; is_new; is_new = std::ranges::next_permutation(route.stops).found)
      costs[set] = std::min(costs[set], Trial(data, route).least_cost(step));
  }
  return costs;
}

}  // namespace

double cost_with_mean_times(const routing::ProblemData& data, const routing::Plan& plan) {
  double cost = 0;
  for (const routing::Route& route : plan.routes) cost += Trial(data, route).cost();
  return cost;
}

double optimum_with_mean_times(const routing::ProblemData& data, double step) {
  std::vector<routing::StopIndex> customers;
  for (routing::StopIndex stop = 0; stop < data.stops.size(); ++stop) {
    if (!data.stops[stop].is_depot) customers.push_back(stop);
  }
  std::vector<double> best(std::size_t{1} << customers.size(), kUnlimited);
  best[0] = 0;
  for (std::size_t type = 0; type < data.fleet.size(); ++type) {
    const std::vector<double> routes = cheapest_routes(data, type, customers, step);
    for (std::size_t used = 0; used < std::min(data.fleet[type].count, customers.size()); ++used) {
      for (std::size_t set = best.size() - 1; set > 0; --set) {
        for (std::size_t part = set; part != 0; part = (part - 1) & set)
          best[set] = std::min(best[set], best[set ^ part] + routes[part]);
      }
    }
  }
  return best.back();
}

}  // namespace routesim::reference
