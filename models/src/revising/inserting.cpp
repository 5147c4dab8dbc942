#include "revising/inserting.hpp"

#include <algorithm>
#include <cmath>

#include "revising/tuning.hpp"
#include "routing/course/course.hpp"
#include "routing/search/edits/places.hpp"

namespace routesim::models {
namespace {

using routing::Node;
using routing::Placing;

routing::Wishes with_all_pinned(const Brief& brief) {
  routing::Wishes wishes = brief.wishes(0);
  for (std::optional<routing::Home>& home : wishes.homes) {
    const KeptRoute* kept = home ? brief.kept_as(home->type) : nullptr;
    if (kept == nullptr || !kept->has_vehicle || kept->is_held) {
      home.reset();
    } else if (home->pin != routing::Pin::kNext) {
      home->pin = routing::Pin::kOrder;
    }
  }
  return wishes;
}

class Inserter {
 public:
  Inserter(Workshop& workshop, const std::vector<routing::StopIndex>& customers)
      : workshop_(workshop),
        search_(workshop, workshop.brief().stochastic, customers,
                with_all_pinned(workshop.brief())),
        network_(search_.network()) {
    for (routing::SearchRoute& route : network_.routes_of(workshop.brief().start())) {
      if (route.type == routing::kFictitious || route.type == network_.left_out()) {
        orders_.push_back(route.nodes.front());
      } else {
        routes_.push_back(std::move(route));
      }
    }
  }

  Inserted run(Budget& budget) {
    const std::optional<Draft> before = search_.judge(routes_);
    if (!before) return {};
    if (const Hazard allowance = search_.engines().allowance(); allowance != routing::kAnyHazard)
      price_of_risk_ = tuning::kPriceOfTheAllowance * before->score.cost / allowance.value;
    if (workshop_.options().target.is_set()) workshop_.evaluator().sharpen(before->plan);
    if (orders_.size() != 1 || is_optional(orders_.front()))
      workshop_.retime(workshop_.judge(before->plan));
    if (orders_.size() == 1) return {best_places(orders_.front()), network_.stop(orders_.front())};
    if (!orders_.empty()) insert_all(budget);
    return {};
  }

 private:
  [[nodiscard]] bool is_optional(Node node) const {
    return network_.rules().of(node).is_optional();
  }
  [[nodiscard]] double value_of(const Placing& place) const {
    return place.cost + price_of_risk_ * place.hazard.value;
  }

  [[nodiscard]] std::vector<Placing> places_for(const SearchRoutes& routes, Node node) const {
    std::vector<Placing> places =
        routing::places_for(network_, search_.engines().with_risk(), routes, node);
    std::ranges::stable_sort(places, {}, [&](const Placing& place) { return value_of(place); });
    return places;
  }

  /// With the departure that the search guesses, with the kept one, and leaving earlier by the time
  /// that the order takes, which keeps the promises after it.
  [[nodiscard]] std::vector<routing::Plan> plans_for(const Placing& place) const {
    routing::Plan plan = search_.engines().plan_of(with_placing(routes_, place));
    std::vector plans = {plan};
    const KeptRoute* kept = workshop_.brief().kept_as(place.route.type);
    if (kept == nullptr || !kept->route.departure || kept->route.stops.empty() ||
        workshop_.options().departure == Departure::kEarliest)
      return plans;
    routing::Route& route =
        *std::ranges::find(plan.routes, place.route.type, &routing::Route::vehicle_type);
    const routing::Problem& problem = workshop_.problem();
    const double minute = problem.data().time_unit ? 60 / seconds_in(*problem.data().time_unit) : 1;
    const double added =
        minute * std::round((work_of(problem, route) - work_of(problem, kept->route)) / minute);
    for (const double earlier : {0.0, workshop_.brief().promises.empty() ? 0 : added}) {
      route.departure =
          std::max(*kept->route.departure - earlier, routing::earliest_departure(problem, route));
      if (routing::schedule(problem, route).on_time && plan.routes != plans.back().routes)
        plans.push_back(plan);
    }
    return plans;
  }

