#include "revising/levelling.hpp"

#include <algorithm>

#include "revising/tuning.hpp"
#include "routing/search/edits/places.hpp"
#include "routing/search/edits/straighten.hpp"

namespace routesim::models {
namespace {

using routing::SearchRoute;

struct Handover {
  double price = 0;  // for each unit of imbalance that it saves
  SearchRoutes routes;
};

class Leveller {
 public:
  Leveller(Workshop& workshop, WishSearch& search, double limit)
      : workshop_(workshop),
        network_(search.network()),
        engine_(search.engines().with_risk()),
        limit_(limit),
        routes_(network_.routes_of(workshop.best().plan)) {
    for (const routing::Route& route : workshop.best().plan.routes) {
      works_.push_back(workshop.scales()[route.vehicle_type] * work_of(workshop.problem(), route));
      scores_.push_back(engine_.score(routes_[scores_.size()]));
      hazard_ += scores_.back().hazard;
    }
    spare_ = std::max(Hazard(), search.engines().allowance() - hazard_);
  }

  /// The cheapest first.
  std::vector<Handover> handovers() {
    const auto [least, most] = range_of(works_);
    for (std::size_t giver = 0; giver < works_.size(); ++giver) {
      for (std::size_t taker = 0; taker < works_.size(); ++taker) {
        if (works_[taker] > 0 && works_[giver] > works_[taker] &&
            (works_[giver] == most || works_[taker] == least))
          try_pair(giver, taker);
      }
    }
    return found_;
  }

 private:
  /// Without the locked routes, whose work counts as 0.
  static std::pair<double, double> range_of(const std::vector<double>& works) {
    std::pair<double, double> range(routing::kUnlimited, 0);
    for (const double work : works)
      range =
          work > 0 ? std::pair(std::min(range.first, work), std::max(range.second, work)) : range;
    return range;
  }
  [[nodiscard]] double imbalance_of(const std::vector<double>& works) const {
    const auto [least, most] = range_of(works);
    return std::max(0.0, most - least - limit_);
  }

  /// By the matrix, which under traffic is good enough for a difference.
  [[nodiscard]] double rough_work(const SearchRoute& route) const {
    const routing::Problem& problem = network_.problem();
    double work = network_.travel(route).time / problem.fleet()[route.type].speed_factor;
    for (const routing::Node node : route.nodes) {
      if (node != routing::kDepot)
        work += problem.stops()[network_.stop(node)].service *
                problem.fleet()[route.type].service_factor;
    }
    return workshop_.scales()[route.type] * work;
  }

  void try_pair(std::size_t giver, std::size_t taker) {
    const double imbalance = imbalance_of(works_);
    std::vector<double> works = works_;
    for (const routing::Node node : routes_[giver].nodes) {
      if (!leads(network_, node)) continue;
      const SearchRoute rest = without_customer(network_, routes_[giver], node);
      const routing::Score left =
          rest.nodes.empty() ? routing::Score{.overload = 1} : engine_.score(rest);
      if (!left.is_feasible()) continue;
      works[giver] = works_[giver] + rough_work(rest) - rough_work(routes_[giver]);
      const std::optional<std::pair<SearchRoute, routing::Score>> longer =
          cheapest_with(taker, node, spare_ + scores_[giver].hazard - left.hazard);
      if (!longer) continue;
      works[taker] = works_[taker] + rough_work(longer->first) - rough_work(routes_[taker]);
      const double saved = imbalance - imbalance_of(works);
      if (saved <= 0) continue;
      const double price =
          (left.cost + longer->second.cost - scores_[giver].cost - scores_[taker].cost) / saved;
      found_.insert(
          std::ranges::upper_bound(found_, price, {}, &Handover::price),
          {price, with_placing(with_placing(routes_, {giver, rest}), {taker, longer->first})});
      found_.resize(std::min(found_.size(), tuning::kHandoversTried));
    }
  }

  [[nodiscard]] std::optional<std::pair<SearchRoute, routing::Score>> cheapest_with(
      std::size_t taker, routing::Node node, Hazard spare) const {
    std::optional<std::pair<SearchRoute, routing::Score>> best;
    for (SearchRoute& route : with_customer(network_, routes_[taker], node)) {
      const routing::Score score = engine_.score(route);
      if (score.is_feasible() && score.hazard - scores_[taker].hazard <= spare &&
          (!best || score.cost < best->second.cost))
        best = {std::move(route), score};
    }
    return best;
  }

  const Workshop& workshop_;
  const routing::Network& network_;
  const routing::SearchEngine& engine_;
  double limit_;
  SearchRoutes routes_;  // those that are driven come first
  std::vector<double> works_;
  std::vector<routing::Score> scores_;
  Hazard hazard_;
  Hazard spare_;
  std::vector<Handover> found_;
};

}  // namespace

void level(Workshop& workshop, WishSearch& search, double limit) {
  for (int step = 0; step < tuning::kMostHandovers && workshop.best().rank.imbalance > 0; ++step) {
    const Rank before = workshop.best().rank;
    search.settle(workshop.best().plan);
    for (Handover& handover : Leveller(workshop, search, limit).handovers()) {
      straighten(search.network(), search.engines().with_risk(),
                 search.engines().allowance() * tuning::kHairOfRisk, handover.routes);
      if (search.judge(handover.routes) && workshop.best().rank < before) break;
    }
    if (workshop.best().rank >= before) return;
  }
}

}  // namespace routesim::models
