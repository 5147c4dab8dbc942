// Recorded days as part of a service model.
//
// A stop that has a column keeps a lognormal in `services()`, with the column's mean and CV. The
// search's guesses read that. Where it is changed, as by `mean_scale`, the column is stretched to
// match.
#pragma once

#include <map>
#include <optional>

#include "models/uncertainty/day_table.hpp"
#include "routesim/models/service_model.hpp"

namespace routesim::models {

struct detail::Recording {
  std::shared_ptr<const DayTable> table;
  std::map<std::pair<Quantity, routing::StopIndex>, std::size_t> columns;
  /// The mean factor on travel. The fleet's speeds have it, so that mean times are right.
  double usual_travel = 1;
  /// E[F²] for a factor F that would tie neighbouring stops together as closely as these days do.
  double shared_square = 1;

  [[nodiscard]] bool has_stop(routing::StopIndex stop) const {
    return columns.contains({Quantity::kService, stop});
  }
  /// Whether it has anything but service times.
  [[nodiscard]] bool has_driving() const {
    return !columns.empty() && columns.rbegin()->first.first != Quantity::kService;
  }
  [[nodiscard]] bool is_held_out() const {
    return table->origin().role == DayOrigin::Role::kHeldOut;
  }
  /// The customers who have no column.
  [[nodiscard]] std::vector<routing::StopIndex> missing_from(const routing::Problem& problem) const;
};
using detail::Recording;
using detail::recording_of;

/// `mean_scale` multiplies the recorded service times. The model's paces are not set yet.
ServiceModel with_recorded_days(const routing::Problem& problem, const ServiceModel& model,
                                const RecordedDays& days, double mean_scale);

/// With a table of the same columns in place of its own, and any change to a stop carried over.
ServiceModel with_other_days(const routing::Problem& problem, const ServiceModel& model,
                             std::shared_ptr<const DayTable> table);

/// How the recorded values become those of this service.
RecordedValues values_for(const DayTable& table, std::size_t column,
                          const sim::Distribution& service);

}  // namespace routesim::models
