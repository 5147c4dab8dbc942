#include "models/planning/planner.hpp"

#include <algorithm>

#include "advice/explain.hpp"
#include "models/advice/choices.hpp"
#include "models/timetable/breaks.hpp"
#include "models/timetable/departures.hpp"
#include "planning/aftermath.hpp"
#include "planning/attempt.hpp"
#include "planning/choice_search.hpp"
#include "planning/effort.hpp"
#include "planning/finishing.hpp"
#include "planning/frontier.hpp"
#include "planning/improver.hpp"
#include "planning/notes.hpp"
#include "planning/runners_up.hpp"
#include "planning/savings_pool.hpp"
#include "planning/screening.hpp"
#include "planning/shortfall.hpp"
#include "planning/splitting.hpp"
#include "planning/tuning.hpp"
#include "planning/warm_up.hpp"
#include "routing/course/timing.hpp"
#include "routing/search/edits/places.hpp"
#include "routing/search/edits/repair.hpp"

namespace routesim::models {
namespace {

using routing::kUnlimited;
using routing::SearchPlan;

class Planner {
 public:
  Planner(const StochasticProblem& stochastic, const SolveOptions& options, const Attempt& attempt,
          Budget& budget)
      : stochastic_(stochastic),
        options_(options),
        attempt_(attempt),
        budget_(budget),
        network_(stochastic.problem, attempt.customers, attempt.is_strict),
        engines_(stochastic, network_, options.target, options.departure),
        evaluator_(stochastic, Wanted::kAll, Effort::kRough),
        archive_(options.top),
        random_(options.run.seed) {}

  std::optional<Findings> run() {
    if (attempt_.start) admit(*attempt_.start);
    if (options_.initial) admit_initial_plan(*options_.initial);
    const std::vector<routing::SearchRoute> last_resort =
        network_.size() > 1 ? search().routes : std::vector<routing::SearchRoute>();
    const bool has_none = archive_.best(options_.target) == nullptr;
    if (has_given_up_ || (has_none && attempt_.aim == Aim::kGlance)) return std::nullopt;
    if (has_none) settle_for_less(last_resort);
    refine_departures(options_.target,
                      options_.frontier || aftermath_.reach == Reach::kNearby ? 1 : options_.top);
    try_safer_departures();
    leave_time(aftermath_.reporting);
    if (attempt_.aim != Aim::kGlance) confirm_the_best();
    findings_.ranked = options_.frontier
                           ? archive_.frontier(options_.target, frontier_levels(options_.target))
                           : archive_.choices(options_.target, options_.top);
    if (attempt_.aim == Aim::kGlance) return std::move(findings_);
    if (refines_departures() && !options_.frontier && !initial_ && attempt_.aim == Aim::kReport &&
        aftermath_.reach == Reach::kAnywhere)
      give_best_departures(stochastic_, options_.target, evaluator_, findings_,
                           aftermath_.has_time_for_all_departures);
    if (options_.target.is_set() || !budget_.is_timed())
      judge_in_full(options_.target, evaluator_, findings_, aftermath_.reach == Reach::kAnywhere);
    drop_fewer_vehicles_if_ranked(options_.target, findings_);
    if (const Candidate& first = findings_.ranked.front(); !first.score.meets(options_.target)) {
      leave_time(aftermath_.reporting / 2 - tuning::kSecondsForReasons);
      std::ranges::move(explain_shortfall(stochastic_, first, options_.target, evaluator_),
                        std::back_inserter(findings_.obstacles));
    }
    if (!options_.frontier && options_.top > SolveOptions().top &&
        findings_.ranked.size() < options_.top) {
      findings_.notes.push_back(notes::fewer_plans(options_.top, findings_.ranked.size()));
    }
    if (initial_) {
      findings_.notes.push_back(
          notes::versus_initial_plan(findings_.ranked.front().score, *initial_, options_.target));
    }
    return std::move(findings_);
  }

 private:
  [[nodiscard]] bool is_random() const { return !stochastic_.model.is_fixed(); }
  [[nodiscard]] double customers() const {
    return std::max(1.0, static_cast<double>(attempt_.customers.size()));
  }
  Planning planning(Engines& engines) { return {network_, engines, evaluator_, archive_}; }

  void admit(const routing::Plan& plan) { archive_.add({plan, evaluator_(plan)}); }

