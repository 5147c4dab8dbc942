// Takes out the detours that serve no purpose but to make a driver look busy.
#pragma once

#include <vector>

#include "routing/search/core/engine.hpp"

namespace routesim::routing {

/// Moves a run of stops within its route, turns one round, or swaps two routes' customers, for as
/// long as that shortens some driving, lengthens none, costs no more and adds at most `hair` of
/// hazard. The engine must put no price on idling. False if nothing changed.
bool straighten(const Network& network, const SearchEngine& engine, Hazard hair,
                std::vector<SearchRoute>& routes);

}  // namespace routesim::routing
