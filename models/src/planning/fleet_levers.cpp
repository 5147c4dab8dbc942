#include "planning/fleet_levers.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <boost/math/distributions/students_t.hpp>

#include "models/planning/planner.hpp"
#include "routing/problem/rules.hpp"

namespace routesim::models {
namespace {

/// The chance of being on time, the late drops and the cost.
using Figures = std::array<double, 3>;
constexpr std::array kFigures = {&Effect::on_time, &Effect::late_customers, &Effect::cost};

/// Two searches with one fleet. Their difference shows the noise of the search.
struct Replanned {
  std::array<Figures, 2> runs{};
  bool is_enough = true;

  [[nodiscard]] double mean(std::size_t figure) const {
    return (runs[0].at(figure) + runs[1].at(figure)) / 2;
  }
  [[nodiscard]] double variance(std::size_t figure) const {
    return std::pow(runs[0].at(figure) - runs[1].at(figure), 2) / 2;
  }
};

Replanned replan(const StochasticProblem& stochastic, const Candidate& first,
                 SolveOptions options) {
  const auto left_out = [&](const routing::Plan& plan) {
    return routing::left_out_of(stochastic.problem, plan).others.size();
  };
  Replanned replanned;
  for (Figures& figures : replanned.runs) {
    ++options.run.seed;
    const Candidate found = find_plans(stochastic, options, Aim::kPlansAlone).ranked.front();
    figures = {found.score.on_time.value, found.score.late_drops(), found.score.cost};
    replanned.is_enough = replanned.is_enough && left_out(found.plan) <= left_out(first.plan) &&
                          (found.score.meets(options.target) || !first.score.meets(options.target));
  }
  return replanned;
}

SolveOptions for_each_search(const StochasticProblem& stochastic, const Candidate& first,
                             SolveOptions options, std::size_t fleets) {
  const double searches = 2 * static_cast<double>(fleets);
  options.frontier = false;
  options.algorithm = Algorithm::kAuto;
  options.top = 1;
  options.initial = first.plan;
  options.run.on_progress = {};
  if (options.time_limit) *options.time_limit /= searches;
  if (options.iterations || !options.time_limit) {
    const double all = options.iterations
                           ? static_cast<double>(*options.iterations)
                           : usual_iterations(stochastic.problem.customers().size(), options);
    options.iterations = static_cast<std::uint64_t>(std::ceil(all / searches));
  }
  return options;
}

/// Returns the noise of the search in cost.
double state_effects(const Replanned& present, const std::vector<Replanned>& others,
                     const std::vector<std::size_t>& tried, std::vector<FleetLever>& fleet) {
  double noise_in_cost = 0;
  const double pairs =
      1 + static_cast<double>(std::ranges::count_if(others, &Replanned::is_enough));
  const double reach = boost::math::quantile(boost::math::students_t(pairs), 0.975);
  for (std::size_t figure = 0; figure < kFigures.size(); ++figure) {
    double variance = present.variance(figure) / pairs;
    for (const Replanned& other : others)
      variance += other.is_enough ? other.variance(figure) / pairs : 0;
    const double noise = std::sqrt(variance);  // also that of a difference between two means of two
    if (kFigures.at(figure) == &Effect::cost) noise_in_cost = noise;
    for (std::size_t i = 0; i < tried.size(); ++i) {
      FleetLever& lever = fleet[tried[i]];
      const double change = others[i].mean(figure) - present.mean(figure);
      lever.is_enough = others[i].is_enough;
      if (lever.is_enough)
        lever.effect.*
            kFigures.at(figure) = {change, noise, change - reach * noise, change + reach * noise};
    }
  }
  return noise_in_cost;
}

}  // namespace

// Every fleet is held against the present one, searched as long again, so that further searching
// does not pass for the worth of a vehicle.
void add_fleet_levers(const StochasticProblem& stochastic, const Candidate& first,
                      const SolveOptions& options, Levers& levers) {
  std::vector<FleetLever> fleet;
  std::vector<std::size_t> tried;
  for (std::size_t type = 0; type < stochastic.problem.fleet().size(); ++type) {
    const std::size_t count = stochastic.problem.fleet()[type].count;
    const auto used = static_cast<std::size_t>(
        std::ranges::count(first.plan.routes, type, &routing::Route::vehicle_type));
    // Beside a spare vehicle, another is worth nothing.
    if (used == count) tried.push_back(fleet.size());
    fleet.push_back({type, 1, count + 1, true});
    if (used == 0) continue;
    tried.push_back(fleet.size());
    fleet.push_back({type, -1, used - 1});
  }

  const SolveOptions each = for_each_search(stochastic, first, options, tried.size() + 1);
  const Replanned present = replan(stochastic, first, each);
  std::vector<Replanned> others;
  for (const std::size_t index : tried) {
    if (options.run.on_progress)
      options.run.on_progress({"trying other fleets", static_cast<double>(others.size() + 1) /
                                                          static_cast<double>(tried.size() + 1)});
    routing::ProblemData data = stochastic.problem.data();
    data.fleet[fleet[index].vehicle_type].count = fleet[index].count;
    const bool has_none =
        std::ranges::count(data.fleet, 0U, &routing::VehicleType::count) == std::ssize(data.fleet);
    others.push_back(
        has_none ? Replanned{.is_enough = false}
                 : replan({routing::Problem(std::move(data)), stochastic.model}, first, each));
    if (options.run.cancelled && options.run.cancelled()) return;
  }

  levers.search_noise = state_effects(present, others, tried, fleet);
  levers.fleet = std::move(fleet);
}

}  // namespace routesim::models
