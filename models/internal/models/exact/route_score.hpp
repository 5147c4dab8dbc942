// What a route comes to, by whichever method suits it.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <tuple>
#include <vector>

#include "models/exact/probability.hpp"
#include "sim/convolution/rising_curve.hpp"

namespace routesim::models {

struct RouteScore {
  Probability late;
  double overtime = 0;
  double cost = 0;
  double duration = 0;
  double late_customers = 0;
  Probability weakest_stop_late;  ///< as a late drop
  std::size_t weakest_stop = 0;   ///< a position in the route
  Probability over_limit;
  double doubt = 0;  ///< how far off the chances may be, where that is more than usual
  /// By the normal deviate of the shared factors' product; only where the day has a factor.
  std::shared_ptr<const sim::RisingCurve> late_by_factor;
  std::vector<double> late_breaks;  ///< empty where none can be late
  std::size_t vehicle_type = 0;     ///< whose factors `late_by_factor` goes by
  Probability drives_too_long;
  /// By DayCells; a sampled route has this in place of `late_by_factor`.
  std::shared_ptr<const std::vector<float>> late_by_cell;

  /// Standard errors, where the amounts are sampled.
  struct Errors {
    double overtime = 0;
    double cost = 0;
    double duration = 0;
    double late_customers = 0;
    double lateness_cost = 0;
  };
  Errors errors;

  std::size_t customers = 0;
  double lateness_cost = 0;
  /// The customer whose last window is missed most often.
  Probability most_missed_late;
  std::size_t most_missed = 0;
  /// On recorded days, a bit for each in place of `late_by_factor`.
  std::shared_ptr<const std::vector<std::uint64_t>> late_days;

  /// Spares a PlanEvaluator working out `late_by_factor` by cell for every plan. The scores of the
  /// plans that it returns have none.
  std::shared_ptr<std::vector<double>> memo;

  /// Takes the slots in order, those of the route's `stops` first. `missed` is the chance of
  /// passing the last window, and `past_due` that of a late drop, where the two may differ.
  void note_slot(std::size_t slot, std::size_t stops, double missed,
                 std::optional<double> past_due = {}) {
    if (slot >= stops) return late_breaks.push_back(missed);
    if (missed > most_missed_late.value)
      std::tie(most_missed_late, most_missed) = std::pair(Probability(missed), slot);
    const Probability drop(past_due.value_or(missed));
    late_customers += drop.value;
    if (drop > weakest_stop_late) std::tie(weakest_stop_late, weakest_stop) = std::pair(drop, slot);
  }
};

/// With kChances, the overtime, duration and cost may be left at those of mean times.
enum class Wanted { kAll, kChances };

/// How hard a route is looked at if it has to be sampled. The other methods have one precision.
enum class Effort {
  kFull,    ///< for verdicts
  kRough,   ///< for searches and advice: a tenth of the work, and three times the error
  kSurvey,  ///< the same, for finding the limit that a route needs
  kHasty,   ///< every route is sampled, as for kRough, even one that has an exact method
};

}  // namespace routesim::models
