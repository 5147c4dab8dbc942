#include "advice/levers.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>

#include <tbb/parallel_for.h>

#include "advice/effects.hpp"
#include "models/uncertainty/fit_findings.hpp"
#include "models/uncertainty/typical.hpp"
#include "routing/problem/lateness.hpp"
#include "routing/problem/windows.hpp"

namespace routesim::models {
namespace {

using routing::StopIndex;

enum class Lever { kWithoutVariance, kShorter, kWiderWindow };
constexpr std::array kLevers = {std::pair(Lever::kWithoutVariance, &StopLevers::without_variance),
                                std::pair(Lever::kShorter, &StopLevers::shorter),
                                std::pair(Lever::kWiderWindow, &StopLevers::wider_window)};

/// A kind of randomness, and the keys that switch it off.
struct RandomnessKind {
  const char* name;
  std::array<const char*, 2> keys;
};
constexpr auto kRandomnessKinds = std::to_array<RandomnessKind>(
    {{"route_factor", {"route_cv", "route_cv"}},
     {"day_factor", {"day_cv", "day_cv"}},
     {"trips", {"travel_cv", "travel_variance_per_mean"}},
     {"travel_factor", {"travel_day_cv", "travel_day_cv"}},
     {"stop_incidents", {"stop_incident_chance", "stop_incident_length"}},
     {"leg_incidents", {"leg_incident_chance", "leg_incident_length"}},
     {"start_delay", {"start_delay", "start_delay"}}});

ServiceModel without(const ServiceModel& model, const RandomnessKind& kind) {
  ModelOptions options;
  for (const char* key : kind.keys) options.*variation_key(key).option = 0;
  return with_options(model, options);
}

class LeverFinder {
 public:
  LeverFinder(const StochasticProblem& stochastic, const routing::Plan& plan, const RunOptions& run)
      : stochastic_(stochastic),
        plan_(plan),
        run_(run),
        meter_(stochastic, plan, run.seed, run.replications.value_or(kDefaultReplications)) {
    constexpr double kWideningMinutes = 30;

    levers_.widening = kWideningMinutes * 60 / seconds_in(likely_unit_of(stochastic.problem));
    levers_.days = meter_.days() > 0 && stochastic.day.recording() != nullptr
                       ? stochastic.day.recording()->table->size()
                       : meter_.days();
  }

  std::optional<Levers> find() && {
    pull_each_stop();
    pull_each_group();
    remove_each_kind();
    return is_cancelled() ? std::nullopt : std::optional(std::move(levers_));
  }

 private:
  [[nodiscard]] bool is_cancelled() const { return run_.cancelled && run_.cancelled(); }

  [[nodiscard]] bool does_anything(Lever pull, StopIndex stop) const {
    const sim::Distribution& service = stochastic_.model.services()[stop];
    if (pull == Lever::kWiderWindow)
      return routing::LateTerms(stochastic_.problem.stops()[stop]).has_deadline() ||
             stochastic_.problem.stops()[stop].windows.size() > 1;
    return pull == Lever::kShorter ? service.mean() > 0 : !service.is_fixed();
  }

  [[nodiscard]] StochasticProblem pulled(Lever pull, const std::vector<StopIndex>& stops) const {
    constexpr double kShorter = 0.8;
    if (pull == Lever::kWiderWindow) {
      routing::ProblemData data = stochastic_.problem.data();
      for (const StopIndex stop : stops) routing::widen(data.stops[stop], 0, levers_.widening);
      return {routing::Problem(std::move(data)), stochastic_.model};
    }
    std::vector<sim::Distribution> services = stochastic_.model.services();
    for (const StopIndex stop : stops)
      services[stop] = pull == Lever::kShorter ? services[stop].scaled(kShorter)
                                               : sim::Distribution::fixed(services[stop].mean());
    return {stochastic_.problem, stochastic_.model.with_services(std::move(services))};
  }

  // A route knows nothing of another's stops, so one changed problem serves a stop on every route.
  void pull_each_stop() {
    std::vector<std::size_t> starts;
    std::size_t longest = 0;
    for (const routing::Route& route : plan_.routes) {
      starts.push_back(levers_.stops.size());
      longest = std::max(longest, route.stops.size());
      for (const StopIndex stop : route.stops)
        levers_.stops.push_back({stochastic_.problem.stops()[stop].id});
    }
    for (std::size_t position = 0; position < longest && !is_cancelled(); ++position) {
      if (run_.on_progress)
        run_.on_progress(
            {"trying levers", static_cast<double>(position) / static_cast<double>(longest)});
      tbb::parallel_for(std::size_t{0}, kLevers.size(),
                        [&](std::size_t i) { pull_at(position, kLevers.at(i), starts); });
    }
  }

