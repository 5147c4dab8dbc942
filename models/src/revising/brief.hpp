// What a revision works from: the kept plan's routes, each with a vehicle type to itself, and what
// may be done to them.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "models/uncertainty/stochastic_problem.hpp"
#include "routesim/models/options.hpp"
#include "routing/search/core/wishes.hpp"

namespace routesim::models {

struct KeptRoute {
  routing::Route route;  ///< with its own vehicle type; it may have no stops left
  bool is_locked = false;
  /// It takes no part in any search or in its target, since its pins rule that out.
  bool is_held = false;
  bool has_vehicle = true;
};

struct Brief {
  StochasticProblem stochastic;
  std::size_t first_own_type = 0;  ///< that of the first kept route; the others follow
  std::vector<KeptRoute> kept;
  std::vector<std::optional<routing::Home>> homes;  ///< by stop; empty where no plan is kept
  std::map<routing::StopIndex, routing::Window> promises;

  std::vector<std::string> broken_pins;
  std::vector<std::string> obstacles;

  /// Null for a type that had no route.
  [[nodiscard]] const KeptRoute* kept_as(std::size_t type) const {
    return type < first_own_type ? nullptr : &kept[type - first_own_type];
  }
  /// The kept routes that a search starts from, with any stop that is pinned next at the front.
  [[nodiscard]] routing::Plan start() const;
  /// The stops that have changed vehicle or order, or are left out.
  [[nodiscard]] std::vector<routing::StopIndex> moved_in(const routing::Plan& plan) const;
  [[nodiscard]] routing::Wishes wishes(double move_cost) const;
};

/// Throws InputError for locks that name nothing or contradict each other.
Brief brief_for(const StochasticProblem& stochastic, const routing::KeptPlan& kept,
                const SolveOptions& options);

/// Lets these customers, whose lateness has a price, be served after closing.
void serve_late(const std::vector<routing::StopIndex>& stops, Brief& brief);

}  // namespace routesim::models
