// A revised plan in the user's terms again, and how it differs from the kept one.
#pragma once

#include "models/planning/archive.hpp"
#include "revising/inserting.hpp"
#include "routesim/models/result.hpp"

namespace routesim::models {

class Differences {
 public:
  /// `revised` is a plan of the workshop's. All the arguments must outlive it.
  Differences(const StochasticProblem& stochastic, const routing::KeptPlan& given,
              const Brief& brief, Workshop& workshop, const routing::Plan& revised);

  [[nodiscard]] Candidate candidate() const;
  /// Where it gave no departure, a route has that of its successor.
  [[nodiscard]] routing::Plan kept_plan() const;
  [[nodiscard]] Changes changes(const Inserted& inserted) const;

 private:
  [[nodiscard]] routing::Plan with_held_routes(routing::Plan plan) const;
  [[nodiscard]] routing::Route as_given(routing::Route route) const;
  [[nodiscard]] PlanScore score_of(const routing::Plan& plan) const;
  [[nodiscard]] std::optional<std::size_t> number_before(const routing::Route& route) const;
  [[nodiscard]] std::string reason_to_print(std::size_t index) const;
  void list_stops(Changes& changes) const;
  void list_routes(Changes& changes) const;

  const StochasticProblem& stochastic_;
  const routing::KeptPlan& given_;
  const Brief& brief_;
  Workshop& workshop_;
  routing::Plan plan_;  // with the workshop's vehicle types, in the order in which it is reported
};

/// Leaves each stop of the first plan the promise that it had, where that still holds, and lists
/// the others. `kept` has the promises that its file did not.
void compare_promises(const StochasticProblem& stochastic, const routing::KeptPlan& given,
                      const routing::Plan& kept, Result& result);

}  // namespace routesim::models
