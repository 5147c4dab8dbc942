// Several plans annealed side by side, each cut into subproblems that threads can take up.
//
// The plans, the subproblems and their seeds never depend on the number of threads, and a step's
// cost depends only on the size of its subproblem.
#pragma once

#include <array>
#include <vector>

#include "routing/search/annealing/tuning.hpp"
#include "routing/search/core/random.hpp"
#include "routing/search/recombination/route_pool.hpp"

namespace routesim::routing {

class Population {
 public:
  /// All plans start as `start`, whose customers on fictitious vehicles first get real ones.
  /// `iterations` is about how many the search will get, which decides how many plans there are.
  Population(const Network& network, SearchEngine engine, std::vector<SearchRoute> start,
             Hazard allowance, double iterations, std::uint64_t seed);

  /// The nearest to `wanted` that makes a good epoch: long enough for the penalties to be steered,
  /// and no longer than pays for its set-up.
  [[nodiscard]] double epoch_length(double wanted) const;

  /// Shares the epoch's iterations among all subproblems of all plans; returns how many were done.
  std::uint64_t advance(const Epoch& epoch);

  /// Drops the plans that lag furthest: none when `done` is 0, all but one when it is 1.
  void select(double done);

  /// Tries to beat `incumbent` with routes from all the plans so far, taking about as long as
  /// `iterations` steps. A plan that does replaces the worst one, and is returned.
  std::optional<SearchPlan> recombine(const SearchPlan& incumbent, Hazard allowance,
                                      double iterations);

  /// All plans go on from this one.
  void restart_from(const std::vector<SearchRoute>& routes);

  /// The best that the last epoch saw.
  [[nodiscard]] const SearchPlan& best() const { return best_; }

 private:
  struct Member {
    SearchPlan plan;
    Penalties penalties;
    double merit = 0;  // the penalised cost of its best in the last epoch
  };

  [[nodiscard]] int subproblems_of(const SearchPlan& plan) const;
  Trial choose_trial();
  void learn_from(Trial trial, bool has_paid);
  std::vector<Assignment> assignments_for(const Member& member, const Epoch& epoch);

  const Network& network_;
  tuning::Style style_;
  SearchEngine engine_;
  RoutePool pool_;
  Random random_;
  Penalties natural_penalties_;
  std::vector<Member> members_;
  std::size_t first_size_ = 1;
  std::array<double, 2> trial_chances_{};  // of one route more, and of one fewer
  SearchPlan best_;
};

}  // namespace routesim::routing
