// Judges the plans that a revision comes up with, and remembers the best.
#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "models/exact/plan_evaluator.hpp"
#include "models/timetable/departures.hpp"
#include "revising/brief.hpp"

namespace routesim::models {

/// Smaller is better, and each member decides before the next.
struct Rank {
  std::size_t broken_routes = 0;  ///< late with mean times, or not as their lock has them
  double priority_left_out = 0;
  std::size_t left_out = 0;
  bool misses_target = false;
  std::size_t idle_vehicles = 0;  ///< of those that are to work
  double imbalance = 0;           ///< beyond what is allowed
  std::size_t moves = 0;          ///< where they have no price
  double cost = 0;                ///< with the prices of all changes

  auto operator<=>(const Rank&) const = default;
};

struct Draft {
  routing::Plan plan;  ///< without the routes that are held
  PlanScore score;
  double spread = 0;
  Rank rank;
};

struct Evenness {
  std::optional<double> limit;
  std::size_t min_vehicles = 0;
};

/// Driving and service with mean times.
double work_of(const routing::Problem& problem, const routing::Route& route);

class Workshop {
 public:
  /// Both must outlive it.
  Workshop(const Brief& brief, const SolveOptions& options);

  [[nodiscard]] const Brief& brief() const { return brief_; }
  [[nodiscard]] const routing::Problem& problem() const { return brief_.stochastic.problem; }
  [[nodiscard]] const SolveOptions& options() const { return options_; }
  [[nodiscard]] PlanEvaluator& evaluator() { return evaluator_; }

  /// What a search has to pay for a move: the user's price, or more than any one could save.
  [[nodiscard]] double move_cost() const;
  /// By type; see `routing::Band`.
  [[nodiscard]] const std::vector<double>& scales() const { return scales_; }
  /// Scaled, and without those of locked routes.
  [[nodiscard]] std::vector<double> works_in(const routing::Plan& plan) const;

  /// From now on it counts.
  void ask_for(const Evenness& evenness);

  /// It is remembered too.
  Draft judge(routing::Plan plan);
  /// The same routes, with the best departures for those that have changed. The others leave
  /// earlier only if the target needs it.
  Draft retime(const Draft& draft);

  /// If it would be the best but for a few routes that miss their own targets, those get other
  /// departures.
  Draft mend(const Draft& draft);

  [[nodiscard]] bool has_any() const { return !drafts_.empty(); }
  [[nodiscard]] const Draft& best() const { return drafts_.front(); }

  /// Looks at the best plan in full, where chances were sampled, and mends a near miss.
  void confirm();

  /// Whether scoring is so quick that every departure and place can be tried.
  [[nodiscard]] bool is_thorough() const { return reach_ == Reach::kAnywhere; }

 private:
  [[nodiscard]] bool is_untouched(const routing::Route& route) const;
  [[nodiscard]] bool is_broken(const routing::Route& route) const;
  [[nodiscard]] double risk_of(const RouteScore& route) const;
  std::size_t nuisances_in(const routing::Route& route);
  Draft retime_the_rest(const Draft& draft);
  void judge_again();

  const Brief& brief_;
  const SolveOptions& options_;
  PlanEvaluator evaluator_;
  Reach reach_ = Reach::kAnywhere;
  double dearest_trip_;
  double trifle_;  // the price of a broken promise, or of a new departure for an untouched route
  std::vector<double> scales_;
  Evenness evenness_;
  std::map<routing::Route, std::size_t> broken_promises_;
  std::vector<Draft> drafts_;  // the best few, by rank
};

}  // namespace routesim::models
