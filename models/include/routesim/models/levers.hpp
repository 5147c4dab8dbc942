// What each change to the problem would gain for a plan. See docs/levers.md.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "routesim/routing/problem.hpp"
#include "routesim/sim/estimate.hpp"

namespace routesim::models {

/// A plan's figures after a change, less those before it.
struct Effect {
  sim::Estimate on_time;         ///< in the chance that every route is on time
  sim::Estimate late_customers;  ///< in the late drops of a day
  sim::Estimate cost;            ///< in the expected cost
};

/// Of one stop, or of all the stops of a group at once.
struct StopLevers {
  std::string name;         ///< the stop's id, or the group
  Effect without_variance;  ///< its own; the factors that it shares with others stay
  Effect shorter;           ///< by a fifth
  Effect wider_window;      ///< it closes, and is due, later by `Levers::widening`
};

/// What one kind of randomness costs.
struct RandomnessLever {
  std::string kind;  ///< such as "stops" or "route_factor"; docs/json.md lists them
  Effect without;    ///< the effect of removing it
};

/// From planning again. The errors are the noise of the search.
struct FleetLever {
  std::size_t vehicle_type = 0;  ///< a position in the fleet
  int vehicles = 0;  ///< 1 for one more than the fleet has, −1 for one fewer than the plan uses
  std::size_t count = 0;   ///< of that type, in the fleet that was tried
  bool is_enough = false;  ///< every search served as many, and met the target if the plan does
  Effect effect;           ///< of planning with that fleet
};

/// The gains from each change that was tried.
struct Levers {
  std::uint64_t days = 0;  ///< on which they were measured; 0 when all are exact
  double widening = 0;  ///< 30 minutes in the problem's unit, which is guessed if it is not known
  std::vector<StopLevers> stops;            ///< in the order of the plan
  std::vector<StopLevers> groups;           ///< for each group of stops
  std::vector<RandomnessLever> randomness;  ///< for each kind that the model has

  std::vector<FleetLever> fleet;  ///< from `solve`
  double search_noise = 0;        ///< the standard deviation of a cost between those searches
};

}  // namespace routesim::models
