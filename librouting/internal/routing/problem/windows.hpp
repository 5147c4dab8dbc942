// Which window applies to an arrival, and when that arrival is late.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "routesim/routing/problem.hpp"
#include "routing/problem/limits.hpp"

namespace routesim::routing {

/// The first of the windows that has not closed by then or, if all have, the last. With no windows
/// it is one that is always open.
inline Window window_at(std::span<const Window> windows, double time) {
  if (windows.empty()) return {};
  return *std::find_if(windows.begin(), windows.end() - 1,
                       [&](const Window& window) { return !exceeds(time, window.close); });
}

/// When work may begin after an arrival at this time. A late arrival begins at once.
inline double start_after(std::span<const Window> windows, double time) {
  return std::max(time, window_at(windows, time).open);
}

/// An arrival that exceeds this is late.
inline double last_close(std::span<const Window> windows) {
  if (windows.empty()) return kUnlimited;
  return windows.back().close;
}

/// Its windows open so much earlier and close so much later, and it is due later too. Those that
/// come to overlap become one.
inline void widen(Stop& stop, double earlier, double later) {
  std::vector<Window> wider;
  for (const auto [open, close] : stop.windows) {
    if (wider.empty() || open - earlier > wider.back().close)
      wider.push_back({std::max(0.0, open - earlier)});
    wider.back().close = close + later;
  }
  stop.windows = std::move(wider);
  if (stop.due) *stop.due += later;
}

}  // namespace routesim::routing
