// Ways into and out of plans that break the rules.
#pragma once

#include <functional>
#include <vector>

#include "routing/search/core/network.hpp"

namespace routesim::routing {

/// Gives routes on fictitious vehicles free ones, fitting or not, and when those run out puts their
/// customers beside their nearest neighbours. The search can start from the result.
std::vector<SearchRoute> on_real_vehicles(const Network& network, std::vector<SearchRoute> routes);

/// Drops customers until every route keeps the rules: the last resort when no plan was found.
std::vector<SearchRoute> without_what_does_not_fit(
    std::vector<SearchRoute> routes, const std::function<Score(const SearchRoute&)>& score);

}  // namespace routesim::routing
