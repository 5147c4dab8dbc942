// Several plans annealed side by side, each cut into parts that threads can take up.
//
// The plans, the parts and their seeds never depend on the number of threads, and a step's cost
// depends only on the size of its part.
#pragma once

#include <array>
#include <vector>

#include "routing/search/core/random.hpp"
#include "routing/search/recombination/route_pool.hpp"

namespace routesim::routing {

class Population {
 public:
  /// All plans start as `start`, whose customers on fictitious vehicles first get real ones.
  /// `iterations` is about how many the search will get, which decides how many plans there are.
  Population(const Network& network, Pricing pricing, std::vector<Tour> start, double allowance,
             double iterations, std::uint64_t seed);

  /// The temperature that suits a search `progress` of the way from 0 to 1.
  [[nodiscard]] double temperature(double progress) const;

  /// The nearest to `wanted` that makes a good epoch: long enough for the weights to be steered,
  /// and no longer than pays for its set-up.
  [[nodiscard]] double epoch_length(double wanted) const;

  /// Shares the epoch's iterations among all parts of all plans; returns how many were done.
  std::uint64_t advance(const Epoch& epoch);

  /// Drops the plans that lag furthest, as far as `progress` calls for.
  void select(double progress);

  /// Tries to beat `incumbent` with tours from all the plans so far, taking about as long as
  /// `iterations` steps. A plan that does replaces the worst one, and is returned.
  std::optional<Draft> recombine(const Draft& incumbent, double iterations);

  /// All plans go on from this one.
  void restart_from(const std::vector<Tour>& tours);

  /// The best that the last epoch saw.
  [[nodiscard]] const Draft& best() const { return best_; }

 private:
  struct Member {
    Draft plan;
    Weights weights;
    double merit = 0;  // the weighted score of its best in the last epoch
  };

  [[nodiscard]] int parts_of(const Draft& plan) const;
  Trial choose_trial();
  void learn_from(Trial trial, bool has_paid);
  std::vector<Assignment> assignments_for(const Member& member, const Epoch& epoch);

  const Network& network_;
  Pricing pricing_;
  TourPool pool_;
  Random random_;
  Weights natural_weights_;
  double hottest_ = 0;
  double coldest_ = 0;
  std::vector<Member> members_;
  std::size_t first_size_ = 1;
  std::array<double, 2> trial_chances_{};  // of one tour more, and of one fewer
  Draft best_;
};

}  // namespace routesim::routing
