#include "revising/revise.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include <fmt/format.h>

#include "models/advice/choices.hpp"
#include "planning/aftermath.hpp"
#include "planning/notes.hpp"
#include "planning/relaxing.hpp"
#include "revising/differences.hpp"
#include "revising/evening.hpp"
#include "revising/inserting.hpp"
#include "revising/tuning.hpp"
#include "routing/course/obstacles.hpp"
#include "routing/problem/rules.hpp"
#include "routing/search/edits/places.hpp"
#include "support/limits.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

using routing::StopIndex;

bool asks_for_evenness(const SolveOptions& options) {
  return options.balance || options.min_vehicles > 0;
}

Budget budget_for(const routing::Problem& problem, const SolveOptions& options) {
  double iterations =
      options.iterations ? static_cast<double>(*options.iterations) : routing::kUnlimited;
  if (!options.iterations && !options.time_limit) {
    const double usual = usual_iterations(problem.customers().size(), options);
    iterations = options.keep
                     ? std::max(tuning::kLeastStepsToRevise, tuning::kUsualShareToRevise * usual)
                     : usual;
  }
  return {options.time_limit.value_or(routing::kUnlimited), iterations, options.run.cancelled,
          [&](double done) {
            if (options.run.on_progress) options.run.on_progress({"searching", done});
          }};
}

class Reviser {
 public:
  Reviser(const StochasticProblem& stochastic, const SolveOptions& options)
      : stochastic_(stochastic),
        options_(options),
        budget_(budget_for(stochastic.problem, options)),
        given_(options.keep.value_or(routing::KeptPlan())),
        brief_(brief_for(stochastic, given_, options)) {}

  Revision run() {
    if (options_.keep) {
      keep();
    } else {
      plan_freely();
    }
    if (asks_for_evenness(options_)) balance();
    workshop_->confirm();
    const Draft best = workshop_->best();
    const Differences differences(stochastic_, given_, brief_, *workshop_, best.plan);
    revision_.findings.ranked = {differences.candidate()};
    if (options_.keep) {
      revision_.kept = differences.kept_plan();
      revision_.changes = differences.changes(inserted_);
      if (options_.run.explain) revision_.changes->freedom = freedom(best);
    }
    finish(best);
    return std::move(revision_);
  }

 private:
  [[nodiscard]] const routing::Problem& problem() const { return brief_.stochastic.problem; }
  [[nodiscard]] bool is_held(StopIndex stop) const {
    return std::ranges::any_of(brief_.kept, [&](const KeptRoute& one) {
      return one.is_held && std::ranges::count(one.route.stops, stop) > 0;
    });
  }
  [[nodiscard]] bool serves_all() const {
    if (!workshop_->has_any() || workshop_->best().rank.broken_routes > 0) return false;
    const std::vector<StopIndex> left =
        routing::left_out_of(problem(), workshop_->best().plan).others;
    return std::ranges::none_of(
        left, [&](StopIndex stop) { return std::ranges::binary_search(customers_, stop); });
  }

  void reserve_time_to_report(const routing::Plan& plan) {
    if (!budget_.is_timed() || stochastic_.model.is_fixed() || plan.routes.empty()) return;
    SolveOptions single = options_;
    single.top = 1;
    budget_.reserve(
        foresee_aftermath(stochastic_, single, budget_.allotted_seconds(), plan,
                          PlanEvaluator(stochastic_, Wanted::kAll, Effort::kRough),
                          {.reports = true, .refines_departures = true, .reach = Reach::kNearby})
            .seconds());
  }

  void plan_freely() {
    SolveOptions alone = options_;
    alone.top = 1;
    alone.run.on_progress = {};
    if (alone.time_limit) *alone.time_limit *= tuning::kFreeShareOfBalancing;
    if (std::isfinite(budget_.iterations_left()))
      alone.iterations = static_cast<std::uint64_t>(
          std::ceil(tuning::kFreeShareOfBalancing * budget_.iterations_left()));
    const Findings free = find_plans(stochastic_, alone, Aim::kPlansAlone);
    budget_.spend(static_cast<double>(free.iterations));
    const routing::Plan& plan = free.ranked.front().plan;
    std::vector<StopIndex> late;
    for (const routing::Route& route : plan.routes) {
      for (const routing::Visit& visit : routing::schedule(problem(), route).visits) {
        if (visit.late) late.push_back(visit.stop);
      }
    }
    if (!late.empty()) serve_late(late, brief_);
    customers_ = problem().customers();
    leave_out_as_in(plan);
    if (customers_.size() < problem().customers().size()) brief_.obstacles = free.obstacles;
    reserve_time_to_report(plan);
    workshop_ = std::make_unique<Workshop>(brief_, options_);
    workshop_->judge(plan);
  }

