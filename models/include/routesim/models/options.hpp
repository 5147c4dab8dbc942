// How to evaluate and to solve. Each option has a flag of the same name; see docs/commands.md.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "routesim/models/progress.hpp"
#include "routesim/routing/plan.hpp"

namespace routesim::models {

/// The least acceptable probabilities of being on time; 0 asks for nothing.
struct Target {
  double reliability = 0;        ///< of the whole plan: every route on the same day
  double route_reliability = 0;  ///< of each route
  double stop_reliability = 0;   ///< of reaching each customer by when it is due
  double on_time_share = 0;      ///< of the customers served, who are reached by then, on average

  /// Whether it asks for anything.
  [[nodiscard]] bool is_set() const {
    return reliability > 0 || route_reliability > 0 || stop_reliability > 0 || on_time_share > 0;
  }
};

/// What `solve` and studies aim for, and what `evaluate` explains a plan against, unless told.
inline constexpr Target kUsualTarget = {.reliability = 0.95};

/// The days that are simulated unless the options say otherwise.
inline constexpr std::uint64_t kDefaultReplications = 100'000;

/// How far a call has come.
struct Progress {
  std::string_view stage;  ///< such as "searching"
  double done = 0;         ///< of this stage, from 0 to 1
};

/// What `evaluate` and `solve` have in common.
struct RunOptions {
  /// The days to simulate, by default 100,000. With `precision` it is the most that will be.
  std::optional<std::uint64_t> replications;
  /// Simulate until the interval for each plan's probability is at most this to either side.
  std::optional<double> precision;
  std::uint64_t seed = 1;  ///< the same seed gives the same days
  int threads = 0;         ///< 0 uses every core

  /// Works out why the plans fail: arrival times, the stops to blame, and room to grow.
  bool explain = true;

  /// Called on the calling thread.
  std::function<void(const Progress&)> on_progress;
  /// Polled from any thread. Once it is true the search or simulation under way ends, and the
  /// result is made from what there is.
  std::function<bool()> cancelled;

  /// Works out the first plan's Levers. In `solve` that takes a second budget, as large as the
  /// first.
  bool levers = false;
};

/// How `evaluate` works out its figures.
enum class Method {
  kSimulate,  ///< on simulated days, which also gives spreads and blame
  kExact,     ///< by convolution alone
};

/// When vehicles leave. It matters only with windows or traffic.
enum class Departure {
  kPlanned,   ///< when the plan says, else as early as they may. In `solve`, the same as kBest
  kBest,      ///< at the times that meet the target most cheaply, or else come nearest to it
  kEarliest,  ///< as their shifts start
};

/// How `evaluate` and `forecast` work.
struct EvaluateOptions {
  Target target;                              ///< by default there is none
  Method method = Method::kSimulate;          ///< simulated or exact
  RunOptions run;                             ///< days, seed and threads
  Departure departure = Departure::kPlanned;  ///< when the vehicles leave
};

/// How `solve` makes plans.
enum class Algorithm {
  kAuto,    ///< savings, then simulated annealing
  kSrGcws,  ///< randomized savings
  kCws,     ///< one pass of Clarke and Wright's savings
};

/// For `SolveOptions::min_vehicles`: the whole fleet.
inline constexpr std::size_t kAllVehicles = std::numeric_limits<std::size_t>::max();

/// How `solve` searches.
struct SolveOptions {
  /// Assigning a Target replaces all of its members; set one member to keep the others.
  Target target = kUsualTarget;
  Algorithm algorithm = Algorithm::kAuto;  ///< how plans are made

  /// With neither, a number of iterations is chosen to suit the problem's size.
  std::optional<double> time_limit;         ///< seconds, for the whole call
  std::optional<std::uint64_t> iterations;  ///< steps; the result is then reproducible

  std::size_t top = 3;                   ///< how many distinct plans to keep
  bool frontier = false;                 ///< the cheapest plan for each of several targets
  std::optional<routing::Plan> initial;  ///< a plan to start from

  /// The range from which each savings construction draws its chance of taking the best saving.
  double beta_min = 0.05;
  double beta_max = 0.25;  ///< the top of that range

  RunOptions run;                          ///< days, seed and threads
  Departure departure = Departure::kBest;  ///< when the vehicles leave

  /// New orders go into this plan. Its stops move only if serving everyone, the target or the
  /// balance needs it.
  std::optional<routing::KeptPlan> keep;
  std::optional<double> move_cost;  ///< a stop may also move where that saves more than this
  /// The kept routes that hold their stops, order and departure: by vehicle, driver, or number
  /// from 1.
  std::vector<std::string> lock;

  /// The most by which the working vehicles' driving and service may differ.
  std::optional<double> balance;
  std::size_t min_vehicles = 0;  ///< so many are to work, or kAllVehicles

  /// Plans the rest of a day that is under way. The target then holds for what can still be saved.
  std::optional<DayLog> progress;
};

}  // namespace routesim::models
