// Ways into and out of plans that break the rules.
#pragma once

#include <functional>
#include <vector>

#include "routing/search/core/network.hpp"

namespace routesim::routing {

using Scorer = std::function<Score(const SearchRoute&)>;

/// Gives routes on fictitious vehicles free ones, fitting or not, and when those run out puts their
/// customers beside their nearest neighbours. The search can start from the result.
std::vector<SearchRoute> on_real_vehicles(const Network& network, std::vector<SearchRoute> routes);

/// Drops customers until every route keeps the rules: the last resort when no plan was found.
std::vector<SearchRoute> without_what_does_not_fit(const Network& network,
                                                   std::vector<SearchRoute> routes,
                                                   const Scorer& score);

/// Leaves out the optional customers who have no vehicle, or who cost more than their prize.
std::vector<SearchRoute> without_what_does_not_pay(const Network& network,
                                                   std::vector<SearchRoute> routes,
                                                   const Scorer& score);

}  // namespace routesim::routing
