// Routes from all the plans that a search has held, to be recombined into a better one.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "routing/search/core/engine.hpp"

namespace routesim::routing {

class RoutePool {
 public:
  RoutePool(const Network& network, const SearchEngine& engine)
      : network_(network), engine_(engine) {}

  /// Keeps the best order of each set of customers on each type. The oldest go when memory is
  /// short.
  void add(const std::vector<SearchRoute>& routes, const Penalties& penalties);

  /// A plan that beats `incumbent`, if one turns up within the time of `iterations` steps of the
  /// search. It is cheaper and within the allowance; if the incumbent is not within it, it is
  /// better by these penalties.
  std::optional<std::vector<SearchRoute>> recombine(const SearchPlan& incumbent,
                                                    const Penalties& penalties, Hazard allowance,
                                                    double iterations);

 private:
  struct Entry {
    SearchRoute route;
    double value = 0;  // the penalised cost
    std::uint64_t last_seen = 0;
  };

  void forget_oldest(std::size_t most_visits);

  const Network& network_;
  const SearchEngine& engine_;
  std::map<std::uint64_t, Entry> entries_;
  std::uint64_t clock_ = 0;
  std::size_t visits_ = 0;
};

}  // namespace routesim::routing
