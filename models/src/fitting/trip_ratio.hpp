// A ratio of sums over trips, with its interval.
#pragma once

#include <cmath>
#include <map>
#include <set>
#include <span>

#include "models/fitting/stop_log.hpp"
#include "sim/fitting/variance_components.hpp"

namespace routesim::models {

/// Σ top / Σ bottom, where `terms(trip)` gives the two. Its error is what the differences among
/// days show, or else those among routes or among trips.
template <class Terms>
sim::Estimate ratio_over(std::span<const LoggedTrip> trips, Terms terms) {
  constexpr std::size_t kLeastClusters = 8;
  const auto has_enough = [&](std::uint32_t LoggedTrip::*cluster) {
    std::set<std::uint32_t> seen;
    for (std::size_t i = 0; i < trips.size() && seen.size() < kLeastClusters; ++i)
      seen.insert(trips[i].*cluster);
    return seen.size() == kLeastClusters;
  };
  const bool by_day = has_enough(&LoggedTrip::day);
  const bool by_round = has_enough(&LoggedTrip::round);
  std::map<std::size_t, std::pair<double, double>> sums;
  std::pair<double, double> total;
  for (std::size_t i = 0; i < trips.size(); ++i) {
    const auto [top, bottom] = terms(trips[i]);
    for (auto* sum : {&total, &sums[by_day ? trips[i].day : by_round ? trips[i].round : i]})
      *sum = {sum->first + top, sum->second + bottom};
  }
  const double ratio = total.first / total.second;
  const auto count = static_cast<double>(sums.size());
  if (count < 2) return sim::Estimate::exactly(ratio);
  double squares = 0;
  for (const auto& [key, sum] : sums) squares += std::pow(sum.first - ratio * sum.second, 2);
  const double error = std::sqrt(squares * count / (count - 1)) / total.second;
  const double margin = sim::student_quantile(count - 1, 0.975) * error;
  if (ratio <= margin) return {ratio, error, ratio - margin, ratio + margin};
  return {ratio, error, ratio / std::exp(margin / ratio), ratio * std::exp(margin / ratio)};
}

}  // namespace routesim::models
