// What the time lost on a route's late days went to.
#pragma once

#include <vector>

#include "models/simulation/route_program.hpp"
#include "routesim/models/result.hpp"

namespace routesim::models {

/// A late day is held against the day of mean times, over the stretch in which it failed: from the
/// last wait, which made up for all before it, to the first deadline missed.
class Blame {
 public:
  Blame(const StochasticProblem& stochastic, const routing::Route& route,
        const RouteProgram& program);

  /// Whether more days would change the shares by less than a point.
  [[nodiscard]] bool has_seen_enough() const;

  /// `day` counts within the tile that `draws` holds.
  void add_late_day(const Draws& draws, std::size_t day);

  /// Fills in the stops' `risk_share` and the `other_causes`; all stay 0 if late days were too few.
  void share_out(RouteFigures& figures) const;

 private:
  const RouteProgram& program_;
  std::vector<routing::Call> calls_;

  std::size_t days_ = 0;
  std::vector<double> by_stop_;
  OtherCauses by_others_;
  std::vector<double> today_;
};

}  // namespace routesim::models