  void leave_out_as_in(const routing::Plan& plan) {
    const std::vector<StopIndex> left = routing::left_out_of(problem(), plan).others;
    std::erase_if(customers_,
                  [&](StopIndex stop) { return std::ranges::binary_search(left, stop); });
  }

  void keep() {
    routing::Plan driven = given_.plan;
    std::erase_if(driven.routes, [](const routing::Route& route) { return route.stops.empty(); });
    reserve_time_to_report(driven);
    try_to_serve_all();
    std::vector<StopIndex> willing =
        workshop_->has_any() ? routing::left_out_of(problem(), workshop_->best().plan).others
                             : std::vector<StopIndex>();
    std::erase_if(willing, [&](StopIndex stop) {
      return is_held(stop) || !may_be_served_late(problem().stops()[stop]);
    });
    if (!willing.empty()) {
      serve_late(willing, brief_);
      try_to_serve_all();
    }
    if (!workshop_->has_any()) workshop_->judge(brief_.start());
  }

  void try_to_serve_all() {
    const routing::Obstacles obstacles = routing::find_obstacles(problem());
    customers_.clear();
    std::ranges::copy_if(
        problem().customers(), std::back_inserter(customers_), [&](StopIndex stop) {
          const bool is_pinned =
              !brief_.homes.empty() && brief_.homes[stop].value_or(routing::Home()).pin;
          return !is_held(stop) &&
                 (is_pinned || std::ranges::binary_search(obstacles.reachable, stop));
        });
    workshop_ = std::make_unique<Workshop>(brief_, options_);
    inserted_ = insert_new_orders(*workshop_, customers_, budget_.slice(tuning::kInsertingShare));
    if (!serves_all() || workshop_->best().rank.misses_target || options_.move_cost)
      move_stops(asks_for_evenness(options_) ? tuning::kFreeShareOfBalancing
                                             : tuning::kMovingShare);
    if (serves_all()) return;
    choose_whom_to_serve();
    if (workshop_->has_any()) leave_out_as_in(workshop_->best().plan);
    if (serves_all() && workshop_->best().rank.misses_target) move_stops(tuning::kMovingShare);
  }

  void move_stops(double share) {
    WishSearch search(*workshop_, brief_.stochastic, customers_,
                      brief_.wishes(workshop_->move_cost()));
    const SearchRoutes start =
        search.network().routes_of(workshop_->has_any() ? workshop_->best().plan : brief_.start());
    search.anneal(with_homeless_placed(search.network(), search.engines().with_risk(), start),
                  budget_.slice(share), tuning::kRevisingHeat);
    if (workshop_->has_any()) workshop_->retime(Draft(workshop_->best()));
  }

  /// By mean times, so that nobody is left out for the sake of the target.
  void choose_whom_to_serve() {
    const StochasticProblem loose(with_everyone_optional(problem(), customers_),
                                  mean_times_of(brief_.stochastic.model));
    WishSearch search(*workshop_, loose, customers_, brief_.wishes(workshop_->move_cost()), true);
    routing::Plan start = workshop_->has_any() ? workshop_->best().plan : brief_.start();
    for (routing::Route& route : start.routes) {
      const auto searched = search.network().route_for(route);
      if (searched && search.engines().keeps_hard_rules({*searched})) continue;
      route = {route.vehicle_type, route.stops};
      std::erase_if(route.stops, [&](StopIndex stop) {
        return !brief_.homes[stop].value_or(routing::Home()).pin;
      });
    }
    search.anneal(search.network().routes_of(start), budget_.slice(tuning::kMovingShare), 1);
  }

  [[nodiscard]] Evenness evenness() const {
    std::size_t held = 0;
    std::size_t fleet = 0;
    for (const KeptRoute& one : brief_.kept) held += one.is_held ? 1 : 0;
    for (const routing::VehicleType& type : problem().fleet()) fleet += type.count;
    return {options_.balance, options_.min_vehicles == kAllVehicles
                                  ? fleet
                                  : options_.min_vehicles - std::min(held, options_.min_vehicles)};
  }

  void balance() {
    if (serves_all()) {
      const Draft free = workshop_->best();
      even_out(*workshop_, customers_, evenness(),
               budget_.slice(options_.keep && options_.run.explain ? tuning::kMovingShare : 1));
      workshop_->retime(Draft(workshop_->best()));
      free_ = free;
    } else {
      workshop_->ask_for(evenness());
      free_ = workshop_->best();
    }
  }

