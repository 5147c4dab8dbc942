#include <algorithm>
#include <chrono>

#include <tbb/parallel_for.h>

#include "advice/explain.hpp"
#include "evaluation/reporting.hpp"
#include "models/advice/figures.hpp"
#include "models/evaluation/run_options.hpp"
#include "models/timetable/breaks.hpp"
#include "models/timetable/given_plans.hpp"
#include "models/wording/conclusion.hpp"
#include "routesim/routesim.hpp"
#include "running/in_hand.hpp"
#include "running/situation.hpp"
#include "running/tuning.hpp"
#include "running/whole_day.hpp"

namespace routesim::models {
namespace {

using routing::StopIndex;

class Forecaster {
 public:
  Forecaster(const Day& day, const Situation& situation, const EvaluateOptions& options)
      : day_(day),
        situation_(situation),
        options_(options),
        pace_(pace_of(day)),
        rest_(rest_of_day(day, pace_, times_in_hand(day, pace_))),
        beyond_saving_(stops_beyond_saving(day)),
        ahead_(what_can_be_saved()),
        result_(empty_result(day.stochastic, options.run, options.target)) {
    for (const auto& [stop, expected] : situation.expected) {
      if (expected.promise) promises_[stop] = *expected.promise;
    }
  }

  Result run() {
    place_missing_breaks(ahead_, Departure::kPlanned, rest_.plan);
    PlanFigures figures = figures_of_the_rest();
    const std::vector<double> lateness = follow_the_stops(figures);
    PlanFigures& plan =
        result_.plans.emplace_back(whole_day(day_, rest_, std::move(figures), lateness));
    plan.plan.columns = situation_.columns;
    DayState& state = result_.progress.emplace(DayState{.now = day_.now,
                                                        .service_factor = pace_.day.expected(),
                                                        .travel_factor = pace_.travel.expected(),
                                                        .readings = day_.readings,
                                                        .review = situation_.review});
    for (const std::size_t van : vans_with_routes(day_)) add_route(van, plan, state);
    add_those_on_no_route(plan, state);
    std::ranges::stable_sort(state.calls, std::greater(), [](const StopAtRisk& call) {
      return std::pair(call.late >= tuning::kChanceToCallAt ? call.late : 0, call.outside_promise);
    });
    return std::move(result_);
  }

 private:
  [[nodiscard]] StochasticProblem what_can_be_saved() const {
    routing::ProblemData data = rest_.data;
    drop_deadlines(beyond_saving_, data);
    return {routing::Problem(std::move(data)), rest_.model};
  }
  [[nodiscard]] bool is_beyond_saving(StopIndex stop) const {
    return std::ranges::binary_search(beyond_saving_, stop);
  }
  [[nodiscard]] bool is_a_drop(StopIndex stop) const {
    return stop < day_.problem().stops().size() && !day_.is_collection(stop);
  }

  PlanFigures figures_of_the_rest() {
    const routing::Plan& plan = rest_.plan;
    std::optional<PlanScore> score;
    if (options_.method == Method::kExact || options_.target.is_set() || plan.routes.empty())
      score = PlanEvaluator(ahead_)(plan);
    PlanFigures figures;
    if (options_.method == Method::kExact && score) {
      figures = exact_figures(ahead_, plan, *score);
    } else {
      const Simulation simulation = simulate_for_report(ahead_, {&plan, 1}, options_.run, result_);
      figures = simulated_figures(ahead_, simulation, 0, plan);
      if (score) add_exact(ahead_.problem, *score, figures);
    }
    std::size_t drops = 0;
    for (const routing::Route& route : plan.routes)
      drops += std::ranges::count_if(
          route.stops, [&](StopIndex stop) { return is_a_drop(stop) && !is_beyond_saving(stop); });
    const auto share = [&](double late) { return share_in_time(late, drops).value; };
    const sim::Estimate& late = figures.late_customers;
    figures.on_time_share = {share(late_drops_of(figures)), 1 - share(late.std_error),
                             share(late.high), share(late.low)};
    Target others = options_.target;
    others.on_time_share = 0;
    figures.meets_target = figures.violations.empty() && (!score || score->meets(others)) &&
                           figures.on_time_share.mean >= options_.target.on_time_share;
    return figures;
  }

  /// Gives the routes their stops' figures. Returns, by van, the cost of its certain lateness.
  std::vector<double> follow_the_stops(PlanFigures& figures) {
    const Days days = days_to_explain(
        ahead_,
        reported_days(ahead_.day, options_.run.seed,
                      result_.replications > 0 ? result_.replications : kDefaultReplications));
    Days fewer = days;
    fewer.count = std::min(days.count, tuning::kDaysForMeans);
    std::vector<double> lateness(day_.vans.size());
    outside_promise_.resize(ahead_.problem.stops().size());
    tbb::parallel_for(std::size_t{0}, day_.vans.size(), [&](std::size_t van) {
      const std::optional<std::size_t> index = rest_.shares[van].route;
      if (!index) return;
      const routing::Route& route = rest_.plan.routes[*index];
      explain_route(ahead_, route, days, figures.routes[*index]);
      const std::vector<double> kept = chances_of_promises(ahead_, route, promises_, fewer);
      std::vector<double> arrivals;
      for (std::size_t position = 0; position < route.stops.size(); ++position) {
        const StopIndex stop = route.stops[position];
        outside_promise_[stop] = std::clamp(1 - kept[position], 0.0, 1.0);
        if (!is_beyond_saving(stop)) continue;
        figures.routes[*index].stops[position].late = sim::Proportion::exactly(1);
        const routing::LateTerms terms(day_.problem().stops()[stop]);
        if (arrivals.empty() && terms.is_priced()) arrivals = mean_arrivals(ahead_, route, fewer);
        if (terms.is_priced()) lateness[van] += terms.cost_of(arrivals[position] - terms.due());
      }
    });
    return lateness;
  }

