// A plan's columns of pins and promises, which count only where the plan is kept.
#pragma once

#include "io/plans/plan_names.hpp"
#include "routing/problem/calendar.hpp"
#include "support/day_times.hpp"

namespace routesim::routing {

class Commitments {
 public:
  Commitments(Table& table, PlanBuilder& plan);

  void read(const CsvRow& row, StopIndex stop, const Route& route);

 private:
  std::optional<double> time_in(const CsvRow& row, const Column* column, double earliest);

  Table& table_;
  PlanBuilder& plan_;
  const Column* lock_;
  const Column* from_;
  const Column* to_;
  TimeScale times_;
  DayTimes day_times_;
  Dial dial_;
};

}  // namespace routesim::routing