  /// A search from the revised plan, in which nothing is pinned and no move has a price.
  Freedom freedom(const Draft& best) {
    SolveOptions loose = options_;
    loose.lock.clear();
    loose.move_cost.reset();
    Brief open = brief_;
    open.homes.clear();
    open.promises.clear();
    open.kept.clear();
    open.first_own_type = problem().fleet().size();
    Workshop workshop(open, loose);
    workshop.evaluator().learn_from(workshop_->evaluator());
    workshop.judge(best.plan);
    const double steps =
        std::max(tuning::kLeastStepsForFreedom,
                 tuning::kStepsPerCustomerForFreedom * static_cast<double>(customers_.size()));
    const bool has_budget = options_.time_limit || options_.iterations;
    Budget share = budget_.slice(has_budget ? 1 : std::min(1.0, steps / budget_.iterations_left()));
    if (asks_for_evenness(options_)) {
      even_out(workshop, customers_, evenness(), share);
    } else {
      WishSearch search(workshop, open.stochastic, customers_, {});
      search.anneal(search.network().routes_of(best.plan), share, tuning::kRevisingHeat,
                    {.is_glance = !has_budget && !workshop.is_thorough()});
    }
    const Draft& found = workshop.best();
    const double saving = best.score.cost - found.score.cost;
    if (saving <= 1e-6 * best.score.cost) return {};
    return {saving, customers_moved(best.plan, found.plan)};
  }

  void finish(const Draft& best) {
    Findings& findings = revision_.findings;
    findings.iterations = std::llround(budget_.spent());
    findings.obstacles = brief_.obstacles;
    revision_.broken_pins = brief_.broken_pins;
    const Candidate& first = findings.ranked.front();
    if (options_.keep && !routing::left_out_of(stochastic_.problem, first.plan).others.empty()) {
      std::vector<std::string> reasons = routing::find_obstacles(stochastic_.problem).reasons;
      if (reasons.empty())
        reasons.emplace_back("no plan was found that serves everyone and keeps the locks and pins");
      findings.obstacles.insert(findings.obstacles.end(), reasons.begin(), reasons.end());
    }
    if (options_.keep && best.rank.misses_target)
      findings.obstacles.emplace_back(
          "no change was found that meets the target, so stops were moved only for much less risk");
    if (!free_) return;
    std::size_t fleet = 0;
    for (const routing::VehicleType& type : stochastic_.problem.fleet()) fleet += type.count;
    revision_.balance = {options_.balance,
                         options_.min_vehicles == kAllVehicles ? fleet : options_.min_vehicles,
                         best.rank.imbalance == 0 && best.rank.idle_vehicles == 0,
                         best.spread,
                         free_->spread,
                         std::max(0.0, best.score.cost - free_->score.cost)};
  }

  const StochasticProblem& stochastic_;
  const SolveOptions& options_;
  Budget budget_;
  routing::KeptPlan given_;
  Brief brief_;
  std::vector<StopIndex> customers_;  // that are still to be served
  std::unique_ptr<Workshop> workshop_;
  Inserted inserted_;
  std::optional<Draft> free_;  // the best plan before any evenness was asked for
  Revision revision_;
};

}  // namespace

bool needs_revising(const SolveOptions& options) {
  return options.keep || asks_for_evenness(options);
}

void check_revising_options(const SolveOptions& options) {
  const auto fail = [](const std::string& message) { throw routing::InputError(message); };
  for (const auto& [name, value] :
       {std::pair("move_cost", options.move_cost), std::pair("balance", options.balance)}) {
    if (const double amount = value.value_or(0);
        std::isnan(amount) || amount < 0 || amount > kMaxValue)
      fail(fmt::format("`{}` is {:g}; it must be from 0 to {:g}", name, amount, kMaxValue));
  }
  if (!options.keep && (options.move_cost || !options.lock.empty()))
    fail(fmt::format("`{}` needs a plan to change; give it as `keep`",
                     options.move_cost ? "move_cost" : "lock"));
  if (options.keep && !options.keep->collections.empty())
    fail("the kept plan fetches goods during the day, so it needs `progress`");
  if (!needs_revising(options)) return;
  const char* asked = options.keep ? "keep" : options.balance ? "balance" : "min_vehicles";
  if (options.keep && options.initial)
    fail("`keep` and `initial` each name a plan to start from; give one of them");
  if (options.frontier)
    fail(fmt::format("`{}` gives one plan, so it cannot work with `frontier`", asked));
  if (options.algorithm != Algorithm::kAuto)
    fail(fmt::format("`{}` cannot work with the savings methods; leave out `algorithm`", asked));
}

Revision revise(const StochasticProblem& stochastic, const SolveOptions& options) {
  std::size_t fleet = 0;
  for (const routing::VehicleType& type : stochastic.problem.fleet()) fleet += type.count;
  if (options.min_vehicles > fleet && options.min_vehicles != kAllVehicles)
    throw routing::InputError(fmt::format("`min_vehicles` is {}, but the fleet has {}",
                                          options.min_vehicles, counted(fleet, "vehicle")));
  return Reviser(stochastic, options).run();
}

}  // namespace routesim::models
