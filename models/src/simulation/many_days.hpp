// The clock of many days at once: a row of floats, one for each day of a tile.
#pragma once

#include "models/simulation/clock_kernels.hpp"
#include "models/simulation/route_program.hpp"
#include "routing/problem/lateness.hpp"

namespace routesim::models {

/// Times that are the same every day stay out of the row, in a double, where they cost no work and
/// lose no digits. So the time of day is the departure + `origin_` + the row.
class ManyDays {
 public:
  /// `rows.time` holds what has been spent so far. `factor` is empty unless service times share
  /// one.
  ManyDays(const RouteProgram& program, Draws& draws, RouteScratch& scratch, std::size_t days,
           RouteRows& rows, sim::ConstRow factor, const RouteProgram::Watch& watch);

  // It is a routing::Clock.
  void leave(const routing::Course& course);
  void set_out(const routing::Step& step);
  void stop_for(const routing::Step& step);
  void drive(const routing::Step& step);
  void arrive(const routing::Step& step);
  void stay(const routing::Step& step);
  void come_home(const routing::Course& course);

 private:
  [[nodiscard]] const RouteProgram::StepSources& sources_of(const routing::Step& step) const {
    return program_.sources_of(program_.course().index_of(step));
  }
  [[nodiscard]] sim::Row row(RouteScratch::Name name) const { return scratch_.row(name, days_); }
  [[nodiscard]] LegRows leg_from(sim::ConstRow start, const routing::Leg& leg);
  void add_delay(SourceIndex source, sim::Row also_to = {});
  [[nodiscard]] double origin() const { return program_.course().departure + origin_; }
  void meet_windows(const routing::Step& step);
  int wait_for(const routing::Step& step);
  void receive(const routing::Step& step);
  void work_at(const routing::Step& step);

  /// Notes each day's clock, for what comes next.
  void mark_the_time();
  /// Adds to each day what `rest(its loose breaks, now, the time since the mark)` returns.
  template <class Rest>
  void take_loose_breaks(Rest rest);
  void count_late_loose_breaks();
  void count_late(std::size_t slot, int days) const;

  const RouteProgram& program_;
  Draws& draws_;
  RouteScratch& scratch_;
  std::size_t days_;
  RouteRows& rows_;
  sim::ConstRow factor_;
  sim::ConstRow travel_factor_;
  const RouteProgram::Watch& watch_;
  routing::Roads roads_;
  double origin_ = 0;
  double marked_origin_ = 0;
  bool has_moving_breaks_ = false;
  bool may_turn_away_ = false;  // the stop in hand
  sim::ConstRow worth_;         // what is left of the leg in hand; empty if its time is certain
  sim::ConstRow worth_factor_;  // on that, unless it is empty
  SourceIndex incident_ = kNoSource;  // on that leg
};

}  // namespace routesim::models
