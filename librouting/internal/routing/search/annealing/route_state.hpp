// A route while a search is changing it.
#pragma once

#include <cstdint>
#include <vector>

#include "routing/search/core/network.hpp"

namespace routesim::routing {

/// A stop and the time it takes to get there. Keeping the time here means that trying a customer in
/// a route reads the route and the customer's own row and column, and no other part of the matrix.
struct Link {
  LocalNode node;
  double time;
};

/// It is unused while its only leg is the return to the depot. `Summary` is what lets a move be
/// priced without going through the route.
template <class Summary>
struct RouteState {
  std::vector<Link> legs = {{kLocalDepot, 0}};
  std::size_t type = kFictitious;
  Travel travel;
  Summary summary{};
  Load load{};
  Score score;

  [[nodiscard]] int customers() const { return static_cast<int>(legs.size()) - 1; }
  [[nodiscard]] bool is_used() const { return legs.size() > 1; }
  [[nodiscard]] LocalNode before(int position) const {
    return position == 0 ? kLocalDepot : legs[position - 1].node;
  }
};

inline constexpr int kNoRoute = -1;

/// A place for a customer, and what it comes to.
struct Insertion {
  double rise = kUnlimited;  ///< in the penalised cost
  int route = kNoRoute;      ///< for a new one
  int position = 0;
  std::size_t type = kFictitious;  ///< until a place is found
  Travel detour;
  Score score;

  // Only under rules.
  int delivery = 0;  ///< the position of a shipment's other end, counted before either is put in
  enum class Reload : std::uint8_t { kNone, kBefore, kAfter };
  Reload reload = Reload::kNone;  ///< for a trip of its own
  double departure = 0;           ///< under traffic, that of the route which it makes
};

}  // namespace routesim::routing
