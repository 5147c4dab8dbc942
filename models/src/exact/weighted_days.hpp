// Walks a route on days that each have a weight, and adds up all that does not depend on the limit
// asked about.
#pragma once

#include <vector>

#include "models/exact/route_score.hpp"
#include "models/simulation/route_program.hpp"

namespace routesim::models {

class WeightedDays {
 public:
  /// With kSurprises, only what the day's surprises do not explain is left to chance (control
  /// variates). That needs days which are drawn from the model, with Draws::Keep::kAll.
  enum class Controls { kNone, kSurprises };

  /// The program is walked always, and `limit` stands in for its own.
  WeightedDays(const RouteProgram& program, double limit, std::size_t tile_days, Controls controls);

  /// Writes each day's duration less the program's origin, which is huge if anything else made it
  /// late.
  void add_tile(Draws& draws, sim::Row ends, sim::ConstRow weights);

  /// A day is late under `limit` if its end is above this.
  static float latest_end(double limit, double origin) {
    return std::min(latest_in_floats(limit, origin), 1e34F);
  }

  /// `weight` is that of all the days. The score has its chance of being late already.
  void add_amounts(double weight, RouteScore& score) const;

 private:
  /// The weighted mean of a quantity, counted from a value near it.
  struct WeightedMean {
    double sum = 0;
    double squares = 0;

    void add(sim::ConstRow values, float centre, float floor, sim::ConstRow weights) {
      sim::LaneSum first;
      sim::LaneSum second;
      sim::add_weighted_moments(values, centre, floor, weights, first, second);
      sum += first.total();
      squares += second.total();
    }
  };

  void count_late_drops(const RouteRows& rows, sim::ConstRow weights);

  const RouteProgram& program_;
  double limit_;
  Controls controls_;
  RouteScratch scratch_;
  sim::RowStore surprises_;

  WeightedMean duration_, driving_;  // how much less than with mean times
  WeightedMean overtime_, late_drops_, lateness_;
  double over_limit_ = 0;
  double over_driving_ = 0;
  std::vector<double> late_by_slot_;
  std::vector<double> past_due_;  // for each customer, where that differs
};

}  // namespace routesim::models
