// What a route costs. Schedules, searches and exact figures all ask here.
#pragma once

#include "routesim/routing/problem.hpp"

namespace routesim::routing {

/// A vehicle type's rates, small enough for the searches' inner loops.
class Tariff {
 public:
  explicit Tariff(const VehicleType& type)
      : fixed_(type.fixed_cost),
        per_distance_(type.cost_per_distance),
        per_travel_time_(type.cost_per_travel_time),
        per_time_(type.cost_per_time),
        per_overtime_(type.overtime_cost),
        per_matrix_time_((type.cost_per_time + type.cost_per_travel_time) / type.speed_factor) {}

  /// Before overtime. `duration` includes `travel_time`.
  [[nodiscard]] double of_route(double distance, double travel_time, double duration) const {
    return fixed_ + per_distance_ * distance + per_travel_time_ * travel_time +
           per_time_ * duration;
  }
  /// Taking longer without driving further.
  [[nodiscard]] double of_time(double time) const { return per_time_ * time; }
  /// What it adds that the time is spent driving.
  [[nodiscard]] double of_driving(double time) const { return per_travel_time_ * time; }

  [[nodiscard]] double of_overtime(double overtime) const { return per_overtime_ * overtime; }

  /// Driving further, and getting back that much later. The time is the matrix's, before the
  /// vehicle's speed factor.
  [[nodiscard]] double of_detour(double matrix_time, double distance) const {
    return per_matrix_time_ * matrix_time + per_distance_ * distance;
  }

 private:
  double fixed_;
  double per_distance_;
  double per_travel_time_;
  double per_time_;
  double per_overtime_;
  double per_matrix_time_;
};

}  // namespace routesim::routing
