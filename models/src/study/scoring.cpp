#include "models/study/scoring.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "models/advice/figures.hpp"
#include "models/exact/plan_evaluator.hpp"
#include "models/simulation/simulation.hpp"
#include "routing/problem/limits.hpp"
#include "routing/problem/rules.hpp"

namespace routesim::models {
namespace {

/// A short simulation rules a plan in or out only when it would be wrong this seldom.
constexpr double kVerdictDoubt = 1e-7;

/// What a broken constraint counts for; a route that is late with mean times counts 1.
constexpr std::size_t kInvalid = std::size_t{1} << 40;

class Scorer {
 public:
  explicit Scorer(const ScoringTask& task) : task_(task), evaluator_(task.stochastic) {}

  std::vector<StudyFigures> score() {
    std::vector<std::optional<std::size_t>> rows = task_.shown;
    rows.insert(rows.begin(), best());
    std::vector<std::size_t> ids;
    for (const auto& id : rows) {
      if (id && std::ranges::find(ids, *id) == ids.end()) ids.push_back(*id);
    }
    const Simulation simulation(task_.reported, plans_with(ids),
                                reported_days(task_.reported.day, task_.seed, task_.replications),
                                Detail::kDifferences,
                                [&](double /*done*/) { return !task_.cancelled(); });
    if (task_.cancelled()) return std::vector(rows.size(), no_figures());
    std::vector<StudyFigures> figures;
    figures.reserve(rows.size());
    for (const auto& id : rows)
      figures.push_back(id ? figures_of(*id, simulation, std::ranges::find(ids, *id) - ids.begin())
                           : no_figures());
    if (rows.front()) return figures;
    for (StudyFigures& row : figures)
      std::fill(row.begin() + figure_named("cost_difference"),
                row.begin() + figure_named("late_customers"), std::nan(""));
    return figures;
  }

 private:
  [[nodiscard]] std::vector<routing::Plan> plans_with(const std::vector<std::size_t>& ids) const {
    std::vector<routing::Plan> plans;
    plans.reserve(ids.size());
    for (const std::size_t id : ids) plans.push_back(task_.plans[id]);
    return plans;
  }

  /// 0 for a plan that `solve` could have returned here; otherwise the more faults, the higher.
  [[nodiscard]] std::size_t faults_of(std::size_t id) const {
    const routing::Problem& problem = task_.stochastic.problem;
    const auto is_over = [&](const routing::Route& route) {
      const routing::Schedule day = routing::schedule(problem, route);
      return day.drivable && !day.on_time;
    };
    // Where leaving out is no violation, a plan that serves more still comes first.
    const routing::LeftOut left = routing::left_out_of(problem, task_.plans[id]);
    const double missing = left.priority * static_cast<double>(problem.stops().size()) +
                           static_cast<double>(left.others.size());
    return kInvalid * routing::violations(problem, task_.plans[id]).size() +
           2 * static_cast<std::size_t>(std::min(missing, 1e11)) +
           (std::ranges::any_of(task_.plans[id].routes, is_over) ? 1 : 0);
  }

  /// Whether the plan meets the target, if the simulation leaves no doubt.
  [[nodiscard]] std::optional<bool> is_clearly_met(const Simulation& simulation, std::size_t index,
                                                   std::size_t id) const {
    if (task_.stochastic.day.recording() != nullptr)
      return std::nullopt;  // those are quickly judged in full
    const std::uint64_t days = simulation.days();
    const std::size_t customers = customers_of(task_.plans[id]);
    const sim::Estimate late = simulation.late_customers(index);
    // The second part is for bad days that are too rare to have been seen.
    const double leeway =
        6 * late.std_error + 17.0 * static_cast<double>(customers) / static_cast<double>(days);
    const auto bounds = [&](const auto& bound, double late_drops) {
      std::uint64_t weakest_route = days;
      std::uint64_t weakest_stop = days;
      for (std::size_t route = 0; route < task_.plans[id].routes.size(); ++route) {
        weakest_route = std::min(weakest_route, simulation.days_on_time(index, route));
        if (const auto stop = simulation.weakest_stop(index, route))
          weakest_stop = std::min(weakest_stop, stop->days_on_time);
      }
      return Reliability{bound(simulation.days_on_time(index)), bound(weakest_route),
                         bound(weakest_stop), share_in_time(late_drops, customers)};
    };
    const auto at_least = [&](std::uint64_t count) {
      return Probability(sim::lower_bound(count, days, kVerdictDoubt));
    };
    const auto at_most = [&](std::uint64_t count) { return at_least(days - count).complement(); };
    if (!bounds(at_most, late.mean - leeway).meets(task_.target)) return false;
    return bounds(at_least, late.mean + leeway).meets(task_.target) ? std::optional(true)
                                                                    : std::nullopt;
  }

