// Importance sampling for one route: which draws to lean towards long times, and by how much.
#pragma once

#include <optional>
#include <vector>

#include "models/simulation/route_program.hpp"

namespace routesim::models {

/// A route is late when some stretch overruns: one from the departure or an opening to a later
/// deadline. Each of the likeliest few gets a lean, which moves every draw in it towards the day
/// that most probably causes that overrun. The lanes of a vector are shared out among the leans,
/// and some have none. A day's weight allows for all of them (a defensive mixture, Hesterberg
/// 1995), so a lean that misses its mark costs precision but causes no bias.
class Leans {
 public:
  /// Without a limit, one lean aims at whatever duration is passed on about 1 day in 400.
  Leans(const DayModel& model, const RouteProgram& program, std::size_t sources,
        std::optional<double> limit, std::size_t tile_days);

  /// Each round gives the lanes to other leans.
  void start_tile(std::size_t round);
  /// Draws the source's next tile into its kept row.
  void draw(SourceIndex source, Draws& draws);
  /// Once every source is drawn.
  void weigh(sim::Row weights);

 private:
  struct Lean {
    std::size_t lanes = 0;
    std::vector<float> odds;  // by source: the factor on the odds of a long time
  };

  std::vector<Lean> leans_;
  std::size_t tile_days_;
  std::size_t first_lane_ = 0;
  sim::RowStore rows_;  // for each lean, one over the root of its density; then the ranks
};

}  // namespace routesim::models
