// Simulates plans on the same days, on all threads, and gives their figures.
#pragma once

#include <functional>
#include <span>

#include "models/simulation/compiled_plans.hpp"
#include "models/simulation/evidence.hpp"
#include "models/simulation/tally.hpp"
#include "routesim/models/result.hpp"

namespace routesim::models {

inline constexpr std::uint64_t kMaxReplications = 2'000'000'000;
inline constexpr std::size_t kMaxComparedPlans = 200;

/// Hears the share of days done; returning false ends the run there.
using KeepGoing = std::function<bool(double done)>;

class Simulation {
 public:
  Simulation(const StochasticProblem& stochastic, std::span<const routing::Plan> plans,
             const Days& days, Detail detail, const KeepGoing& keep_going = {});

  [[nodiscard]] std::uint64_t days() const { return days_; }

  [[nodiscard]] sim::Estimate cost(std::size_t plan) const;
  [[nodiscard]] sim::Estimate late_customers(std::size_t plan) const;
  [[nodiscard]] sim::Estimate lateness_cost(std::size_t plan) const;
  [[nodiscard]] sim::Proportion on_time(std::size_t plan) const;
  [[nodiscard]] std::uint64_t days_on_time(std::size_t plan) const;
  [[nodiscard]] std::uint64_t days_on_time(std::size_t plan, std::size_t route) const;

  struct StopDays {
    std::size_t position;
    std::uint64_t days_on_time;
  };
  /// The stop that was reached in time least often; nothing for a route without a window.
  [[nodiscard]] std::optional<StopDays> weakest_stop(std::size_t plan, std::size_t route) const;

  /// Whether a plan that meets the target would hardly ever do as badly as on these days.
  [[nodiscard]] bool refutes(std::size_t plan, const Target& target) const;

  /// Plan `a` less plan `b`.
  [[nodiscard]] Difference difference(std::size_t a, std::size_t b) const;

  /// Needs Detail::kSpreads.
  [[nodiscard]] PlanFigures figures(std::size_t plan) const;

 private:
  /// What the routes that are the same every day add to a plan, and what the others are counted
  /// from.
  struct Base {
    double cost = 0;
    double duration = 0;
    double overtime = 0;
    double late_customers = 0;
    double lateness_cost = 0;
    std::size_t late_routes = 0;
    bool is_random = false;
  };

  [[nodiscard]] Counts empty_counts(Detail detail) const;
  void place_histograms(Counts& counts, const Days& days) const;
  void run(const Days& days, Detail detail, const KeepGoing& keep_going);
  [[nodiscard]] RouteFigures route_figures(std::size_t route) const;
  [[nodiscard]] std::vector<sim::Proportion> late_breaks(std::size_t route) const;

  CompiledPlans plans_;
  std::vector<Base> bases_;
  Sums sums_;
  Counts counts_;
  std::uint64_t days_ = 0;
  Evidence evidence_;
};

}  // namespace routesim::models
