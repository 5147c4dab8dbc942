// Each route pays for work outside a band as wide as the balance. Between epochs the band follows
// the best plan, and its prices rise for as long as that plan is uneven.
#include "revising/evening.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "revising/levelling.hpp"
#include "revising/tuning.hpp"
#include "routing/course/tariff.hpp"
#include "routing/search/edits/places.hpp"
#include "routing/search/edits/straighten.hpp"

namespace routesim::models {
namespace {

/// Of a unit of time, on the plan's vehicle for which it is least.
double cost_of_driving(const routing::Problem& problem, const routing::Plan& plan) {
  double least = routing::kUnlimited;
  for (const routing::Route& route : plan.routes) {
    const routing::Schedule day = routing::schedule(problem, route);
    const routing::Tariff tariff(problem.fleet()[route.vehicle_type]);
    const double cost =
        tariff.of_route(day.distance, day.travel, day.travel) - tariff.of_route(0, 0, 0);
    if (cost > 0) least = std::min(least, cost / day.travel);
  }
  return least == routing::kUnlimited ? 1 : least;
}

routing::Wishes with_band(const Workshop& workshop) {
  routing::Wishes wishes = workshop.brief().wishes(workshop.move_cost());
  wishes.band = routing::Band{.high = routing::kUnlimited, .scales = workshop.scales()};
  return wishes;
}

class Evener {
 public:
  Evener(Workshop& workshop, const std::vector<routing::StopIndex>& customers,
         const Evenness& evenness)
      : workshop_(workshop),
        evenness_(evenness),
        search_(workshop, workshop.brief().stochastic, customers, with_band(workshop)),
        band_(search_.wishes().band.value()),
        rate_(cost_of_driving(workshop.problem(), workshop.best().plan)) {}

  void run(Budget& budget) {
    SearchRoutes routes = round(search_.network().routes_of(workshop_.best().plan),
                                evenness_.min_vehicles, budget.slice(tuning::kFirstRoundShare),
                                workshop_.is_thorough() ? 1 : tuning::kEveningHeat);
    if (!is_even(routes) && workshop_.best().rank.imbalance > 0) {
      const std::size_t more = search_.engines().plan_of(routes).routes.size() + 1;
      routes = round(std::move(routes), std::max(more, evenness_.min_vehicles), budget.slice(0.6),
                     tuning::kRevisingHeat);
    }
    if (!is_even(routes) || workshop_.best().rank.imbalance == 0)
      routes = search_.network().routes_of(workshop_.best().plan);
    round(std::move(routes), evenness_.min_vehicles, budget.slice(1), tuning::kPolishingHeat);
  }

 private:
  SearchRoutes round(SearchRoutes routes, std::size_t vehicles, Budget budget, double heat) {
    const routing::Band last = std::exchange(band_, unpriced());
    std::size_t working = search_.engines().plan_of(routes).routes.size();
    while (working < vehicles &&
           open_a_route(search_.network(), search_.engines().with_risk(), routes))
      ++working;
    search_.wishes().least_routes = static_cast<int>(std::min(working, vehicles));
    band_ = last;
    centre_on(works_in(routes), heat == tuning::kPolishingHeat);
    const SearchHooks hooks{[&](const SearchRoutes& best) { steer(best, budget.progress()); },
                            [&](SearchRoutes& verified) { straighten(verified); }};
    routes = search_.anneal(std::move(routes), budget.slice(1), heat, hooks);
    const routing::Band priced = std::exchange(band_, unpriced());
    level(workshop_, search_, evenness_.limit.value_or(routing::kUnlimited));
    band_ = priced;
    return routes;
  }

  [[nodiscard]] std::vector<double> works_in(const SearchRoutes& routes) const {
    return workshop_.works_in(search_.engines().plan_of(routes));
  }
  [[nodiscard]] bool is_even(const SearchRoutes& routes) const {
    const std::vector<double> works = works_in(routes);
    return works.empty() || std::ranges::max(works) - std::ranges::min(works) <=
                                evenness_.limit.value_or(routing::kUnlimited);
  }
  [[nodiscard]] static double mean_of(const std::vector<double>& works) {
    return std::accumulate(works.begin(), works.end(), 0.0) /
           std::max(1.0, static_cast<double>(works.size()));
  }

