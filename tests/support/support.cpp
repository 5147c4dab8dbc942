#include "support/support.hpp"

#include <cmath>

#include <unistd.h>

#include "formats/formats.hpp"
#include "search/random.hpp"
#include "service/model_file.hpp"

namespace routesim::testing {

routing::Problem Sheets::read() const {
  routing::Faults faults(options.warn);
  const auto file = [&](const char* name, const std::string& bytes) {
    return bytes.empty() ? std::nullopt : std::optional(routing::decode(name, bytes, faults));
  };
  return routing::problem_from_folder(
      {file("stops.csv", stops), file("fleet.csv", fleet), file("durations.csv", durations),
       file("distances.csv", distances)},
      options, faults);
}

routing::Problem problem_from(const std::string& text, const routing::ReadOptions& options) {
  routing::Faults faults(options.warn);
  return routing::problem_from_text(routing::decode("problem", text, faults), options, faults);
}

routing::Plan plan_from(const std::string& text, const routing::Problem& problem,
                        const routing::WarningHandler& warn) {
  routing::Faults faults(warn);
  return routing::plan_from_text(routing::decode("plan", text, faults), problem, faults);
}

models::ServiceModel model_from(const std::string& toml, const routing::Problem& problem,
                                const models::ModelOptions& options) {
  routing::Faults faults(options.warn);
  return make_service_model(
      problem, models::read_model_file({"model.toml", toml}, problem.data().time_unit, faults),
      options);
}

routing::Plan plan_of(const std::vector<std::vector<routing::StopIndex>>& routes) {
  routing::Plan plan;
  for (const auto& stops : routes) plan.routes.push_back({.stops = stops});
  return plan;
}

routing::Problem problem_without_travel(const std::vector<double>& services, double limit,
                                        double overtime_cost) {
  routing::ProblemData data{
      .stops = {{.id = "depot", .is_depot = true}},
      .fleet = {{.name = "van",
                 .count = services.size(),
                 .max_duration = limit,
                 .overtime_cost = overtime_cost}},
      .durations = routing::Matrix::from_points(std::vector<routing::Point>(services.size() + 1))};
  for (const double service : services)
    data.stops.push_back({.id = "c" + std::to_string(data.stops.size()), .service = service});
  return routing::Problem(std::move(data));
}

routing::Problem random_problem(int customers, std::uint64_t seed) {
  routing::Random random(seed);
  const auto between = [&](int low, int high) -> double {
    return low + random.below(high - low + 1);
  };
  routing::ProblemData data{.name = "random", .stops = {{.id = "depot", .is_depot = true}}};
  for (int i = 1; i <= customers; ++i) {
    data.stops.push_back({.id = "c" + std::to_string(i),
                          .demand = {between(1, 5)},
                          .service = between(5, 25),
                          .service_family = random.chance(0.5) ? "gamma" : "lognormal",
                          .service_cv = between(2, 9) / 10});
  }
  for (const char* name : {"van", "truck"}) {
    data.fleet.push_back({.name = name,
                          .count = 1U + random.below(2) + customers / 4U,
                          .capacity = {between(7, 20)},
                          .max_duration = between(110, 190),
                          .fixed_cost = between(0, 60),
                          .cost_per_time = between(8, 14) / 10,
                          .overtime_cost = between(0, 4),
                          .service_factor = between(8, 12) / 10});
  }
  std::vector<double> cells(data.stops.size() * data.stops.size());
  for (double& cell : cells) cell = 5 + 35 * random.unit();
  data.durations = routing::Matrix::from_cells(data.stops.size(), std::move(cells));
  return routing::Problem(std::move(data));
}

std::string error_from(const std::function<void()>& action) {
  try {
    action();
  } catch (const routing::InputError& error) {
    return error.what();
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "no error";
}

::testing::AssertionResult agrees(const sim::Estimate& estimate, double truth,
                                  double largest_error) {
  if (estimate.std_error <= largest_error &&
      std::abs(estimate.mean - truth) <= 4 * estimate.std_error)
    return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure()
         << estimate.mean << " with standard error " << estimate.std_error << " (at most "
         << largest_error << ") is not " << truth;
}

::testing::AssertionResult agrees(const sim::Proportion& proportion, double truth,
                                  double largest_error) {
  return agrees(sim::Estimate{proportion.probability, (proportion.high - proportion.low) / 3.92},
                truth, largest_error);
}

double erlang_tail(int shape, double x) {
  double sum = 0;
  for (int k = 0; k < shape; ++k) sum += std::exp(k * std::log(x) - x - std::lgamma(k + 1));
  return sum;
}

ScratchFolder::ScratchFolder() {
  std::string name = std::filesystem::temp_directory_path() / "routesim-test-XXXXXX";
  if (::mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  path_ = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace routesim::testing
