// One annealing run: follows the schedule until the budget is spent, and reports to its feedback.
#pragma once

#include <functional>
#include <vector>

#include "planning/budget.hpp"
#include "planning/feedback.hpp"
#include "routing/search/annealing/population.hpp"
#include "routing/search/annealing/schedule.hpp"

namespace routesim::models {

class Improver {
 public:
  struct Start {
    std::vector<routing::SearchRoute> routes;
    std::uint64_t seed = 0;
    double heat = 1;  ///< below 1 for a plan that is already good
    /// Asked of the best plan after a share of the budget; true ends the run.
    std::function<bool(const routing::SearchPlan&)> is_hopeless;
  };

  Improver(const routing::Network& network, const routing::SearchEngine& engine, Feedback& feedback,
           Budget& budget, const Start& start);

  /// Returns the best plan by the search's own prices.
  routing::SearchPlan run();

 private:
  void cool_until(double progress);
  void recombine();
  void recombine_boldly();
  void settle();
  void settle_until(double progress);
  void advance(routing::Epoch epoch, double iterations);
  void consider(const routing::SearchPlan& plan);
  void report(Feedback::Moment moment);

  [[nodiscard]] bool is_barely_begun() const;
  [[nodiscard]] double expected_iterations() const;
  [[nodiscard]] double recombining_effort() const;
  [[nodiscard]] double epoch_length(double share_of_budget) const;

  const routing::SearchEngine& engine_;
  Feedback& feedback_;
  Budget& budget_;
  double customers_;
  double first_rate_;  // steps a second, until the budget knows better
  routing::Population population_;
  routing::CoolingSchedule schedule_;
  routing::SearchPlan best_estimated_;
  std::function<bool(const routing::SearchPlan&)> is_hopeless_;
};

}  // namespace routesim::models
