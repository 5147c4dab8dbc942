#include "fitting/travel_fit.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <unordered_map>

#include <fmt/format.h>

#include "models/uncertainty/model_file.hpp"
#include "sim/fitting/variance_components.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

struct Trip {
  double planned = 0;
  double driven = 0;
  std::uint32_t round = 0;
};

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

std::vector<Trip> trips_in(const StopLog& log, const routing::Problem& problem) {
  const std::vector<Observation>& rows = log.observations;
  const auto stops =
      positions_of(log[Label::kStop], problem.stops(), [&](const routing::Stop& stop) {
        return std::array{stop.id, name_under(log[Label::kStop].heading, stop)};
      });
  const auto types =
      positions_of(log[log.crew()], problem.fleet(), [](const routing::VehicleType& type) {
        return std::array{type.driver, type.name};
      });
  const auto [own_unit, unit] = std::pair(log.time_unit, problem.data().time_unit);
  const double scale = own_unit && unit ? seconds_in(*own_unit) / seconds_in(*unit) : 1;
  const std::vector<std::uint32_t> rounds = rounds_of(log, rows);
  std::vector<std::size_t> order(rows.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {},
                    [&](std::size_t i) { return std::tuple(rounds[i], rows[i].arrival, i); });

  std::vector<Trip> trips;
  for (std::size_t i = 1; i < order.size(); ++i) {
    const Observation& from = rows[order[i - 1]];
    const Observation& to = rows[order[i]];
    const auto [start, end] = std::pair(stops[from[Label::kStop]], stops[to[Label::kStop]]);
    if (rounds[order[i - 1]] != rounds[order[i]] || !from.arrival || !to.arrival || !start || !end)
      continue;
    const std::size_t type = types[to[log.crew()]].value_or(0);
    const Trip trip{problem.travel_time(*start, *end, type) / problem.fleet()[type].speed_factor,
                    scale * (*to.arrival - *from.arrival - from.time), rounds[order[i]]};
    if (trip.planned > 0 && std::isfinite(trip.planned) && trip.driven >= 0) trips.push_back(trip);
  }
  return trips;
}

/// A break or a wait for a window shows as a trip far longer than any other for its length.
std::size_t leave_out_pauses(std::vector<Trip>& trips) {
  const auto ratio = [](const Trip& trip) { return trip.driven / trip.planned; };
  std::ranges::sort(trips, {}, ratio);
  const double lower = ratio(trips[trips.size() / 4]);
  const double upper = ratio(trips[3 * trips.size() / 4]);
  const double fence = upper * std::max(2.0, lower > 0 ? std::pow(upper / lower, 3) : 10);
  return std::erase_if(trips, [&](const Trip& trip) { return ratio(trip) > fence; });
}

/// Σ top / Σ bottom, with the error that the differences among rounds show, or else among trips.
template <class Terms>
sim::Estimate ratio_over(const std::vector<Trip>& trips, Terms terms) {
  constexpr std::size_t kLeastRounds = 10;
  std::map<std::size_t, std::pair<double, double>> sums;
  for (const Trip& trip : trips) sums.try_emplace(trip.round);
  const bool by_round = sums.size() >= kLeastRounds;
  sums.clear();
  std::pair<double, double> total;
  for (std::size_t i = 0; i < trips.size(); ++i) {
    const auto [top, bottom] = terms(trips[i]);
    for (auto* sum : {&total, &sums[by_round ? trips[i].round : i]})
      *sum = {sum->first + top, sum->second + bottom};
  }
  const double ratio = total.first / total.second;
  double squares = 0;
  for (const auto& [key, sum] : sums) squares += std::pow(sum.first - ratio * sum.second, 2);
  const auto count = static_cast<double>(sums.size());
  const double error = std::sqrt(squares * count / (count - 1)) / total.second;
  const double reach =
      ratio > 0 ? std::exp(sim::student_quantile(count - 1, 0.975) * error / ratio) : 1;
  return {ratio, error, ratio / reach, ratio * reach};
}

}  // namespace

TravelFit fit_travel(const StopLog& log, const routing::Problem& problem) {
  constexpr std::size_t kLeastTrips = 10;
  if (log.time_unit.has_value() != problem.data().time_unit.has_value())
    throw routing::InputError(
        "of the log and the problem, only one names its unit of time; give `time_unit`");
  std::vector<Trip> trips = log.has_routes() ? trips_in(log, problem) : std::vector<Trip>();
  const std::size_t left_out = trips.empty() ? 0 : leave_out_pauses(trips);
  std::erase_if(trips, [](const Trip& trip) { return trip.driven == 0; });
  if (trips.size() < kLeastTrips) {
    Faults().stop(
        log.file,
        fmt::format(
            "it shows {} between stops of the `problem`, and {} are needed. That takes arrival "
            "times, the stops' ids, and a route, or a date with a driver or a vehicle",
            counted(trips.size(), "trip"), kLeastTrips));
  }
  const sim::Estimate speed =
      ratio_over(trips, [](const Trip& trip) { return std::pair(trip.planned, trip.driven); });
  // Long trips count for more, as they do in a route's variance.
  const sim::Estimate variance = ratio_over(trips, [&](const Trip& trip) {
    return std::pair(std::pow(speed.mean * trip.driven - trip.planned, 2),
                     trip.planned * trip.planned);
  });
  const auto cv = [](double square) { return std::min(std::sqrt(square), kMaxSharedCv); };
  return {trips.size(),
          left_out,
          speed,
          {cv(variance.mean), variance.mean > 0 ? variance.std_error / (2 * cv(variance.mean)) : 0,
           cv(variance.low), cv(variance.high)}};
}

}  // namespace routesim::models
