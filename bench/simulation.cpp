// Simulated days a second for one plan, beside the loop that a competent user would write.
//   routesim_bench PROBLEM PLAN [Google Benchmark's flags]
#include "models/simulation/simulation.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include <benchmark/benchmark.h>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/lognormal_distribution.hpp>
#include <boost/random/mersenne_twister.hpp>

#include "models/evaluation/run_options.hpp"
#include "routesim/routesim.hpp"
#include "routing/search/core/random.hpp"
#include "sim/sampling/kernels.hpp"

namespace routesim::bench {
namespace {

constexpr double kCv = 0.5;
constexpr std::uint64_t kDays = 1 << 20;
constexpr std::uint64_t kScoringDays = 1 << 16;

struct Workload {
  routing::Problem problem;
  routing::Plan plan;

  [[nodiscard]] models::ServiceModel model(const sim::Distribution& shape) const {
    std::vector<sim::Distribution> services;
    for (const routing::Stop& stop : problem.stops())
      services.push_back(shape.scaled(stop.service / shape.mean()));
    return models::ServiceModel(services);
  }
};

void report_days(benchmark::State& state, double days) {
  state.counters["days_per_second"] =
      benchmark::Counter(days, benchmark::Counter::kIsIterationInvariantRate);
}

/// What the peer keeps of a route's duration or of the plan's cost.
struct Tally {
  double sum = 0;
  double squares = 0;
  double overtime = 0;
  double late_days = 0;
  std::array<std::uint32_t, 1024> histogram{};

