// Ways into and out of plans that break the rules.
#pragma once

#include <functional>
#include <vector>

#include "routing/search/core/network.hpp"

namespace routesim::routing {

/// Gives tours on fictitious vehicles free ones, fitting or not, and when those run out puts their
/// customers beside their nearest neighbours. The search can start from the result.
std::vector<Tour> on_real_vehicles(const Network& network, std::vector<Tour> tours);

/// Drops customers until every tour keeps the rules: the last resort when no plan was found.
std::vector<Tour> without_what_does_not_fit(std::vector<Tour> tours,
                                            const std::function<Score(const Tour&)>& score);

}  // namespace routesim::routing
