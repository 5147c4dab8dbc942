#include "routing/search/recombination/route_pool.hpp"

#include <algorithm>

#include "routing/search/recombination/set_partition.hpp"
#include "routing/search/savings/route_cache.hpp"

namespace routesim::routing {
namespace {

constexpr std::size_t kMostVisits = 400'000;

/// Looks at a tour that take as long as a step of the search.
constexpr double kLooksPerStep = 300;

}  // namespace

void TourPool::add(const std::vector<Tour>& tours) {
  for (const Tour& tour : tours) {
    const std::uint64_t key = set_key(tour.nodes) + tour.type;
    const auto known = entries_.find(key);
    if (known != entries_.end()) known->second.last_seen = ++clock_;
    if (known != entries_.end() && known->second.tour == tour) continue;
    const Score score = pricing_.score(tour);
    if (!score.is_feasible() || (known != entries_.end() && known->second.cost <= score.cost))
      continue;
    if (known == entries_.end()) visits_ += tour.nodes.size();
    entries_[key] = {tour, score.cost, ++clock_};
  }
  if (visits_ > 2 * kMostVisits) forget_oldest(kMostVisits);
}

void TourPool::forget_oldest(std::size_t most_visits) {
  std::vector<std::pair<std::uint64_t, std::uint64_t>> by_age;
  by_age.reserve(entries_.size());
  for (const auto& [key, entry] : entries_) by_age.emplace_back(entry.last_seen, key);
  std::ranges::sort(by_age);
  for (const auto& [last_seen, key] : by_age) {
    if (visits_ <= most_visits) break;
    visits_ -= entries_.extract(key).mapped().tour.nodes.size();
  }
}

std::optional<std::vector<Tour>> TourPool::recombine(const Draft& incumbent, const Weights& weights,
                                                     double iterations) {
  // Finding the prices takes a step of the search for every dozen visits in the pool.
  const auto affordable = static_cast<std::size_t>(6 * iterations);
  if (!incumbent.score.is_feasible() || affordable < 10 * static_cast<std::size_t>(network_.size()))
    return std::nullopt;
  add(incumbent.tours);
  forget_oldest(affordable);
  std::vector<PricedTour> tours;
  for (const auto& [key, entry] : entries_) {
    const Score score = pricing_.score(entry.tour);
    if (score.is_feasible()) tours.push_back({&entry.tour, weights.value(score)});
  }
  return cheapest_partition(tours, network_.size(), network_.vehicles(),
                            weights.value(incumbent.score), kLooksPerStep * iterations / 2);
}

}  // namespace routesim::routing