  void admit_initial_plan(routing::Plan plan) {
    std::erase_if(plan.routes, [](const routing::Route& route) { return route.stops.empty(); });
    plan.source.clear();
    place_missing_breaks(stochastic_, Departure::kPlanned, plan);
    if (options_.departure == Departure::kEarliest && watches_the_clock(stochastic_.problem))
      plan = with_earliest_departures(stochastic_.problem, std::move(plan));
    const std::vector<routing::SearchRoute> routes = network_.routes_of(plan);
    if (!routing::violations(stochastic_.problem, plan).empty() ||
        !engines_.keeps_hard_rules(routes)) {
      findings_.notes.push_back(notes::initial_plan_refused(options_.algorithm));
      return;
    }
    initial_ = evaluator_(plan);
    const auto keeps_time = [&](const routing::Route& route) {
      return routing::schedule(stochastic_.problem, route).on_time;
    };
    if (std::ranges::all_of(plan.routes, keeps_time)) archive_.add({plan, *initial_});
    if (watches_the_clock(stochastic_.problem)) admit(engines_.plan_of(routes));
  }

  [[nodiscard]] SavingsPool make_pool() {
    const bool lists_all = lists_all_savings(customers(), options_);
    return {network_,
            engines_.with_risk(),
            {lists_all ? routing::Pairs::kAll : routing::Pairs::kNeighbours, options_.beta_min,
             options_.beta_max, engines_.allowance(), options_.top + 2, random_.seed()}};
  }

  /// Fills the archive. Returns the best plan by the search's own prices, within the rules or not.
  SearchPlan search() {
    SavingsPool pool = make_pool();
    share_out_the_time(pool.best().routes);
    if (options_.algorithm == Algorithm::kAuto) return anneal(pool);
    if (options_.algorithm == Algorithm::kSrGcws) pool.fill(budget_, 1);
    for (const routing::Plan& plan : screen(stochastic_, engines_, pool.plans(), options_))
      admit(plan);
    if (engines_.keeps_hard_rules(pool.best().routes)) admit(engines_.plan_of(pool.best().routes));
    return pool.best();
  }

  /// Goes by how long a plan like this takes to score, and is called again when that is known
  /// better.
  void share_out_the_time(const std::vector<routing::SearchRoute>& typical) {
    if (!budget_.is_timed()) return;
    const double limit = budget_.allotted_seconds();
    const routing::Plan plan = engines_.plan_of(typical);
    if (evaluator_.seconds_afresh(plan) > tuning::kMostShareForExactScoring * limit)
      evaluator_.hurry();
    // Each search for a choice has to be set up again.
    if (set_up_seconds_ == 0) set_up_seconds_ = since_start_.elapsed();
    has_time_for_choices_ = tuning::kSetUpsForChoices * set_up_seconds_ +
                                tuning::kScoringsForChoices * evaluator_.seconds_afresh(plan) <
                            tuning::kChoicesShare * limit;
    if (is_random() && attempt_.aim != Aim::kGlance) {
      aftermath_ = foresee_aftermath(
          stochastic_, options_, limit, plan, evaluator_,
          {.reports = attempt_.aim == Aim::kReport,
           .seeks_choices = seeks_choices(),
           .refines_departures = refines_departures(),
           .reach = samples_every_route(stochastic_) ? Reach::kNearby : Reach::kAnywhere});
      budget_.reserve(aftermath_.seconds());
    }
    leave_time(aftermath_.judging + aftermath_.reporting);
  }

  /// Scoring that can be done without stops so long before the end of the budget.
  void leave_time(double seconds) {
    evaluator_.set_deadline(
        budget_.end().moved_by(-std::min(seconds, budget_.allotted_seconds() / 3)));
  }

  [[nodiscard]] bool seeks_choices() const {
    return attempt_.aim == Aim::kReport && !attempt_.start && !options_.frontier &&
           options_.top > 1 && has_time_for_choices_;
  }

  /// Leaving earlier buys safety too.
  void try_safer_departures() {
    if (!seeks_choices() || !refines_departures()) return;
    const Candidate first = *archive_.best(options_.target);
    const Target& target = options_.target;
    if (!first.score.meets(target)) return;
    const auto make_safest = [&](const Candidate& candidate) {
      const double spare = kMostCostForSafety * first.score.cost - candidate.score.cost;
      admit(with_safest_departures(stochastic_, candidate.plan, target,
                                   spare - tuning::kHairOfCost * first.score.cost, evaluator_,
                                   aftermath_.reach));
    };
    const Candidate safe =
        is_about_drops(target)
            ? *archive_.with_fewest_late_drops(target, tuning::kMostCostBeforeDepartures)
            : *archive_.safest(target, tuning::kMostCostBeforeDepartures);
    make_safest(first);
    if (safe.assignment != first.assignment) make_safest(safe);
  }

