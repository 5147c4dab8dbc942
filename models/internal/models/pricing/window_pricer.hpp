// Prices a route's risk of missing a window or its limit, and the waiting and overtime to expect.
#pragma once

#include <vector>

#include "models/pricing/risk_calibration.hpp"
#include "models/pricing/stretches.hpp"
#include "routing/search/core/engine.hpp"

namespace routesim::models {

/// It serves every route whose order matters. It picks a departure by a rule of thumb and guesses
/// the figures for that; a RiskCalibration corrects them by what verified plans have shown.
class WindowPricer {
 public:
  struct Scratch {
    std::vector<routing::Gate> gates;
    RouteSpread spread;
    std::vector<Mark> anchors;    ///< the departure first
    std::vector<Mark> deadlines;  ///< the latest first
    std::vector<Mark> dues;       ///< those before a close that a departure should mind
    routing::PaperDay paper;
    std::vector<Stretch> to_one_deadline;
    std::vector<Stretch> to_each_deadline;

    // Only under traffic.
    routing::FrozenCourse frozen;
    routing::DepartureCurve curve;
    double departure = 0;  ///< of the last price
  };

  WindowPricer(const StochasticProblem& stochastic, const Target& target, bool may_leave_late,
               const RiskCalibration& calibration);

  [[nodiscard]] const routing::MeanSequencePricer& with_mean_times() const { return means_; }
  [[nodiscard]] static bool is_priced_by_segments() { return false; }

  [[nodiscard]] double spread(routing::StopIndex stop) const { return rough_variances_[stop]; }

  [[nodiscard]] routing::Price price_of_slack(double slack, double variance) const {
    // The spread here is a rough one, so this errs on the low side.
    constexpr double kShare = 0.8;
    constexpr float kSkewness = 0.25;
    variance *= 1 + shared_per_variance_ * variance;
    if (variance == 0 || (slack > 0 && slack * slack >= squared_reach_ * variance)) return {};
    const double deviation = std::sqrt(static_cast<float>(variance));
    const double z = std::max<double>(slack / deviation, TailTable::kLeastSlack);
    const Hazard hazard(kShare * tails_.table().at(static_cast<float>(z), kSkewness).hazard);
    return {least_drop_price_ * std::min(hazard.value, 1.0), hazard,
            excess_of(hazard, route_allowance_, deviation)};
  }

  [[nodiscard]] bool minds_limits() const { return minds_hazard_; }

  [[nodiscard]] routing::Price price(const routing::Sequence& sequence, Scratch& scratch) const;
  [[nodiscard]] double departure(const routing::Sequence& sequence, Scratch& scratch) const;

  [[nodiscard]] RouteGuess guess(const routing::Network& network,
                                 const routing::SearchRoute& route) const;

 private:
  using Vehicle = routing::MeanSequencePricer::Vehicle;

  struct Guess {
    RouteGuess route;
    double excess = 0;     // with mean times
    double deviation = 0;  // of the riskiest stretch
  };

  /// The rule of thumb's choice, and what it was made from.
  struct Leaving {
    double departure = 0;
    double unhurried = 0;  // it reaches the first stop as that opens, with time to spare
    double latest_safe = routing::kUnlimited;
    double margin = 0;  // that this leaves before the deadline that binds
                        // The earliest whose waiting leaves the limit its margin.
    double within_limit = -routing::kUnlimited;
  };

  /// How a route is driven.
  struct Timing {
    double departure = 0;
    routing::Price with_mean_times;
    double waiting = 0;  // that this price includes
    double driving = 0;
  };

  struct Due {
    double time;
    double rate;
    double fee;
    bool is_soft;
    bool serves_in_gaps;
  };

  void size_up_a_typical_route(const routing::Problem& problem, const Target& target);
  void note_dues(const routing::Problem& problem, double overshoot);
  void find_soft_dues(const routing::Course& course, Scratch& scratch) const;
  void count_late_drops(const routing::Course& course, Scratch& scratch, RouteGuess& guess) const;
  /// For a route with loose breaks: the day from that departure or, if it breaks a rule, the best.
  routing::PaperDay::Outcome on_paper(const routing::Sequence& sequence, double departure,
                                      Scratch& scratch) const;
  /// What the risk of the latest safe departure is worth, where a target would put it at
  /// `by_target`.
  [[nodiscard]] double price_of_risk(double by_target) const {
    return (has_target_ ? by_target : 0) + price_at_clearance_;
  }
  /// Fills the scratch up to its deadlines, and returns the route with mean times.
  routing::TimeSegment lay_out(const routing::Course& course, Scratch& scratch) const;
  /// With Cornish and Fisher's term for the skew.
  [[nodiscard]] double margin_for(int from, int to, const Scratch& scratch) const;
  [[nodiscard]] Leaving choose_departure(const Vehicle& vehicle, const routing::TimeSegment& whole,
                                         const Scratch& scratch) const;
  /// The departure at which the wages that a later one saves just pay for the risk that it adds.
  [[nodiscard]] double break_even(const Vehicle& vehicle, const Leaving& leaving,
                                  const Mark& last_opening, const Scratch& scratch) const;
  /// It leaves the scratch laid out for a slow day from that departure.
  Timing time_by_the_hour(const routing::Sequence& sequence, Scratch& scratch) const;
  /// The same from the likely departure, which moves only if it must.
  Timing time_roughly(const routing::Sequence& sequence, Scratch& scratch) const;
  [[nodiscard]] const routing::DepartureCurve::Point& best_hour(const Vehicle& vehicle,
                                                                const Leaving& leaving,
                                                                const Scratch& scratch) const;
  [[nodiscard]] Guess guess(const routing::Sequence& sequence, Scratch& scratch) const;
  [[nodiscard]] std::uint64_t key_of(const routing::Sequence& sequence) const;
  [[nodiscard]] double mean_delay(const Scratch& scratch) const;

  ServiceTails tails_;
  routing::MeanSequencePricer means_;
  const RiskCalibration* calibration_;
  Hazard route_allowance_;
  Hazard stop_allowance_;
  bool has_target_ = true;  // or no prices either, so that the usual target stands in
  bool minds_drops_;        // the target counts them
  bool minds_hazard_ = true;
  bool has_soft_dues_ = false;
  std::vector<Due> dues_;  // for each stop; empty where late drops need no counting
  double least_drop_price_ = 0;
  double usual_drop_price_ = 0;
  double price_at_clearance_ = 0;  // of the late drops of a route that leaves just that
  double clearance_ = 0;      // the normal deviations that a departure leaves before each deadline
  double squared_reach_ = 0;  // the variances of slack past which `price_of_slack` gives nothing
  std::vector<std::uint64_t> keys_;      // for each stop
  std::vector<double> rough_variances_;  // likewise
  double shared_per_variance_ = 0;       // what the factors add to a sum of those, over its square
  double slowness_ = 1;                  // of a day that is just late
};

routing::SearchEngine make_engine(const routing::Network& network, const WindowPricer& pricer);

}  // namespace routesim::models