  /// All the routes are scored at once, which keeps every thread busy.
  std::vector<Draft> first_look(const std::vector<Placing>& places) {
    std::vector<std::vector<routing::Plan>> choices;
    std::vector<routing::Route> routes;
    for (const Placing& place : places) {
      for (const routing::Plan& plan : choices.emplace_back(plans_for(place)))
        routes.insert(routes.end(), plan.routes.begin(), plan.routes.end());
    }
    workshop_.evaluator().each_of(routes);
    std::vector<Draft> drafts;
    for (const std::vector<routing::Plan>& plans : choices) {
      std::vector<Draft> own(plans.size());
      std::ranges::transform(plans, own.begin(),
                             [&](const routing::Plan& plan) { return workshop_.judge(plan); });
      drafts.push_back(std::ranges::min(own, std::less(), &Draft::rank));
    }
    return drafts;
  }

  std::vector<Draft> best_places(Node order) {
    std::vector<Placing> places = places_for(routes_, order);
    const std::size_t scored =
        workshop_.is_thorough() ? tuning::kPlacesScoredIfThorough : tuning::kPlacesScored;
    const auto alone = std::ranges::find(places, routes_.size(), &Placing::index);
    if (alone != places.end() && alone - places.begin() >= static_cast<std::ptrdiff_t>(scored))
      std::iter_swap(alone, places.begin() + static_cast<std::ptrdiff_t>(scored) - 1);
    places.resize(std::min(places.size(), scored));

    std::vector<Draft> drafts = first_look(places);
    // Another departure seldom saves much, so only a place that is near the best gets one.
    for (std::size_t i = 0; i < drafts.size(); ++i) {
      const Draft& leader = *std::ranges::min_element(drafts, std::less(), &Draft::rank);
      const bool may_win = leader.rank.misses_target || drafts[i].score.cost < leader.score.cost;
      if (workshop_.is_thorough() || i == 0 || (may_win && i < tuning::kPlacesShown))
        drafts[i] = workshop_.retime(drafts[i]);
    }
    std::ranges::stable_sort(drafts, std::less(), &Draft::rank);
    drafts.resize(std::min(drafts.size(), tuning::kPlacesShown));
    return drafts;
  }

  /// The most important first, and of those the ones with the fewest places.
  void insert_all(Budget& budget) {
    std::map<Node, std::size_t> choices;
    for (const Node order : orders_) choices[order] = places_for(routes_, order).size();
    std::ranges::stable_sort(orders_, {}, [&](Node order) {
      return std::tuple(is_optional(order),
                        -workshop_.problem().stops()[network_.stop(order)].priority,
                        choices[order]);
    });
    SearchRoutes routes = routes_;
    for (const Node order : orders_) {
      const std::vector<Placing> places = places_for(routes, order);
      if (!places.empty() && value_of(places.front()) < network_.rules().of(order).prize)
        routes = with_placing(std::move(routes), places.front());
    }
    const std::optional<Draft> greedy = search_.judge(routes);
    if (!greedy) return;
    const double steps = tuning::kStepsPerNewOrder * static_cast<double>(orders_.size());
    search_.anneal(
        network_.routes_of(workshop_.retime(*greedy).plan),
        budget.slice(budget.is_timed() ? 1 : std::min(1.0, steps / budget.iterations_left())),
        tuning::kRevisingHeat);
  }

  Workshop& workshop_;
  WishSearch search_;
  const routing::Network& network_;
  SearchRoutes routes_;
  std::vector<Node> orders_;
  double price_of_risk_ = 0;
};

}  // namespace

Inserted insert_new_orders(Workshop& workshop, const std::vector<routing::StopIndex>& customers,
                           Budget budget) {
  return Inserter(workshop, customers).run(budget);
}

}  // namespace routesim::models