  /// Sampled chances were rough so far, and the plan that looks best may owe that to their errors.
  void confirm_the_best() {
    if (const Candidate* near = archive_.nearly_best(options_.target);
        near != nullptr && !budget_.is_timed() && evaluator_.sharpen(near->plan))
      archive_.rescore(evaluator_);
    for (int round = 0; round < tuning::kMostConfirmations && options_.target.is_set(); ++round) {
      const Candidate rough = *archive_.best(options_.target);
      if (!evaluator_.sharpen(rough.plan)) return;
      archive_.rescore(evaluator_);
      if (!rough.score.meets(options_.target)) return;
      if (const PlanScore sharp = evaluator_(rough.plan); sharp.meets(options_.target)) {
        if (budget_.is_timed() && !options_.frontier)
          archive_.drop_those_above(sharp, options_.target);
        return;
      }
      if (refines_departures())
        admit(with_best_departures(stochastic_, rough.plan, options_.target, evaluator_,
                                   aftermath_.reach));
    }
  }

  /// With what is left of the budget. While the target is missed, that goes to the first plan.
  void seek_choices(SearchPlan& best, const std::vector<routing::SearchRoute>& elsewhere) {
    const Candidate* first = archive_.best(options_.target);
    if (first == nullptr || !first->score.meets(options_.target)) {
      if (!budget_.is_spent())
        best = improve(engines_, options_.target, budget_,
                       {best.routes, random_.seed(), tuning::kSaferHeat});
      return;
    }
    ChoiceSearch search(stochastic_, options_, planning(engines_), random_);
    findings_.with_fewer_vehicles =
        search.fewer_vehicles(attempt_.customers, budget_.slice(1.0 / 3));
    search.other_designs(elsewhere, budget_.slice(is_random() ? 0.5 : 1));
    if (!is_random()) return;
    search.safer_plans(budget_.slice(1));
    search.step_to_safety(budget_.spent());
  }

  SearchPlan anneal(SavingsPool& pool) {
    if (attempt_.aim == Aim::kReport && !attempt_.start)
      warm_up(planning(engines_), options_.target, pool.best().routes, budget_, random_);
    const double price = steps_per_construction(customers(), options_);
    Budget building = budget_.slice(tuning::kSavingsShare, tuning::kMostConstructions * price);
    pool.fill(building, price);
    const std::optional<routing::Plan>& given = attempt_.start ? attempt_.start : options_.initial;
    std::vector<routing::SearchRoute> start = given ? completed(*given) : pool.best().routes;
    if (is_random() && !attempt_.start && attempt_.aim == Aim::kReport && !budget_.is_cancelled()) {
      // With windows, savings leaves far too many routes, and this plan is the better start.
      SearchPlan with_mean_times = plan_with_mean_times(start);
      if (network_.order_matters() && !options_.initial) start = std::move(with_mean_times.routes);
    }

    Budget main = budget_.slice(options_.frontier && is_random() ? tuning::kTargetShareOfFrontier
                                : seeks_choices()                ? 1 - tuning::kChoicesShare
                                                                 : 1);
    SearchPlan best = improve(engines_, options_.target, main,
                              {std::move(start), random_.seed(), 1, hopelessness()});
    if (has_given_up_) return best;
    if (options_.frontier && is_random()) trace_frontier_from(best);
    if (is_random()) split_riskiest_routes(planning(engines_), options_.target);
    if (seeks_choices())
      seek_choices(best, findings_.with_mean_times
                             ? network_.routes_of(findings_.with_mean_times->plan)
                             : pool.best().routes);
    admit_runners_up(planning(engines_), options_.target, alternatives_to_verify(),
                     budget_.spent());
    return best;
  }

  /// The user's plan may lack a few new orders, which must not each get a vehicle.
  std::vector<routing::SearchRoute> completed(const routing::Plan& plan) {
    std::vector<routing::SearchRoute> routes = network_.routes_of(plan);
    const auto missing =
        std::ranges::count(routes, routing::kFictitious, &routing::SearchRoute::type);
    if (missing == 0 || missing > tuning::kMostOrdersToPlace || attempt_.aim == Aim::kGlance)
      return routes;
    routes = with_homeless_placed(network_, engines_.with_risk(), routes);
    if (engines_.keeps_hard_rules(routes)) admit(engines_.plan_of(routes));
    return routes;
  }