  [[nodiscard]] std::optional<routing::Window> promise_to(StopIndex stop) const {
    return promises_.contains(stop) ? std::optional(promises_.at(stop)) : std::nullopt;
  }

  /// At its next stop or, if that one is new to it, at the last that was planned for it.
  [[nodiscard]] double time_behind(const Van& van, std::span<const routing::Visit> visits,
                                   std::size_t done) const {
    for (std::size_t i = std::min(done + 1, visits.size()); i-- > 0;) {
      const StopIndex stop = visits[i].stop;
      if (std::ranges::count(van.planned.stops, stop) > 0 && situation_.expected.contains(stop))
        return visits[i].arrival - situation_.expected.at(stop).arrival;
    }
    return 0;
  }

  void add_route(std::size_t index, PlanFigures& plan, DayState& state) const {
    const Van& van = day_.vans[index];
    const std::size_t number = state.vehicles.size();
    RouteFigures& route = plan.routes[number];
    const std::vector<routing::Visit>& visits = route.with_mean_times.visits;
    const auto done = static_cast<std::size_t>(std::ranges::count_if(
        van.done, [](const Deed& deed) { return deed.errand.is_stop() && !deed.is_repeat; }));
    VehicleNow& now = state.vehicles.emplace_back(VehicleNow{
        van.state, van.leg ? van.leg->to : van.place, done, 0, pace_.vans[index].expected()});
    if (van.state == Van::State::kDriving && !van.leg)
      now.place = done < visits.size() ? visits[done].stop : day_.type_of(van).end;
    now.behind = time_behind(van, visits, done);
    state.cost_so_far += cost_so_far(day_, van);
    if (rest_.shares[index].lost_limit || (!van.is_working() && route.overtime.mean > 0))
      state.lost_limits.push_back(number);
    std::size_t drops = 0;
    for (std::size_t position = 0; position < visits.size(); ++position) {
      const StopIndex stop = visits[position].stop;
      if (is_a_drop(stop)) {
        add_drop(visits[position], position < done, route.stops[position], state);
        ++drops;
      } else if (position >= done) {
        const routing::Collection& collection = day_.collections.at(stop);
        state.collections.push_back({collection.stop, collection.from, number, drops});
      }
    }
  }

  void add_drop(const routing::Visit& visit, bool is_done, StopFigures& figures,
                DayState& state) const {
    using Reason = LostStop::Reason;
    const StopIndex stop = visit.stop;
    const double outside = is_done ? 0 : outside_promise_[stop];
    if (outside < tuning::kChanceToCallAboutAPromise) figures.kept_promise = promise_to(stop);
    if (is_done && (visit.turned_away || visit.past_due > 0))
      state.lost.push_back(
          {stop, visit.turned_away ? Reason::kFailed : Reason::kWasLate, visit.arrival});
    if (is_done) return;
    if (is_beyond_saving(stop))
      return state.lost.push_back({stop, Reason::kWillBeLate, visit.arrival});
    const double late = figures.late.value_or(sim::Proportion()).probability;
    if (late >= tuning::kChanceToCallAt || outside >= tuning::kChanceToCallAboutAPromise)
      state.calls.push_back(
          {stop, promise_to(stop),
           routing::Window{figures.arrival_quantiles.p5, figures.arrival_quantiles.p95}, late,
           outside});
  }

  void add_those_on_no_route(const PlanFigures& plan, DayState& state) const {
    using Reason = LostStop::Reason;
    for (const StopIndex stop : plan.left_out) {
      const routing::Stop& own = day_.problem().stops()[stop];
      if (!is_a_drop(stop) || (own.prize && !situation_.expected.contains(stop))) continue;
      if (std::ranges::count(day_.given_up, stop) > 0) {
        state.lost.push_back(
            {stop, routing::LateTerms(own).turns_away() ? Reason::kClosed : Reason::kFailed});
      } else {
        state.calls.push_back(
            {stop, promise_to(stop), std::nullopt, 1, promise_to(stop) ? 1.0 : 0.0});
      }
    }
  }

  const Day& day_;
  const Situation& situation_;
  const EvaluateOptions& options_;
  DayPace pace_;
  RestOfDay rest_;
  std::vector<StopIndex> beyond_saving_;
  StochasticProblem ahead_;
  Result result_;
  std::map<StopIndex, routing::Window> promises_;
  std::vector<double> outside_promise_;  // by stop
};

}  // namespace

Result forecast_of(const Day& day, const Situation& situation, const EvaluateOptions& options) {
  Result result = Forecaster(day, situation, options).run();
  if (auto note = note_on_waits_for_breaks(result)) result.notes.push_back(std::move(*note));
  return result;
}

Result forecast(const routing::Problem& problem, const ServiceModel& model,
                const routing::KeptPlan& plan, const DayLog& log, const EvaluateOptions& options) {
  const auto start = std::chrono::steady_clock::now();
  check_options(options.run, options.target);
  if (options.departure != Departure::kPlanned)
    throw routing::InputError(
        "`departure` cannot work with `progress` or `now`; solve with `keep` chooses new "
        "departures");
  std::optional<Result> made;
  on_threads(options.run.threads, [&] {
    const Situation situation = situation_of(problem, model, plan, log, options.run);
    made = forecast_of(situation.today, situation, options);
  });
  Result result = std::move(made).value();
  result.plans.front().plan.source = plan.plan.source;
  result.settings["command"] = "evaluate";
  result.settings["method"] = options.method == Method::kExact ? "exact" : "simulate";
  result.settings["progress"] = log.source;
  conclude(result);
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return result;
}

}  // namespace routesim::models
