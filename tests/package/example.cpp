#include <atomic>
#include <iostream>

#include <routesim/routesim.hpp>

int main(int argc, char** argv) try {
  using namespace routesim;
  const routing::Problem problem = routing::read_problem(argc > 1 ? argv[1] : ".");
  const models::ServiceModel model = models::make_service_model(problem, {.cv = 0.4});

  const std::atomic<bool> stop = false;  // set it from any thread to end the search early
  models::SolveOptions options{.target = {.reliability = 0.95}, .iterations = 20'000};
  options.run.cancelled = [&] { return stop.load(); };
  options.run.on_progress = [](const models::Progress& now) { std::cerr << now.done << '\r'; };

  const models::Result result = models::solve(problem, model, options);
  for (const models::PlanFigures& plan : result.plans) {
    std::cout << "cost " << plan.cost.mean << ", on time " << plan.on_time.probability << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
