// All that is random about a day, as the clocks ask for it. Nothing else reads a model's CVs.
#pragma once

#include <cmath>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "models/uncertainty/day_cells.hpp"
#include "models/uncertainty/recording.hpp"
#include "models/uncertainty/spreads.hpp"
#include "routesim/models/service_model.hpp"
#include "routing/course/course.hpp"

namespace routesim::models {

/// A lognormal factor with mean 1.
class Factor {
 public:
  explicit Factor(double cv = 0) : cv_(cv) {}

  [[nodiscard]] bool varies() const { return cv_ > 0; }
  [[nodiscard]] double cv() const { return cv_; }
  /// E[F²].
  [[nodiscard]] double square() const { return 1 + cv_ * cv_; }
  /// Of its logarithm.
  [[nodiscard]] double deviation() const { return std::sqrt(std::log1p(cv_ * cv_)); }
  [[nodiscard]] sim::Distribution distribution() const;

 private:
  double cv_;
};

/// The value of such a factor at a normal deviate; `deviation` is that of its logarithm.
inline double factor_at(double z, double deviation) {
  return std::exp(deviation * (z - deviation / 2));
}

/// Of the logarithms of the factors that stops share.
struct SharedDeviations {
  double route = 0;
  double day = 0;

  [[nodiscard]] double both() const { return std::hypot(route, day); }
};

/// Whether a first stop can be reached later than on a day of mean times.
bool driving_varies(const ServiceModel& model);

class DayModel {
 public:
  /// The problem has the model's means and paces already.
  DayModel(const routing::Problem& problem, const ServiceModel& model);

  /// Before the vehicle's factor and the shared ones.
  [[nodiscard]] const sim::Distribution& own_service(routing::StopIndex stop) const {
    return services_[stop];
  }
  /// With the vehicle's factor. Anything but a customer takes none.
  [[nodiscard]] sim::Distribution service(const routing::Step& step) const;

  /// On one leg's worth, whatever the others' are.
  [[nodiscard]] Factor leg_noise(const routing::Leg& leg) const;
  /// Whether that differs with the leg's length.
  [[nodiscard]] bool has_noise_by_length() const { return variance_per_mean_ > 0; }
  /// On the worth of all the legs of a day.
  [[nodiscard]] Factor travel_factor() const { return travel_factor_; }

  /// Times that come on top, and that no factor or traffic changes. Most are fixed at 0.
  [[nodiscard]] const sim::Distribution& leg_incident(const routing::Leg& leg) const {
    return leg.time > 0 ? leg_incident_ : none_;
  }
  [[nodiscard]] const sim::Distribution& stop_incident(const routing::Step& step) const {
    return step.is_customer() && step.stop < first_stop_in_hand_ ? stop_incident_ : none_;
  }
  [[nodiscard]] const sim::Distribution& start_delay() const { return start_delay_; }
  /// A van that is out has none.
  [[nodiscard]] const sim::Distribution& start_delay(const routing::Course& course) const;

  /// What those add to a route on average.
  struct Delays {
    double in_all = 0;
    double on_legs = 0;
  };
  [[nodiscard]] Delays mean_delays(const routing::Course& course) const;

  /// On all the service times of one route, and of one day.
  [[nodiscard]] Factor route_factor(std::size_t vehicle_type) const {
    return route_factors_[vehicle_type];
  }
  [[nodiscard]] Factor day_factor() const { return day_factor_; }

  /// Without a vehicle type, of the one whose routes vary most.
  [[nodiscard]] SharedDeviations shared_deviations(
      std::optional<std::size_t> vehicle_type = {}) const;

  /// Whether anything is common to all the routes of a day. If not, they are independent.
  [[nodiscard]] bool ties_routes() const {
    return day_factor_.varies() || travel_factor_.varies() || recording_;
  }
  /// The values of what is common. They are worked out when first asked for.
  [[nodiscard]] const DayCells& cells() const;

  /// Null unless some times are read from a table. Those replace what the methods above say.
  [[nodiscard]] const Recording* recording() const { return recording_.get(); }
  [[nodiscard]] std::optional<RecordedValues> recorded(Quantity quantity,
                                                       routing::StopIndex stop) const;
  /// Whether anything is still drawn beside the recorded times.
  [[nodiscard]] bool draws_beside_recording() const { return draws_beside_recording_; }

  /// What the randomness asks of any route, and all that one route needs with it.
  [[nodiscard]] routing::Needs needs() const { return needs_; }
  [[nodiscard]] routing::Needs needs_of(const routing::Course& course) const;

  /// A stop's CV counts as at most 2 here.
  [[nodiscard]] const Spreads& spreads() const { return spreads_; }

 private:
  void take_recording(const routing::Problem& problem, const Recording& recording);
  [[nodiscard]] bool may_drive_too_long(const routing::Course& course) const;

  struct LazyCells {
    std::once_flag once;
    std::optional<DayCells> cells;
  };

  std::vector<sim::Distribution> services_;
  std::vector<Factor> route_factors_;
  Factor widest_route_factor_;
  Factor day_factor_;
  Factor leg_noise_;  // but for the part that goes by length
  double variance_per_mean_;
  Factor travel_factor_;
  sim::Distribution none_ = sim::Distribution::fixed(0);
  sim::Distribution stop_incident_;
  sim::Distribution leg_incident_;
  sim::Distribution start_delay_;
  routing::StopIndex first_stop_in_hand_;
  routing::Needs needs_;
  Spreads spreads_;
  std::shared_ptr<const Recording> recording_;
  bool draws_beside_recording_ = false;
  std::shared_ptr<LazyCells> cells_ = std::make_shared<LazyCells>();
};

}  // namespace routesim::models
