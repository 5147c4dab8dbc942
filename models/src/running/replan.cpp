#include "running/replan.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "models/advice/figures.hpp"
#include "models/exact/plan_evaluator.hpp"
#include "models/timetable/breaks.hpp"
#include "revising/locks.hpp"
#include "revising/revise.hpp"
#include "routing/problem/break_terms.hpp"
#include "routing/problem/calendar.hpp"
#include "routing/problem/drivers.hpp"
#include "routing/search/core/wishes.hpp"
#include "running/dispatch_board.hpp"
#include "running/situation.hpp"
#include "running/takeover.hpp"
#include "running/trifles.hpp"
#include "running/tuning.hpp"
#include "running/whole_day.hpp"
#include "support/quantities.hpp"

namespace routesim::models {
namespace {

using routing::StopIndex;

void refuse_what_cannot_work(const SolveOptions& options) {
  for (const auto& [name, is_given] :
       {std::pair("balance", options.balance.has_value()),
        std::pair("min_vehicles", options.min_vehicles > 0),
        std::pair("initial", options.initial.has_value()), std::pair("frontier", options.frontier),
        std::pair("algorithm", options.algorithm != Algorithm::kAuto)}) {
    if (is_given)
      throw routing::InputError(fmt::format("`{}` cannot work with `progress` or `now`", name));
  }
}

std::vector<StopIndex> drops_ahead(const Day& day, std::size_t van) {
  std::vector<StopIndex> drops;
  if (van >= day.vans.size()) return drops;
  for (const Errand& errand : day.vans[van].ahead) {
    if (errand.is_stop() && !day.is_collection(errand.what)) drops.push_back(errand.what);
  }
  return drops;
}

/// The search does not weigh the chance that a break begins too late, so that is mended after it.
void move_breaks_at_risk(const StochasticProblem& rest, double most_cost, routing::Plan& plan) {
  PlanEvaluator evaluator(rest, Wanted::kAll, Effort::kRough);
  for (routing::Route& route : plan.routes) {
    const routing::VehicleType& type = rest.problem.fleet()[route.vehicle_type];
    if (type.breaks.size() != 1 || routing::breaks_move(type)) continue;
    const RouteScore now = evaluator.each_of({&route, 1}).front();
    if (now.late_breaks.empty() || now.late_breaks.front() < tuning::kRiskToMoveABreakFor) continue;
    const std::vector<routing::Route> placings = every_placing_of_breaks(rest.problem, route);
    const std::vector<RouteScore> scores = evaluator.each_of(placings);
    double least = now.late.value - tuning::kRiskToMoveABreakFor;
    for (std::size_t i = placings.size(); i-- > 0;) {
      if (scores[i].late.value >= least || scores[i].cost > now.cost + most_cost) continue;
      least = scores[i].late.value - tuning::kRiskToMoveABreakFor / 10;
      route = placings[i];
    }
  }
}

class Comparison {
 public:
  Comparison(const Day& before, const Day& after)
      : before_(before), after_(after), routed_(vans_with_routes(after)) {
    for (std::size_t van = 0; van < before.vans.size(); ++van) {
      for (const StopIndex stop : drops_ahead(before, van))
        homes_.try_emplace(stop, van, homes_.size());
    }
  }

  void list(Changes& changes) {
    for (std::size_t van = 0; van < after_.vans.size(); ++van) {
      list_stops(van, changes);
      list_route(van, changes);
    }
    for (const auto& [stop, home] : homes_) changes.stops.push_back({stop, home.first});
  }

  [[nodiscard]] std::optional<std::size_t> route_of(std::size_t van) const {
    const auto found = std::ranges::find(routed_, van);
    return found == routed_.end() ? std::nullopt
                                  : std::optional<std::size_t>(found - routed_.begin());
  }

 private:
  void list_stops(std::size_t van, Changes& changes) {
    std::vector<int> ranks;
    std::vector<StopIndex> at_home;
    for (const StopIndex stop : drops_ahead(after_, van)) {
      const auto home = homes_.extract(stop);
      if (home && home.mapped().first == van) {
        ranks.push_back(static_cast<int>(home.mapped().second));
        at_home.push_back(stop);
      } else {
        changes.stops.push_back(
            {stop, home ? std::optional(home.mapped().first) : std::nullopt, route_of(van)});
      }
    }
    for (const std::size_t stray : routing::out_of_order(ranks))
      changes.stops.push_back({at_home[stray], van, route_of(van), true});
  }

  void list_route(std::size_t van, Changes& changes) const {
    const Van& now = after_.vans[van];
    const bool is_new = van >= before_.vans.size();
    const Dial dial = routing::dial_of(after_.problem());
    std::string reason;
    if (now.state == Van::State::kOutOfService) {
      reason = "it is out of service";
    } else if (!route_of(van)) {
      reason = drops_ahead(before_, van).empty() ? "" : "it stays at home";
    } else if (is_new) {
      reason = "it is a new route";
    } else if (drops_ahead(before_, van) != drops_ahead(after_, van)) {
      reason = "its stops have changed";
    } else if (before_.vans[van].planned.departure && before_.vans[van].start != now.start) {
      reason = fmt::format("it leaves at {}, not {}", time_of_day(now.start, dial),
                           time_of_day(before_.vans[van].start, dial));
    } else if (before_.vans[van].ahead != now.ahead && !routing::breaks_move(after_.type_of(now))) {
      reason = "a break or a collection has moved";
    } else if (route_of(van) != van) {
      reason = fmt::format("it was route {}", van + 1);
    }
    if (!reason.empty())
      changes.routes.push_back({is_new ? std::nullopt : std::optional(van), route_of(van),
                                routing::crew_of(after_.problem(), now.planned), reason});
  }

