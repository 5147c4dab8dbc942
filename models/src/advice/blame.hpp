// What the time lost on a route's late days went to.
#pragma once

#include <optional>
#include <vector>

#include "models/simulation/route_program.hpp"
#include "routesim/models/result.hpp"

namespace routesim::models {

/// A late day is held against the day of mean times, over the stretch in which it failed: from the
/// last wait, which made up for all before it, to the first deadline missed.
class Blame {
 public:
  explicit Blame(const RouteProgram& program);

  /// Whether more days would change the shares by less than a point.
  [[nodiscard]] bool has_seen_enough() const;

  /// `day` counts within the tile that `draws` holds.
  void add_late_day(const Draws& draws, std::size_t day);

  /// Fills in the stops' `risk_share` and the `other_causes`; all stay 0 if late days were too few.
  void share_out(RouteFigures& figures) const;

 private:
  /// Positions among the steps.
  struct Stretch {
    std::optional<std::size_t> first;  ///< the last wait, if there was one
    std::size_t end = 0;
    double lost_waiting = 0;  ///< by waiting there for a later window than usual
  };
  [[nodiscard]] std::optional<Stretch> failed_stretch() const;
  void blame_the_leg(std::size_t index);

  const RouteProgram& program_;
  routing::OneDay usual_;

  std::size_t days_ = 0;
  std::vector<double> by_stop_;
  OtherCauses by_others_;
  DrawnDay drawn_;
  routing::OneDay today_;
};

}  // namespace routesim::models