  const PlanScore& score_of(std::size_t id) {
    const auto [entry, is_new] = scores_.try_emplace(id);
    if (is_new) entry->second = evaluator_(task_.plans[id]);
    return entry->second;
  }

  /// A short run scores every candidate; the evaluator then sees those that it could not tell
  /// apart.
  std::optional<std::size_t> best() {
    std::map<std::size_t, std::vector<std::size_t>> by_faults;
    for (const std::size_t id : task_.candidates) by_faults[faults_of(id)].push_back(id);
    if (by_faults.empty() || by_faults.begin()->first >= kInvalid) return std::nullopt;
    const std::vector<std::size_t>& ids = by_faults.begin()->second;
    if (ids.size() == 1) return ids.front();

    const Simulation run(task_.stochastic, plans_with(ids),
                         {task_.seed, Purpose::kScreen, kShortRun}, Detail::kScores);
    std::vector<std::size_t> hopeful;
    std::uint64_t most_on_time = 0;
    for (std::size_t i = 0; i < ids.size(); ++i) {
      if (is_clearly_met(run, i, ids[i]) != false) hopeful.push_back(i);
      most_on_time = std::max(most_on_time, run.days_on_time(i));
    }
    const auto least_cost = [&](std::size_t i) {
      return run.cost(i).mean - 6 * run.cost(i).std_error;
    };
    std::ranges::stable_sort(hopeful, {}, least_cost);
    std::optional<std::size_t> winner;
    for (std::size_t place = 0; place < hopeful.size(); ++place) {
      const std::size_t i = hopeful[place];
      const bool has_no_rival =
          place + 1 == hopeful.size() ||
          least_cost(hopeful[place + 1]) > 2 * run.cost(i).mean - least_cost(i);
      if (!winner && has_no_rival && is_clearly_met(run, i, ids[i]) == true) return ids[i];
      if (winner && least_cost(i) > score_of(*winner).cost) break;
      const PlanScore& score = score_of(ids[i]);
      if (score.meets(task_.target) && (!winner || score.cost < score_of(*winner).cost))
        winner = ids[i];
    }
    return winner ? winner : safest(run, ids, most_on_time);
  }

  std::size_t safest(const Simulation& run, const std::vector<std::size_t>& ids,
                     std::uint64_t most_on_time) {
    const double surely = sim::lower_bound(most_on_time, kShortRun, kVerdictDoubt);
    std::vector<std::size_t> rivals;
    for (std::size_t i = 0; i < ids.size(); ++i) {
      if (run.on_time(i).high >= surely || task_.target.on_time_share > 0) rivals.push_back(ids[i]);
    }
    if (rivals.size() == 1) return rivals.front();
    return std::ranges::min(rivals, {},
                            [&](std::size_t id) { return score_of(id).standing(task_.target); });
  }

  StudyFigures figures_of(std::size_t id, const Simulation& simulation, std::size_t index) {
    const bool is_valid = faults_of(id) < kInvalid;
    std::optional<bool> is_met = is_valid ? is_clearly_met(simulation, index, id) : false;
    if (is_valid && (!is_met || scores_.contains(id))) is_met = score_of(id).meets(task_.target);
    if (const Recording* recording = task_.reported.day.recording();
        recording != nullptr && recording->is_held_out() && simulation.refutes(index, task_.target))
      is_met = false;
    const sim::Estimate cost = simulation.cost(index);
    const sim::Proportion chance = simulation.on_time(index);
    const sim::Estimate late = simulation.late_customers(index);
    const auto [dearer, safer] = simulation.difference(index, 0);
    return {static_cast<double>(id),
            is_valid ? 1.0 : 0.0,
            is_met == true ? 1.0 : 0.0,
            static_cast<double>(task_.plans[id].routes.size()),
            cost.mean,
            cost.low,
            cost.high,
            chance.probability,
            chance.low,
            chance.high,
            dearer.mean,
            dearer.low,
            dearer.high,
            safer.mean,
            safer.low,
            safer.high,
            late.mean,
            late.low,
            late.high,
            share_in_time(late.mean, customers_of(task_.plans[id])).value,
            simulation.lateness_cost(index).mean};
  }

  const ScoringTask& task_;
  PlanEvaluator evaluator_;
  std::map<std::size_t, PlanScore> scores_;
};

}  // namespace

StudyFigures no_figures() {
  StudyFigures figures{};
  figures.fill(std::nan(""));
  return figures;
}

std::vector<StudyFigures> score_scenario(const ScoringTask& task) { return Scorer(task).score(); }

}  // namespace routesim::models
