// The rest of a day as a search may change it, and the way back from what the search finds.
#pragma once

#include "running/rest_of_day.hpp"

namespace routesim::models {

/// A van that is out is bound to what it has in hand, to the stop that it is driving to, and to the
/// goods on board. Goods that are on no working van become shipments from where they lie.
class DispatchBoard {
 public:
  /// The day must outlive it. `is_in_the_fleet` is as in a DayLog.
  DispatchBoard(const Day& day, const routing::KeptPlan& given, bool is_in_the_fleet);

  enum class Closings {
    kPriced,  ///< any may be passed, at a price
    kKept,    ///< but for those that the present routes pass with mean times
  };
  [[nodiscard]] StochasticProblem problem(Closings closings) const;
  [[nodiscard]] const routing::KeptPlan& kept() const { return kept_; }
  /// Of `kept()`.
  [[nodiscard]] std::optional<std::size_t> route_of(std::size_t van) const {
    return rest_.shares[van].route;
  }
  [[nodiscard]] std::size_t type_of(std::size_t van) const { return rest_.shares[van].type; }
  /// For each van that is out of service, its collections and then its stops in their order.
  [[nodiscard]] std::vector<std::vector<routing::StopIndex>> stranded() const;
  /// Whether `problem` puts a price on any lateness that has none.
  [[nodiscard]] bool makes_up_prices() const;

  /// The day with the routes of a plan for `problem`.
  [[nodiscard]] Day day_with(const routing::Plan& plan) const;

 private:
  void bind_to_the_next(std::size_t index, const routing::KeptPlan& given, const DayPace& pace);
  void find_the_goods(bool is_in_the_fleet);
  void find_the_goods_of(Van& van, std::vector<routing::Collection>& collections);
  [[nodiscard]] bool needs_goods(routing::StopIndex stop) const;
  [[nodiscard]] std::optional<routing::StopIndex> nearest_depot(routing::StopIndex stop) const;
  void tie_stops_to_vans(const routing::KeptPlan& given);
  /// Gives the day those that its routes make, and no others.
  void settle_collections(Day& after) const;
  [[nodiscard]] std::vector<Errand> errands_in(const routing::Route& route, std::size_t van) const;

  const Day& day_;
  Day work_;
  std::vector<InHand> in_hand_;
  std::vector<std::vector<Errand>> bound_;  // by van: what comes before anything that can change
  std::map<routing::StopIndex, std::size_t> on_board_;
  std::vector<routing::StopIndex> in_the_yard_;  // for vans that have not left
  RestOfDay rest_;
  routing::KeptPlan kept_;
};

}  // namespace routesim::models
