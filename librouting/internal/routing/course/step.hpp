// One thing that a driver does, with the leg that it belongs to.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "routing/course/roads.hpp"
#include "routing/problem/windows.hpp"

namespace routesim::routing {

/// The search makes millions of these, so it is small and owns no memory.
struct Step {
  enum class Kind : std::uint8_t {
    kCustomer,
    kBreak,  ///< taken somewhere on the leg to the next step that is no break
    kReload,
    kRelease,  ///< waiting for the first trip's goods; it has no leg
    kReturn,
  };
  static constexpr std::uint32_t kNoStop = std::numeric_limits<std::uint32_t>::max();

  Leg leg;
  double fixed = 0;           ///< a set-up, a reload or a break
  double service = 0;         ///< the mean, with the vehicle's factor
  double service_factor = 0;  ///< the vehicle's, at this stop
  /// Its window or, where it has `choices`, one that a search has picked. The return has the shift
  /// here, but is not timed: a route's limit covers that.
  Window window;
  const std::vector<Window>* choices = nullptr;
  std::uint32_t stop = kNoStop;  ///< a customer or a depot
  /// Numbers what can be late: the route's customers from 0, and after them its breaks.
  std::uint32_t slot = 0;
  std::uint32_t leg_number = 0;
  Kind kind = Kind::kCustomer;
  bool is_timed = false;  ///< it has a window
  bool sets_out = true;   ///< its leg begins here, and not at a break before it
  /// It shows the search's algebra about where a loose break falls. `OneDay` passes over it.
  bool is_stand_in = false;

  [[nodiscard]] bool is_customer() const { return kind == Kind::kCustomer; }
  [[nodiscard]] bool is_break() const { return kind == Kind::kBreak; }
  [[nodiscard]] bool has_slot() const { return is_customer() || is_break(); }
  [[nodiscard]] std::optional<StopIndex> where() const {
    return stop == kNoStop ? std::nullopt : std::optional<StopIndex>(stop);
  }

  [[nodiscard]] std::span<const Window> windows() const {
    if (choices != nullptr) return *choices;
    return {&window, is_timed ? 1U : 0U};
  }
  [[nodiscard]] double deadline() const { return last_close(windows()); }

  /// The step keeps a pointer to several windows, so they must outlive it.
  void set_windows(const std::vector<Window>& given) {
    is_timed = !given.empty();
    window = is_timed ? Window{given.front().open, given.back().close} : Window();
    choices = given.size() > 1 ? &given : nullptr;
  }

  /// Completes a `visit_to`: who comes, and from where. No set-up is spent within one place.
  void reach_by(Leg arriving, WorkTimes work) {
    leg = arriving;
    fixed = leg.from == leg.to ? 0 : work.setup;
    service *= work.service_factor;
    service_factor = work.service_factor;
  }

  static Step visit_to(const Problem& problem, StopIndex index) {
    Step step{.service = problem.stops()[index].service, .stop = static_cast<std::uint32_t>(index)};
    step.set_windows(problem.stops()[index].windows);
    return step;
  }

  /// The next trip's goods are ready at `release`.
  static Step reload_at(StopIndex depot, Leg leg, const VehicleType& type, double release) {
    return {.leg = leg,
            .fixed = type.reload_time,
            .window = {release},
            .stop = static_cast<std::uint32_t>(depot),
            .kind = Kind::kReload,
            .is_timed = release > 0};
  }

  static Step wait_for_goods(double release) {
    return {.window = {release}, .kind = Kind::kRelease, .is_timed = true, .sets_out = false};
  }

  static Step return_by(Leg leg, const VehicleType& type) {
    return {.leg = leg,
            .window = type.shift,
            .stop = static_cast<std::uint32_t>(type.end.value_or(kNoStop)),
            .kind = Kind::kReturn};
  }
};

}  // namespace routesim::routing
