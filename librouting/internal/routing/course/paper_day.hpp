// The best departure for a day of mean times whose rules are beyond the algebra of windows: soft
// deadlines and loose breaks.
#pragma once

#include <vector>

#include "routing/course/one_day.hpp"

namespace routesim::routing {

/// It keeps its memory from one course to the next.
class PaperDay {
 public:
  struct Outcome {
    double departure = 0;
    double duration = 0;
    double driving = 0;
    double missed = 0;  ///< the time by which closings and the end of the shift are passed
    double lateness_cost = 0;
    int late_drops = 0;
  };

  Outcome leaving_at(const Course& course, double departure);

  /// `guess` is the best departure by windows alone. From there it tries those that arrive just as
  /// a stop opens or falls due. Of equally cheap ones it takes that with the fewest late drops.
  Outcome cheapest(const Course& course, Window allowed, double guess);

  /// Of the last day followed.
  [[nodiscard]] const OneDay& day() const { return day_; }

 private:
  void list_departures(const Course& course, const Outcome& guessed);

  OneDay day_;
  std::vector<double> departures_;
};

/// Whether a problem with these needs can have a cost on paper that windows alone do not show.
constexpr bool can_be_late_on_paper(Needs needs) {
  return needs.has(Need::kSoftDeadline) || needs.has(Need::kServingInGaps);
}

}  // namespace routesim::routing
