// Settles what a plan costs and whether it meets a target.
#pragma once

#include <map>
#include <set>
#include <span>
#include <vector>

#include "models/exact/exact_route.hpp"
#include "models/exact/target.hpp"
#include "routesim/models/options.hpp"
#include "support/deadline.hpp"

namespace routesim::models {

struct PlanScore {
  double cost = 0;
  Probability on_time = kCertain;
  std::vector<RouteScore> routes;
  double doubt = 0;  ///< as of a RouteScore

  [[nodiscard]] Reliability reliability() const;
  /// Beyond the doubt.
  [[nodiscard]] Reliability sure_reliability() const;
  [[nodiscard]] bool meets(const Target& target) const { return sure_reliability().meets(target); }
  /// 0 or more just if it meets the target; nearly straight in any change that causes risk.
  [[nodiscard]] double margin(const Target& target) const;
  /// What is left of an allowance if a plan like this one is to keep it beyond the doubt.
  [[nodiscard]] Hazard within_doubt(Hazard allowance) const {
    return on_time.value > 0.5
               ? std::max(allowance * 0.8, allowance - Hazard(doubt / on_time.value))
               : allowance;
  }

  [[nodiscard]] std::size_t customers() const;
  [[nodiscard]] double late_drops() const;
  /// How far off that may be.
  [[nodiscard]] double late_drops_doubt() const;

  /// The sum over the routes.
  [[nodiscard]] Hazard hazard() const;
  /// That sum over the whole plan's own hazard: 1 for independent routes, and where it cannot be
  /// told.
  [[nodiscard]] double dependence() const;

  /// 0 when the target is met. Otherwise it grows as the plan gets less reliable.
  [[nodiscard]] double shortfall(const Target& target) const;

  /// Smaller ranks higher: plans that meet the target go by cost, the others by probability.
  [[nodiscard]] std::pair<double, double> standing(const Target& target) const {
    return {shortfall(target), cost};
  }
};

/// Steps of the search a second on this arena's threads, roughly, until they have been timed.
double usual_search_rate();

class PlanEvaluator {
 public:
  explicit PlanEvaluator(const StochasticProblem& stochastic, Wanted wanted = Wanted::kAll,
                         Effort effort = Effort::kFull)
      : stochastic_(stochastic), wanted_(wanted), effort_(effort) {}

  std::vector<PlanScore> operator()(std::span<const routing::Plan> plans);
  PlanScore operator()(const routing::Plan& plan) { return (*this)({&plan, 1}).front(); }

  /// Without what they come to together.
  std::vector<RouteScore> each_of(std::span<const routing::Route> routes);

  /// Gives the plan's routes their full effort from now on: those most in doubt first, while there
  /// is time. False if that changes nothing.
  bool sharpen(const routing::Plan& plan);

  /// From now on it samples the routes whose exact method is slower than that. Only for kRough.
  void hurry();

  /// Takes over what another has worked out for the same problem.
  void learn_from(const PlanEvaluator& other) {
    known_ = other.known_;
    sharpened_ = other.sharpened_;
  }

  /// About how many steps of the search take as long as scoring this plan.
  [[nodiscard]] double effort(const routing::Plan& plan) const;

  /// How long scoring this plan will take, going by the routes that were scored last.
  [[nodiscard]] double seconds(const routing::Plan& plan) const { return pace_ * effort(plan); }
  /// The same for a plan of as many stops, none of whose routes is known; and for sharpening it.
  [[nodiscard]] double seconds_afresh(const routing::Plan& plan) const;
  [[nodiscard]] double seconds_to_sharpen(const routing::Plan& plan) const;

  /// Scoring never refuses. It is for work that can be left out to ask whether there is time.
  void set_deadline(Deadline deadline) {
    deadline_ = deadline;
    has_refused_ = false;
  }
  [[nodiscard]] bool has_time() const { return !deadline_.has_passed(); }
  bool has_time_for(const routing::Plan& plan);
  /// Whether it has had no time for something since the deadline was set.
  [[nodiscard]] bool has_refused() const { return has_refused_; }

 private:
  void look_up(std::span<const routing::Plan> plans);
  [[nodiscard]] double effort_per_stop(Effort effort) const;
  [[nodiscard]] double effort_of_tying(const routing::Plan& plan) const;
  void note_pace(std::span<const routing::Route> routes, double seconds);

  const StochasticProblem& stochastic_;
  Wanted wanted_;
  Effort effort_;
  std::map<routing::Route, RouteScore> known_;
  std::set<routing::Route> sharpened_;

  Deadline deadline_;
  bool has_refused_ = false;
  double pace_ = 1 / usual_search_rate();  // seconds for a unit of effort
  double timed_effort_ = 0;                // that the pace rests on
  double exact_pace_ = 0;                  // as it was before `hurry`
};

}  // namespace routesim::models
