// About what soft deadlines add to the cost of a new visit, read off a route in constant time.
#pragma once

#include <algorithm>

#include "routing/problem/lateness.hpp"

namespace routesim::routing {

/// The priced deadline, from the end of one leg on, that a delay would meet first.
struct NextDue {
  double latest = kUnlimited;  ///< the arrival at the end of the leg past which it costs more
  double rate = 0;
  double fee = 0;

  /// For one leg earlier, where the leg and the stay before it take `time`.
  [[nodiscard]] NextDue before(double time) const { return {latest - time, rate, fee}; }

  /// With a customer at the end of the leg, who is reached at `arrival` at best.
  [[nodiscard]] NextDue or_that_of(const LateTerms& terms, double arrival) const {
    const double own = std::max(terms.due(), arrival);
    if (!terms.is_priced() || own > latest) return *this;
    return {own, terms.rate(), arrival > terms.due() ? 0 : terms.fee()};
  }

  [[nodiscard]] double cost_of(double arrival) const {
    return exceeds(arrival, latest) ? fee + rate * (arrival - latest) : 0;
  }
};

}  // namespace routesim::routing
