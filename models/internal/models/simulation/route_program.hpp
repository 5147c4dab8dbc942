// A route made ready for the vector path.
#pragma once

#include <functional>
#include <vector>

#include "models/service/stochastic_problem.hpp"
#include "models/simulation/draws.hpp"
#include "models/simulation/route_kernels.hpp"
#include "routesim/routing/plan.hpp"
#include "routing/problem/calls.hpp"

namespace routesim::models {

/// The rows in which one worker runs routes.
class RouteScratch {
 public:
  explicit RouteScratch(std::size_t tile_days) : store_(kRows, tile_days) {}

  enum Name : std::size_t {
    kTime,
    kMissed,
    kMissedBreaks,
    kExtraCost,
    kFactor,
    kSpare,
    kDrawn,
    kRows
  };
  sim::Row row(Name name, std::size_t days) { return store_.row(name, days); }

 private:
  sim::RowStore store_;
};

/// A route without windows is one sum; a route with windows is followed stop by stop. Either way
/// its time row leaves out certain travel and set-up times, which stay in doubles and cost no work.
class RouteProgram {
 public:
  enum class Walk { kWhereNeeded, kAlways };

  /// Sees each stop's arrival times, counted from its `arrival_origin`.
  using ArrivalObserver = std::function<void(std::size_t position, sim::ConstRow arrivals)>;

  RouteProgram(const StochasticProblem& stochastic, const routing::Route& route, Sources& sources,
               Walk walk = Walk::kWhereNeeded);

  [[nodiscard]] const routing::Schedule& with_mean_times() const { return mean_; }
  [[nodiscard]] bool is_random() const { return is_random_; }
  [[nodiscard]] bool has_windows() const;
  [[nodiscard]] std::size_t slots() const { return by_slot_.size(); }
  [[nodiscard]] const RouteRule& rule() const { return rule_; }

  /// duration = origin + the time row
  [[nodiscard]] double origin() const { return origin_; }

  /// What the costs in RouteMoments are counted from.
  [[nodiscard]] double base_cost() const { return base_cost_; }

  /// `late_days`, if given, counts the late days by `routing::Call::slot`.
  RouteRows run(Draws& draws, RouteScratch& scratch, std::size_t days,
                std::span<std::uint64_t> late_days = {},
                const ArrivalObserver& observer = {}) const;

  /// These three need Draws::Keep::kAll. `day` counts within the current tile.
  [[nodiscard]] double shared_factor_on(const Draws& draws, std::size_t day) const {
    return draws.kept_product(factors_, day);
  }
  [[nodiscard]] double service_on(const Draws& draws, std::size_t day, std::size_t position) const;
  [[nodiscard]] double travel_factor_on(const Draws& draws, std::size_t day, std::size_t leg) const;

  [[nodiscard]] double arrival_origin(std::size_t position) const {
    return calls_[by_slot_[position]].origin;
  }

  /// The latest arrival at a stop that is on time, counted from its `arrival_origin`.
  [[nodiscard]] std::optional<float> deadline(std::size_t position) const;

 private:
  struct Leg {
    float time = 0;
    SourceIndex noise = kNoSource;
  };

  struct Call {
    std::vector<RelativeWindow> windows;
    double origin = 0;        // the time of arrival, and of the windows, when the time row is 0
    double mean_service = 0;  // before the vehicle's factor
    SourceIndex service = kNoSource;
    float factor = 1;  // the vehicle's
    routing::Call::Kind kind = routing::Call::Kind::kCustomer;
    std::size_t slot = 0;
    Leg leg;
  };

  void compile_legs(const StochasticProblem& stochastic, const std::vector<routing::Call>& calls,
                    Sources& sources);
  void compile_calls(const StochasticProblem& stochastic, const routing::Route& route,
                     const std::vector<routing::Call>& calls, Sources& sources);
  void walk(Draws& draws, RouteScratch& scratch, std::size_t days, sim::ConstRow factor,
            std::span<std::uint64_t> late_days, const ArrivalObserver& observer,
            RouteRows& rows) const;

  void drive(const Leg& leg, Draws& draws, RouteScratch& scratch, const RouteRows& rows) const;
  static void serve(const Call& call, sim::ConstRow factor, Draws& draws, RouteScratch& scratch,
                    sim::Row clock);

  // With many plans a route is out of the cache whenever its turn comes, so what `run` needs for a
  // plain sum stands together.
  RouteRule rule_;
  float service_factor_ = 1;
  float cost_per_noisy_travel_ = 0;
  bool is_random_ = false;
  bool is_walked_ = false;
  bool has_noise_ = false;
  SourceList services_;
  SourceList factors_;

  routing::Schedule mean_;
  double origin_ = 0;
  double base_cost_ = 0;
  double fixed_service_ = 0;  // of the stops with no spread, before the vehicle's factor
  std::vector<Leg> legs_;
  std::vector<Call> calls_;
  std::vector<std::size_t> by_slot_;  // positions in `calls_`
};

}  // namespace routesim::models
