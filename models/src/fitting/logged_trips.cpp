#include "fitting/logged_trips.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <unordered_map>

#include "fitting/log_order.hpp"
#include "models/uncertainty/model_file.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

/// For each of the column's names, the position of the item that goes by it.
template <class Item, class Names>
std::vector<std::optional<std::size_t>> positions_of(const LabelColumn& column,
                                                     const std::vector<Item>& items,
                                                     Names names_of) {
  std::unordered_map<std::string, std::size_t> by_name;
  for (std::size_t i = 0; i < items.size(); ++i) {
    for (const std::string& name : names_of(items[i])) by_name.try_emplace(caseless(name), i);
  }
  std::vector<std::optional<std::size_t>> positions(column.names.size());
  for (std::size_t label = 1; label < positions.size(); ++label) {
    if (const auto found = by_name.find(caseless(column.names[label])); found != by_name.end())
      positions[label] = found->second;
  }
  return positions;
}

}  // namespace

std::vector<LoggedTrip> trips_between_stops(const StopLog& log, const routing::Problem& problem) {
  const auto [own_unit, unit] = std::pair(log.time_unit, problem.data().time_unit);
  if (own_unit.has_value() != unit.has_value())
    throw routing::InputError(
        "of the log and the problem, only one names its unit of time; give `time_unit`");
  const double scale = own_unit && unit ? seconds_in(*unit) / seconds_in(*own_unit) : 1;
  const auto stops =
      positions_of(log[Label::kStop], problem.stops(), [&](const routing::Stop& stop) {
        return std::array{stop.id, name_under(log[Label::kStop].heading, stop)};
      });
  const auto types =
      positions_of(log[log.crew()], problem.fleet(), [](const routing::VehicleType& type) {
        return std::array{type.driver, type.name};
      });

  const VisitOrder order(log);
  std::vector<LoggedTrip> trips;
  for (std::size_t i = 0; log.has_routes() && i < order.visits.size(); ++i) {
    if (!order.leads_on(i) || order.visits[i].is_blank) continue;
    const Observation& from = order.visits[i].row;
    const Observation& to = order.visits[i + 1].row;
    const auto [start, end] = std::pair(stops[from[Label::kStop]], stops[to[Label::kStop]]);
    const std::size_t type = types[to[log.crew()]].value_or(0);
    const double left = from.arrival.value_or(0) + from.time;
    const double planned = start && end ? scale * problem.travel_time(*start, *end, type) /
                                              problem.fleet()[type].speed_factor
                                        : 0;
    LoggedTrip trip{std::isfinite(planned) ? planned : 0,
                    to.arrival.value_or(0) - left,
                    {},
                    from[Label::kDay],
                    order.visits[i].round};
    if (own_unit) trip.clock = std::fmod(left * seconds_in(*own_unit), 86400);
    if (trip.driven > 0) trips.push_back(trip);
  }
  return trips;
}

// A line by weighted least squares, where a trip's variance grows with its time.
void plan_by_distance(std::vector<LoggedTrip>& trips) {
  constexpr int kRounds = 3;
  for (int round = 0; round < kRounds; ++round) {
    std::array<double, 5> sums{};  // of 1, x, y, x² and xy
    for (const LoggedTrip& trip : trips) {
      const double weight = trip.distance == 0 ? 0 : round == 0 ? 1 : 1 / trip.planned;
      sums = {sums[0] + weight, sums[1] + weight * trip.distance, sums[2] + weight * trip.driven,
              sums[3] + weight * trip.distance * trip.distance,
              sums[4] + weight * trip.distance * trip.driven};
    }
    const auto [count, x, y, xx, xy] = sums;
    if (count == 0) return;
    const double spread = xx - x * x / count;
    const double rate = spread > 0 ? std::clamp((xy - x * y / count) / spread, 0.0, y / x) : 0;
    for (LoggedTrip& trip : trips)
      trip.planned = trip.distance == 0 ? 0 : (y - rate * x) / count + rate * trip.distance;
  }
}

std::size_t take_out_lunches(std::vector<LoggedTrip>& trips, std::optional<double> lunch,
                             std::optional<routing::TimeUnit> unit) {
  constexpr double kShareOfABreak = 0.6;
  constexpr double kShortestUndeclared = 15 * 60;  // seconds
  constexpr double kLeastRoutes = 0.4;
  std::vector<double> ratios;
  for (const LoggedTrip& trip : trips) {
    if (trip.planned > 0) ratios.push_back(trip.driven / trip.planned);
  }
  if (ratios.empty() || (!lunch && !unit)) return 0;
  std::ranges::sort(ratios);
  const double usual = ratios[ratios.size() / 2];
  const double least =
      lunch ? kShareOfABreak * *lunch
            : kShortestUndeclared / seconds_in(unit.value_or(routing::TimeUnit::kSeconds));
  const auto excess = [&](const LoggedTrip& trip) { return trip.driven - usual * trip.planned; };

  std::set<std::uint32_t> rounds;
  std::map<std::uint32_t, LoggedTrip*> longest;
  double long_trips = 0;
  for (LoggedTrip& trip : trips) {
    if (trip.planned == 0 || trip.round == 0) continue;
    rounds.insert(trip.round);
    if (excess(trip) < least) continue;
    ++long_trips;
    if (LoggedTrip*& own = longest[trip.round]; own == nullptr || excess(*own) < excess(trip))
      own = &trip;
  }
  // Incidents would come now twice on a route and now not at all.
  const auto found = static_cast<double>(longest.size());
  if (!lunch &&
      (found < kLeastRoutes * static_cast<double>(rounds.size()) || found < 0.8 * long_trips))
    return 0;
  for (const auto& [round, trip] : longest) trip->planned = 0;
  return longest.size();
}

}  // namespace routesim::models
