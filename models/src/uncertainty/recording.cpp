#include "models/uncertainty/recording.hpp"

#include <algorithm>
#include <cmath>

#include "models/uncertainty/fit_findings.hpp"

namespace routesim::models {
namespace {

sim::Distribution lognormal_with(double mean, double deviation) {
  if (mean == 0 || deviation < 1e-7 * mean) return sim::Distribution::fixed(mean);
  const double variance = std::min(std::log1p(std::pow(deviation / mean, 2)), 16.0);
  return sim::Distribution::lognormal(-variance / 2, std::sqrt(variance)).scaled(mean);
}

/// From the covariance of some stops with those a route's length away from them.
double shared_square_of(const routing::Problem& problem, const Recording& recording) {
  constexpr std::size_t kMostStops = 100;
  constexpr std::size_t kNeighbours = 8;
  constexpr std::size_t kMostDays = 2048;
  std::vector<std::pair<routing::StopIndex, std::size_t>> stops;
  for (const auto& [key, column] : recording.columns) {
    if (key.first == Quantity::kService) stops.emplace_back(key.second, column);
  }
  const DayTable& table = *recording.table;
  std::vector<float> own(std::min<std::uint64_t>(table.size(), kMostDays));
  std::vector<float> other(own.size());
  double products = 0;
  double independent = 0;
  std::vector near = stops;
  for (std::size_t i = 0; i < stops.size(); i += stops.size() / kMostStops + 1) {
    const std::size_t count = std::min(kNeighbours + 1, near.size());
    std::ranges::partial_sort(
        near, near.begin() + static_cast<std::ptrdiff_t>(count), {}, [&](const auto& stop) {
          return std::pair(
              problem.data().durations(problem.place(stops[i].first), problem.place(stop.first)),
              stop.first);
        });
    table.read(stops[i].second, 0, own);
    for (const auto& [stop, column] : std::span(near).first(count)) {
      if (stop == stops[i].first) continue;
      table.read(column, 0, other);
      double total = 0;
      double own_sum = 0;
      double other_sum = 0;
      for (std::size_t day = 0; day < own.size(); ++day) {
        const double weight = table.weight(day);
        total += weight;
        own_sum += weight * own[day];
        other_sum += weight * other[day];
        products += weight * own[day] * other[day];
      }
      independent += total > 0 ? own_sum * other_sum / total : 0;
    }
  }
  return independent > 0 ? std::clamp(products / independent, 1.0, 2.0) : 1;
}

}  // namespace

std::vector<routing::StopIndex> Recording::missing_from(const routing::Problem& problem) const {
  std::vector<routing::StopIndex> missing;
  std::ranges::copy_if(problem.customers(), std::back_inserter(missing),
                       [&](routing::StopIndex stop) { return !has_stop(stop); });
  return missing;
}

ServiceModel with_recorded_days(const routing::Problem& problem, const ServiceModel& model,
                                const RecordedDays& days, double mean_scale) {
  Recording recording{days.table()};
  std::vector<sim::Distribution> services = model.services();
  for (std::size_t i = 0; i < days.table()->columns().size(); ++i) {
    const auto& [quantity, id, mean, variance] = days.table()->columns()[i];
    const auto stop = quantity == Quantity::kTravelFactor ? std::optional<routing::StopIndex>(0)
                                                          : problem.find_stop(id);
    if (!stop) continue;
    recording.columns[{quantity, *stop}] = i;
    if (quantity == Quantity::kTravelFactor) recording.usual_travel = mean;
    if (quantity == Quantity::kService)
      services[*stop] = lognormal_with(mean_scale * mean, mean_scale * std::sqrt(variance));
  }
  recording.shared_square = shared_square_of(problem, recording);
  return detail::with_recording(model.with_services(std::move(services)), std::move(recording));
}

ServiceModel with_other_days(const routing::Problem& problem, const ServiceModel& model,
                             std::shared_ptr<const DayTable> table) {
  Recording recording = *recording_of(model);
  std::vector<sim::Distribution> services = model.services();
  for (const auto& [key, column] : recording.columns) {
    const DayColumn& old = recording.table->columns()[column];
    const DayColumn& fresh = table->columns()[column];
    if (key.first != Quantity::kService ||
        (old.mean == fresh.mean && old.variance == fresh.variance))
      continue;
    const RecordedValues change = values_for(*recording.table, column, services[key.second]);
    services[key.second] = lognormal_with(std::max(0.0, change.scale * fresh.mean + change.offset),
                                          change.scale * std::sqrt(fresh.variance));
  }
  recording.table = std::move(table);
  recording.shared_square = shared_square_of(problem, recording);
  return detail::with_recording(model.with_services(std::move(services)), std::move(recording));
}

RecordedValues values_for(const DayTable& table, std::size_t column,
                          const sim::Distribution& service) {
  constexpr double kRounding = 1e-7;
  constexpr double kMostStretch = 1e6;
  const DayColumn& recorded = table.columns()[column];
  double scale = recorded.variance > 0
                     ? std::min(std::sqrt(service.variance() / recorded.variance), kMostStretch)
                     : 0;
  if (std::abs(scale - 1) < kRounding) scale = 1;
  const double offset = service.mean() - scale * recorded.mean;
  return {&table, column, static_cast<float>(scale),
          std::abs(offset) < kRounding * service.mean() ? 0 : static_cast<float>(offset)};
}

}  // namespace routesim::models
