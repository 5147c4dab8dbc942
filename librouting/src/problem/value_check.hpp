// Whether a number is one that a problem may hold.
#pragma once

#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "routesim/routing/problem.hpp"
#include "routing/problem/limits.hpp"
#include "support/faults.hpp"
#include "support/wording.hpp"

namespace routesim::routing {

/// Checks the values of one stop or vehicle type.
struct ValueCheck {
  Faults& faults;
  std::string_view origin;
  std::string_view owner;

  void fail(std::string_view name, double value, std::string_view rule) const {
    faults.add(origin,
               fmt::format("{} of {} is {:g}; it must be {}", name, quoted(owner), value, rule));
  }
  void amount(std::string_view name, double value) const {
    if (value > kMaxValue) {
      fail(name, value, fmt::format("at most {:g}", kMaxValue));
    } else if (!(value >= 0)) {
      fail(name, value, "0 or more");
    }
  }
  void limit(std::string_view name, double value) const {
    if (value != kUnlimited) amount(name, value);
  }
  void factor(std::string_view name, double value) const {
    if (std::isnan(value) || value < 1 / kMaxFactor || value > kMaxFactor)
      fail(name, value, fmt::format("from {:g} to {:g}", 1 / kMaxFactor, kMaxFactor));
  }
  void window(std::string_view name, Window window) const {
    amount(name, window.open);
    limit(name, window.close);
    if (window.close < window.open) {
      fail(fmt::format("the end of the {}", name), window.close,
           fmt::format("no earlier than its start, {:g}", window.open));
    }
  }
  void windows(std::string_view name, const std::vector<Window>& windows) const {
    double earliest = -1;
    for (const Window& each : windows) {
      window(name, each);
      if (each.open < earliest) fail("a window's start", each.open, "after the one before");
      earliest = each.close;
    }
  }
};

/// Checks loads, shipments, breaks and trips, and gives both ends of a shipment the same terms.
void settle_rules(ProblemData& data, std::size_t dimensions, Faults& faults);

/// The stops' places must have been found sound.
void check_traffic(const ProblemData& data, Faults& faults);

}  // namespace routesim::routing