  void pull_at(std::size_t position, std::pair<Lever, Effect StopLevers::*> pull,
               const std::vector<std::size_t>& starts) {
    std::vector<std::size_t> routes;
    std::vector<StopIndex> stops;
    for (std::size_t route = 0; route < plan_.routes.size(); ++route) {
      const std::vector<StopIndex>& own = plan_.routes[route].stops;
      if (position >= own.size() || !does_anything(pull.first, own[position])) continue;
      routes.push_back(route);
      stops.push_back(own[position]);
    }
    if (routes.empty()) return;
    const StochasticProblem changed = pulled(pull.first, stops);
    tbb::parallel_for(std::size_t{0}, routes.size(), [&](std::size_t i) {
      levers_.stops[starts[routes[i]] + position].*pull.second = meter_(changed, {&routes[i], 1});
    });
  }

  template <class Belongs>
  [[nodiscard]] Effect pull_together(Lever pull, Belongs belongs) const {
    std::vector<std::size_t> routes;
    std::vector<StopIndex> stops;
    for (std::size_t route = 0; route < plan_.routes.size(); ++route) {
      const std::size_t before = stops.size();
      std::ranges::copy_if(
          plan_.routes[route].stops, std::back_inserter(stops),
          [&](StopIndex stop) { return belongs(stop) && does_anything(pull, stop); });
      if (stops.size() > before) routes.push_back(route);
    }
    return stops.empty() || is_cancelled() ? Effect() : meter_(pulled(pull, stops), routes);
  }

  void pull_each_group() {
    const std::vector<routing::Stop>& stops = stochastic_.problem.stops();
    for (const StopIndex stop : stochastic_.problem.customers()) {
      if (!stops[stop].group.empty() &&
          std::ranges::count(levers_.groups, stops[stop].group, &StopLevers::name) == 0)
        levers_.groups.push_back({stops[stop].group});
    }
    tbb::parallel_for(std::size_t{0}, levers_.groups.size() * kLevers.size(), [&](std::size_t i) {
      StopLevers& group = levers_.groups[i / kLevers.size()];
      const auto [pull, effect] = kLevers.at(i % kLevers.size());
      group.*effect =
          pull_together(pull, [&](StopIndex stop) { return stops[stop].group == group.name; });
    });
  }

  void remove_each_kind() {
    const ServiceModel& model = stochastic_.model;
    if (!std::ranges::all_of(model.services(), &sim::Distribution::is_fixed))
      levers_.randomness.push_back(
          {"stops",
           pull_together(Lever::kWithoutVariance, [](StopIndex /*stop*/) { return true; })});
    std::vector<std::size_t> all(plan_.routes.size());
    std::iota(all.begin(), all.end(), 0);
    const auto add = [&](const char* name, ServiceModel changed) {
      if (!is_cancelled())
        levers_.randomness.push_back(
            {name, meter_({stochastic_.problem, std::move(changed)}, all)});
    };
    for (const RandomnessKind& kind : kRandomnessKinds) {
      if (std::ranges::any_of(kind.keys, [&](const char* key) {
            return model.variation().*variation_key(key).member > 0;
          }))
        add(kind.name, without(model, kind));
    }
    if (const Recording* recording = stochastic_.day.recording();
        recording != nullptr && recording->has_driving()) {
      Recording stops_alone = *recording;
      std::erase_if(stops_alone.columns,
                    [](const auto& entry) { return entry.first.first != Quantity::kService; });
      add("recorded_driving", detail::with_recording(model, std::move(stops_alone)));
    }
  }

  const StochasticProblem& stochastic_;
  const routing::Plan& plan_;
  const RunOptions& run_;
  EffectMeter meter_;
  Levers levers_;
};

}  // namespace

std::optional<Levers> find_levers(const StochasticProblem& stochastic, const routing::Plan& plan,
                                  const RunOptions& run) {
  return LeverFinder(stochastic, plan, run).find();
}

}  // namespace routesim::models