  const Day& before_;
  const Day& after_;
  std::vector<std::size_t> routed_;
  std::map<StopIndex, std::pair<std::size_t, std::size_t>> homes_;  // the van, and a rank
};

class Replanner {
 public:
  Replanner(const routing::Problem& problem, const ServiceModel& model, const SolveOptions& options)
      : options_(options),
        log_(options.progress.value_or(DayLog())),
        given_(options.keep.value_or(routing::KeptPlan())),
        is_locked_(locked_routes(problem, given_, options.lock)),
        situation_(situation_of(problem, model, given_, log_, options.run)),
        board_(situation_.today, given_, log_.is_in_the_fleet) {}

  Result run() {
    Result result = attempt(DispatchBoard::Closings::kPriced);
    if (options_.target.is_set() && !result.plans.front().meets_target) {
      Result stricter = attempt(DispatchBoard::Closings::kKept);
      if (stricter.plans.front().meets_target &&
          stricter.plans.front().left_out.size() <= result.plans.front().left_out.size()) {
        result = std::move(stricter);
      } else if (result.plans.front().violations.empty()) {
        result.obstacles.emplace_back(
            "no change was found that meets the target, so stops were moved only where that pays");
      }
    }
    result.iterations = iterations_;
    if (std::ranges::any_of(result.plans.front().violations, [](const std::string& text) {
          return text.ends_with("is not visited");
        }))
      result.obstacles.emplace_back(
          "no vehicle was found with the room and the time to fetch and deliver every order");
    if (board_.makes_up_prices())
      result.notes.push_back(fmt::format(
          "Where lateness has no price, a late drop was weighed at {}, the cost of {:g} minutes' "
          "driving; `late_fee` gives your own.",
          amount(routing::cost_of_minutes(result.problem.data(), tuning::kMinutesForALateDrop)),
          tuning::kMinutesForALateDrop));
    return result;
  }

 private:
  [[nodiscard]] double price_of_a_route() const {
    return routing::cost_of_minutes(situation_.today.problem().data(),
                                    tuning::kMinutesForAChangedRoute);
  }

  [[nodiscard]] SolveOptions options_for(DispatchBoard::Closings closings) const {
    SolveOptions inner = options_;
    inner.progress.reset();
    inner.keep = board_.kept();
    inner.run.explain = false;
    if (closings == DispatchBoard::Closings::kPriced) inner.target = {};
    if (inner.time_limit) *inner.time_limit *= options_.target.is_set() ? 0.4 : 0.8;
    inner.move_cost = options_.move_cost.value_or(
        routing::cost_of_minutes(situation_.today.problem().data(), tuning::kMinutesForAMove));
    inner.lock.clear();
    for (std::size_t van = 0; van < is_locked_.size(); ++van) {
      if (const auto route = board_.route_of(van); route && is_locked_[van])
        inner.lock.push_back(std::to_string(*route + 1));
    }
    return inner;
  }

  Result attempt(DispatchBoard::Closings closings) {
    const StochasticProblem rest = board_.problem(closings);
    routing::Plan plan = board_.kept().plan;
    if (rest.problem.customers().size() > plan.routes.size() ||
        rest.problem.customers().size() > board_.kept().pins.size()) {
      const SolveOptions inner = options_for(closings);
      check_revising_options(inner);
      Revision revision = revise(rest, inner);
      iterations_ += revision.findings.iterations;
      plan = std::move(revision.findings.ranked.front().plan);
      if (!options_.move_cost && !inner.target.is_set())
        plan = without_trifles(rest, board_.kept().plan, plan, price_of_a_route());
    }
    std::vector<bool> is_closed(rest.problem.fleet().size());
    for (std::size_t van = 0; van < is_locked_.size(); ++van)
      is_closed[board_.type_of(van)] = is_locked_[van];
    for (const std::vector<StopIndex>& stops : board_.stranded())
      plan =
          with_best_takeover(rest, std::move(plan), stops, is_closed, options_for(closings).target);
    move_breaks_at_risk(rest, options_.move_cost.value_or(price_of_a_route()), plan);
    const Day after = board_.day_with(plan);
    const EvaluateOptions reporting{.target = options_.target, .run = options_.run};
    Result result = forecast_of(after, situation_, reporting);
    if (!options_.keep) return result;
    if (!before_) {
      const PlanFigures old = forecast_of(situation_.today, situation_, reporting).plans.front();
      before_ = {cost_of(old), chance_of(old), late_drops_of(old)};
    }
    Changes& changes = result.changes.emplace(Changes{.before = *before_, .pins = given_.pins});
    for (const std::vector<std::string>& ids : given_.cancelled)
      changes.cancelled.insert(changes.cancelled.end(), ids.begin(), ids.end());
    Comparison comparison(situation_.today, after);
    comparison.list(changes);
    for (std::size_t van = 0; van < is_locked_.size(); ++van) {
      if (const auto route = comparison.route_of(van); route && is_locked_[van])
        changes.locked.push_back(*route);
    }
    return result;
  }

  const SolveOptions& options_;
  DayLog log_;
  routing::KeptPlan given_;
  std::vector<bool> is_locked_;
  Situation situation_;
  DispatchBoard board_;
  std::optional<Totals> before_;
  std::uint64_t iterations_ = 0;
};

}  // namespace

Result replan(const routing::Problem& problem, const ServiceModel& model,
              const SolveOptions& options) {
  refuse_what_cannot_work(options);
  return Replanner(problem, model, options).run();
}

}  // namespace routesim::models