  void add(double value, double typical) {
    sum += value;
    squares += value * value;
    ++histogram[std::min(1023, static_cast<int>(value * 256 / typical))];
  }
};

template <class Distribution>
void boost_loop(benchmark::State& state, const Workload& work,
                const std::function<Distribution(double)>& with_mean) {
  constexpr int kPeerDays = 4000;
  std::vector<routing::Schedule> routes;
  std::vector<Distribution> services;
  double typical_cost = 0;
  for (const routing::Route& route : work.plan.routes) {
    typical_cost += routes.emplace_back(schedule(work.problem, route)).cost;
    for (const routing::StopIndex stop : route.stops)
      services.push_back(with_mean(work.problem.stops()[stop].service));
  }
  boost::random::mt19937_64 engine(1);
  std::vector<Tally> tallies(routes.size() + 1);
  std::vector<std::uint64_t> days_by_late_routes(routes.size() + 1);
  while (state.KeepRunning()) {
    for (int day = 0; day < kPeerDays; ++day) {
      auto service = services.begin();
      double cost = 0;
      std::size_t late = 0;
      for (std::size_t i = 0; i < routes.size(); ++i) {
        const routing::VehicleType& type = work.problem.fleet()[work.plan.routes[i].vehicle_type];
        double duration = routes[i].travel;
        for (std::size_t stop = 0; stop < routes[i].visits.size(); ++stop)
          duration += (*service++)(engine);
        const double overtime = std::max(0.0, duration - routes[i].limit);
        tallies[i].add(duration, routes[i].duration);
        tallies[i].overtime += overtime;
        tallies[i].late_days += overtime > 0 ? 1 : 0;
        late += overtime > 0 ? 1 : 0;
        cost += type.fixed_cost + type.cost_per_time * duration + type.overtime_cost * overtime;
      }
      tallies.back().add(cost, typical_cost);
      ++days_by_late_routes[late];
    }
    benchmark::DoNotOptimize(tallies.data());
    benchmark::DoNotOptimize(days_by_late_routes.data());
  }
  report_days(state, kPeerDays);
}

void evaluating(benchmark::State& state, const Workload& work, const sim::Distribution& shape,
                int threads) {
  const models::ServiceModel model = work.model(shape);
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(
        evaluate(work.problem, model, {work.plan},
                 {.run = {.replications = kDays, .threads = threads, .explain = false}}));
  }
  report_days(state, kDays);
}

/// Plans that have no route in common, which is the dearest case: the stops are dealt out afresh.
void scoring(benchmark::State& state, const Workload& work, std::size_t count) {
  std::vector<routing::Plan> plans(count, work.plan);
  routing::Random random(1);
  std::vector<routing::StopIndex> stops = work.problem.customers();
  for (routing::Plan& plan : std::span(plans).subspan(1)) {
    random.shuffle(stops);
    auto next = stops.begin();
    for (routing::Route& route : plan.routes)
      std::ranges::generate(route.stops, [&] { return *next++; });
  }
  const models::StochasticProblem stochastic(
      work.problem, work.model(sim::Distribution::with_mean(sim::Family::kLognormal, 1, kCv)));
  while (state.KeepRunning()) {
    models::on_threads(1, [&] {
      benchmark::DoNotOptimize(
          models::Simulation(stochastic, plans, {.count = kScoringDays}, models::Detail::kScores)
              .cost(0));
    });
  }
  report_days(state, kScoringDays);
}

void bare_generator(benchmark::State& state, const Workload& work) {
  sim::Generators generators{};
  alignas(64) std::array<std::uint32_t, sim::kBlockDays> bits{};
  while (state.KeepRunning()) {
    for (const routing::StopIndex stop : work.problem.customers()) {
      sim::seed_generators(generators, {.item = static_cast<std::uint32_t>(stop)},
                           sim::Use::kValues);
      sim::draw_bits(generators, bits);
    }
  }
  report_days(state, sim::kBlockDays);
}

std::vector<sim::Distribution> every_family() {
  using enum sim::Family;
  std::vector<sim::Distribution> shapes;
  for (const sim::Family family :
       {kLognormal, kGamma, kLogLogistic, kWeibull, kNormal, kUniform, kPert, kTriangular}) {
    shapes.push_back(sim::Distribution::with_mean(family, 1, kCv));
  }
  std::vector<double> observed(10'000);
  for (std::size_t i = 0; i < observed.size(); ++i)
    observed[i] = shapes[0].quantile((static_cast<double>(i) + 0.5) / 1e4);
  shapes.push_back(sim::Distribution::exponential(1));
  shapes.push_back(sim::Distribution::empirical(observed));
  shapes.push_back(
      sim::Distribution::mixture({{19, shapes[0]}, {1, sim::Distribution::exponential(5)}}));
  return shapes;
}

void register_all(const Workload& work) {
  const auto add = [](const std::string& name, auto run) {
    benchmark::RegisterBenchmark(name.c_str(), run)->UseRealTime()->Unit(benchmark::kMillisecond);
  };
  add("boost/lognormal", [&](benchmark::State& state) {
    const double variance = std::log1p(kCv * kCv);
    boost_loop<boost::random::lognormal_distribution<>>(state, work, [&](double mean) {
      return boost::random::lognormal_distribution<>(std::log(mean) - variance / 2,
                                                     std::sqrt(variance));
    });
  });
  add("boost/gamma", [&](benchmark::State& state) {
    boost_loop<boost::random::gamma_distribution<>>(state, work, [](double mean) {
      return boost::random::gamma_distribution<>(1 / (kCv * kCv), mean * kCv * kCv);
    });
  });
  for (const sim::Distribution& shape : every_family()) {
    add("evaluate/" + std::string(name_of(shape.family())),
        [&work, shape](benchmark::State& state) { evaluating(state, work, shape, 1); });
  }
  add("two_threads/lognormal",
      [&](benchmark::State& state) { evaluating(state, work, every_family().front(), 2); });
  for (const std::size_t count : {1, 100})
    add("score/" + std::to_string(count),
        [&work, count](benchmark::State& state) { scoring(state, work, count); });
  add("generator", [&](benchmark::State& state) { bare_generator(state, work); });
}

}  // namespace
}  // namespace routesim::bench

int main(int argc, char** argv) try {
  using namespace routesim;
  benchmark::Initialize(&argc, argv);
  if (argc != 3) throw routing::InputError("usage: routesim_bench PROBLEM PLAN");
  if (const char* widest = std::getenv("ROUTESIM_VECTORS")) sim::use_no_wider_vectors_than(widest);
  bench::Workload work{routing::read_problem(argv[1])};
  work.plan = routing::read_plan(argv[2], work.problem);
  bench::register_all(work);
  benchmark::AddCustomContext("vector_target", sim::vector_target());
  benchmark::RunSpecifiedBenchmarks();
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