  std::function<bool(const SearchPlan&)> hopelessness() {
    if (!attempt_.gives_up_on_rules) return {};
    return [this](const SearchPlan& best) {
      const Candidate* known = archive_.best(options_.target);
      const bool is_too_risky =
          best.score.hazard > engines_.allowance() * tuning::kHopelessHazard ||
          !best.score.is_feasible();
      const bool is_lost =
          attempt_.gives_up_on_target
              ? is_too_risky && (known == nullptr || !known->score.meets(options_.target))
              : known == nullptr && !engines_.keeps_hard_rules(best.routes);
      return has_given_up_ = is_lost && !budget_.is_spent();
    };
  }

  SearchPlan improve(Engines& engines, const Target& target, Budget& budget,
                     const Improver::Start& start) {
    TargetFeedback feedback(planning(engines), target, budget, start.routes);
    SearchPlan best = Improver(network_, engines.with_risk(), feedback, budget, start).run();
    if (options_.frontier) refine_departures(target, 1);
    return best;
  }

  [[nodiscard]] bool refines_departures() const {
    return is_random() && options_.departure != Departure::kEarliest &&
           watches_the_clock(stochastic_.problem) && !attempt_.is_strict &&
           attempt_.aim != Aim::kGlance;
  }

  /// The searches pick departures by a rule of thumb; the leading plans get the best ones.
  void refine_departures(const Target& target, std::size_t count) {
    if (!refines_departures()) return;
    for (const Candidate& candidate : archive_.ranked(target, count))
      admit(
          with_best_departures(stochastic_, candidate.plan, target, evaluator_, aftermath_.reach));
  }

  [[nodiscard]] std::size_t alternatives_to_verify() const {
    return options_.frontier ? 0 : 2 * (options_.top - 1);
  }

  /// Its steps are the quickest, so it also goes on while it has not found room for everyone.
  SearchPlan plan_with_mean_times(const std::vector<routing::SearchRoute>& start) {
    SearchPlan best{start};
    double steps = 0;
    for (int tries = 0; tries <= tuning::kMostTriesToServe; ++tries) {
      Budget share = budget_.slice(tries == 0 ? tuning::kMeanTimesShare : tuning::kServingShare);
      Feedback none;
      best =
          Improver(network_, engines_.with_mean_times(), none, share, {best.routes, random_.seed()})
              .run();
      steps += share.spent();
      if (best.score.is_feasible() || steps >= tuning::kLeastStepsToGiveUp * customers()) break;
    }
    if (!best.score.is_feasible() || budget_.is_cancelled()) return best;
    const routing::Plan plan = network_.plan_of(best.routes, engines_.with_mean_times().timetable);
    if (budget_.is_timed() && !plan.routes.empty()) {
      evaluator_.each_of(std::span(plan.routes).first(1));
      share_out_the_time(best.routes);
      if (evaluator_.seconds(plan) > tuning::kMostShareForComparing * budget_.allotted_seconds())
        return best;
    }
    findings_.with_mean_times = {plan, evaluator_(plan)};
    findings_.mean_time_iterations = static_cast<std::uint64_t>(steps);
    archive_.add(*findings_.with_mean_times);
    return best;
  }

  void trace_frontier_from(const SearchPlan& centre) {
    trace_frontier(options_.target, centre, budget_,
                   [&](const Target& target, const SearchPlan& start, Budget& share) {
                     Engines engines(stochastic_, network_, target, options_.departure);
                     return improve(engines, target, share,
                                    {start.routes, random_.seed(), tuning::kFrontierHeat});
                   });
  }

  /// No plan within the rules was found, so some customers are left out.
  void settle_for_less(const std::vector<routing::SearchRoute>& routes) {
    const routing::Plan plan = engines_.plan_of(
        routing::without_what_does_not_fit(network_, routes, engines_.with_mean_times().score));
    admit(plan);
  }

  Deadline since_start_;
  double set_up_seconds_ = 0;
  const StochasticProblem& stochastic_;
  const SolveOptions& options_;
  const Attempt& attempt_;
  Findings findings_;
  Budget& budget_;
  routing::Network network_;
  Engines engines_;
  PlanEvaluator evaluator_;
  Archive archive_;
  routing::Random random_;
  std::optional<PlanScore> initial_;
  Aftermath aftermath_;
  bool has_time_for_choices_ = true;
  bool has_given_up_ = false;
};

}  // namespace

std::optional<Findings> attempt(const StochasticProblem& stochastic, const SolveOptions& options,
                                const Attempt& attempt, Budget& budget) {
  return Planner(stochastic, options, attempt, budget).run();
}

}  // namespace routesim::models
