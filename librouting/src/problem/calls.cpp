#include "routing/problem/calls.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "routing/problem/breaks.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

/// When everything is ready for the trip that follows that many reloads.
double release_of_trip(const Problem& problem, const Route& route, std::size_t trip) {
  const std::size_t end =
      trip < route.reloads.size() ? route.reloads[trip].before : route.stops.size();
  double release = 0;
  for (std::size_t i = trip == 0 ? 0 : route.reloads[trip - 1].before; i < end; ++i)
    release = std::max(release, problem.stops()[route.stops[i]].release);
  return release;
}

Call break_before(const Call& next, const Break& rest, std::size_t slot) {
  Call call{.kind = Call::Kind::kBreak,
            .slot = slot,
            .leg = next.leg,
            .windows = rest.windows,
            .fixed = rest.duration};
  for (Window& window : call.windows) window.open -= next.travel;
  return call;
}

}  // namespace

std::vector<Call> path_of(const Problem& problem, const Route& route) {
  const VehicleType& type = problem.fleet()[route.vehicle_type];
  std::vector<Call> calls;
  calls.reserve(leg_count(route) + 1);
  std::optional<StopIndex> previous = type.start;
  std::size_t leg = 0;
  const auto drive = [&](Call::Kind kind, std::optional<StopIndex> to) -> Call& {
    Call& call = calls.emplace_back(Call{.kind = kind, .stop = to, .leg = leg++});
    if (previous && to) {
      const double time = problem.travel_time(*previous, *to, route.vehicle_type);
      const double distance = problem.distance(*previous, *to, route.vehicle_type);
      call.has_road = time != kNoRoad && distance != kNoRoad;
      call.travel = call.has_road ? time / type.speed_factor : 0;
      call.distance = call.has_road ? distance : 0;
    }
    previous = to;
    return call;
  };

  if (const double release = release_of_trip(problem, route, 0); release > type.shift.open)
    calls.push_back({.kind = Call::Kind::kLoading, .stop = type.start, .windows = {{release}}});
  for (std::size_t slot = 0, trip = 0; slot < route.stops.size(); ++slot) {
    if (trip < route.reloads.size() && route.reloads[trip].before == slot) {
      Call& loading = drive(Call::Kind::kLoading, route.reloads[trip].depot);
      loading.fixed = type.reload_time;
      if (const double release = release_of_trip(problem, route, ++trip); release > 0)
        loading.windows = {{release}};
    }
    const StopIndex stop = route.stops[slot];
    const bool stays = previous && problem.place(*previous) == problem.place(stop);
    const WorkTimes work = problem.work_times(stop, route.vehicle_type);
    Call& call = drive(Call::Kind::kCustomer, stop);
    call.slot = slot;
    call.windows = problem.stops()[stop].windows;
    call.fixed = stays ? 0 : work.setup;
    call.service_factor = work.service_factor;
  }
  drive(Call::Kind::kReturn, route.stops.empty() ? std::nullopt : type.end);
  return calls;
}

std::vector<Call> calls_of(const Problem& problem, const Route& route) {
  std::vector<Call> path = path_of(problem, route);
  const std::vector<Break>& breaks = problem.fleet()[route.vehicle_type].breaks;
  if (breaks.empty() || route.stops.empty()) return path;
  const std::vector<std::size_t> legs =
      route.breaks.empty() ? place_breaks(problem, route) : route.breaks;
  std::vector<Call> calls;
  const std::size_t first = path.size() - leg_count(route);
  for (std::size_t i = 0, taken = 0; i < path.size(); ++i) {
    for (; i >= first && taken < breaks.size() && legs[taken] == path[i].leg; ++taken)
      calls.push_back(break_before(path[i], breaks[taken], route.stops.size() + taken));
    calls.push_back(std::move(path[i]));
  }
  return calls;
}

void require_of_problem(const Problem& problem, const Route& route) {
  if (route.vehicle_type >= problem.fleet().size()) {
    throw InputError(fmt::format("a route has vehicle type {}, but the fleet has only {}",
                                 route.vehicle_type, problem.fleet().size()));
  }
  for (const StopIndex stop : route.stops) {
    if (stop >= problem.stops().size() || problem.stops()[stop].is_depot)
      throw InputError(fmt::format("a route visits stop {}, which is not a customer", stop));
  }
  std::size_t last = 0;
  for (const auto& [before, depot] : route.reloads) {
    if (depot >= problem.stops().size() || !problem.stops()[depot].is_depot)
      throw InputError(fmt::format("a route reloads at stop {}, which is not a depot", depot));
    if (before <= last || before >= route.stops.size())
      throw InputError(fmt::format(
          "a route reloads before position {}, which leaves a trip without stops", before));
    last = before;
  }
  if (route.breaks.empty()) return;
  const VehicleType& type = problem.fleet()[route.vehicle_type];
  if (route.breaks.size() != type.breaks.size()) {
    throw InputError(fmt::format("a route has {}, but {} has {}",
                                 counted(route.breaks.size(), "break"), quoted(type.name),
                                 type.breaks.size()));
  }
  if (!std::ranges::is_sorted(route.breaks) || route.breaks.back() >= leg_count(route))
    throw InputError("a route's breaks are out of order, or come after its end");
}

double earliest_departure(const Problem& problem, const Route& route) {
  return std::max(problem.fleet()[route.vehicle_type].shift.open,
                  release_of_trip(problem, route, 0));
}

}  // namespace routesim::routing