  [[nodiscard]] routing::Band unpriced() const {
    return {.scales = std::vector<double>(band_.scales.size())};
  }

  void put_band_at(double middle) {
    const double half = tuning::kBandShare * evenness_.limit.value_or(0) / 2;
    band_.low = middle - half;
    band_.high = std::max(middle + half, 1e-9);
  }

  /// Without a limit the band only breaks ties. With a price on moves, it has to outweigh those.
  void centre_on(const std::vector<double>& works, bool keeps_prices) {
    constexpr double kTieBreak = 1e-3;
    put_band_at(keeps_prices && !works.empty()
                    ? (std::ranges::min(works) + std::ranges::max(works)) / 2
                    : mean_of(works));
    if (keeps_prices) return;
    band_.price_below = rate_ * (evenness_.limit ? tuning::kPriceBelow : kTieBreak);
    band_.price_above = rate_ * (evenness_.limit ? tuning::kFirstPriceAbove : kTieBreak);
  }

  /// It goes by the work that is left once detours are taken out. A best plan that stays the same
  /// may only mean that the search is busy mending other rules, so prices then rise slowly.
  void steer(SearchRoutes best, double progress) {
    const bool is_stale = best == std::exchange(last_best_, best);
    const bool may_be_padded = band_.price_below > rate_;
    const bool looks_even = is_even(best);
    if (may_be_padded && search_.engines().keeps_hard_rules(best)) straighten(best);
    const std::vector<double> works = works_in(best);
    if (!evenness_.limit || works.empty()) return;
    double pull = 0;
    for (const double work : works)
      pull += std::max(0.0, work - band_.high) - std::max(0.0, band_.low - work);
    const double reach = 0.4 * (band_.high - band_.low);
    put_band_at(std::clamp(
        (band_.low + band_.high) / 2 + tuning::kBandPace * pull / static_cast<double>(works.size()),
        mean_of(works) - reach, mean_of(works) + reach));
    const auto [least, most] = std::ranges::minmax(works);
    if (most - least <= *evenness_.limit) return;
    // A move has to pay for itself within a tenth of the band.
    const double for_moves =
        search_.wishes().homes.empty()
            ? 0
            : workshop_.move_cost() / (0.1 * std::max(*evenness_.limit, 0.1 * most));
    const double growth =
        std::pow(tuning::kPriceGrowth,
                 (for_moves > rate_ ? 2 : 1) * (is_stale && !workshop_.is_thorough() ? 0.3 : 1));
    if (most > band_.high)
      band_.price_above =
          std::min(band_.price_above * growth, rate_ * tuning::kMostPriceAbove + for_moves);
    if (looks_even) {
      band_.price_below =
          std::max(band_.price_below / growth / growth, rate_ * tuning::kPriceBelow);
    } else if (least < band_.low && (progress > tuning::kPatienceWithIdling || for_moves > rate_)) {
      band_.price_below =
          std::min(band_.price_below * growth, rate_ * tuning::kMostPriceBelow + for_moves);
    }
  }

  void straighten(SearchRoutes& routes) {
    const routing::Band priced = std::exchange(band_, unpriced());
    routing::straighten(search_.network(), search_.engines().with_risk(),
                        search_.engines().allowance() * tuning::kHairOfRisk, routes);
    band_ = priced;
  }

  Workshop& workshop_;
  Evenness evenness_;
  WishSearch search_;
  routing::Band& band_;
  double rate_;
  SearchRoutes last_best_;
};

}  // namespace

void even_out(Workshop& workshop, const std::vector<routing::StopIndex>& customers,
              const Evenness& evenness, Budget budget) {
  workshop.ask_for(evenness);
  if (!workshop.best().plan.routes.empty()) Evener(workshop, customers, evenness).run(budget);
}

}  // namespace routesim::models
