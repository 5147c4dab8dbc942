// The course of one annealing run: it cools, and then settles until its budget is spent.
//
// Progress is the share of the budget that has been spent.
#pragma once

#include <vector>

#include "routing/search/annealing/tuning.hpp"
#include "routing/search/core/engine.hpp"

namespace routesim::routing {

/// The costs that give a search its scale.
struct TypicalLegs {
  double planned = 0;  ///< a leg in the plan
  double nearest = 0;  ///< a trip to one of a customer's nearest neighbours
};

TypicalLegs typical_legs(const Network& network, const std::vector<SearchRoute>& routes);

class CoolingSchedule {
 public:
  struct Options {
    double iterations = 0;          ///< about how many the run will get
    double heat = 1;                ///< below 1, that much of the hot start is skipped
    double verification_share = 0;  ///< of the budget, for checking one plan
  };

  CoolingSchedule(const Network& network, const std::vector<SearchRoute>& start,
                  const Options& options);

  /// The progress at which the cooling stops to recombine; after the last, settling starts.
  [[nodiscard]] std::vector<double> recombinations() const;
  /// The share of the budget that each may take.
  [[nodiscard]] double recombining_share() const { return style_.recombining_share; }
  /// The share of the budget that an epoch may take while it cools.
  [[nodiscard]] double epoch_share() const { return style_.epoch_share; }

  /// Whether a plan found at this progress is about as good as the final one will be.
  [[nodiscard]] bool is_cool(double progress) const;

  /// How far the population should have been thinned, from 0 to 1.
  [[nodiscard]] double selection(double progress) const;

  /// An epoch that takes `length` of the budget from `progress` on.
  [[nodiscard]] Epoch cooling_epoch(double progress, double length) const;

  /// Settling stays cold while it gains. When it has not for a while, it warms and cools again.
  [[nodiscard]] Epoch settling_epoch() const;
  void note_settling_epoch(bool has_gained);

 private:
  /// Coolness runs from 0, the hottest, to 1.
  [[nodiscard]] double temperature(double coolness) const;
  /// Negative while the settling is cold.
  [[nodiscard]] int epochs_since_warmed() const;

  tuning::Style style_;
  double heat_;
  double settling_starts_;
  double hottest_ = 0;
  double coldest_ = 0;
  int idle_epochs_ = 0;
};

}  // namespace routesim::routing
