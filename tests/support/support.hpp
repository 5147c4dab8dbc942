// What many tests need: small problems from text, and checks on estimates.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "routesim/routesim.hpp"

namespace routesim::testing {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

/// Three customers that can be checked on paper. The route a, b, c drives 10 + 4 + 5 + 12 = 31 and
/// serves for 18.
struct Sheets {
  std::string stops = "id,demand,service\ndepot,0,0\na,2,5\nb,3,6\nc,4,7\n";
  std::string fleet = "type,count,capacity,max_duration\nvan,2,10,60\n";
  std::string durations =
      "from,depot,a,b,c\ndepot,0,10,20,30\na,11,0,4,9\nb,21,8,0,5\nc,12,13,14,0\n";
  std::string distances;
  routing::ReadOptions options;

  /// The texts are the files' bytes; an empty one is a file that is not there.
  [[nodiscard]] routing::Problem read() const;
};

routing::Problem problem_from(const std::string& text, const routing::ReadOptions& options = {});
routing::Plan plan_from(const std::string& text, const routing::Problem& problem,
                        const routing::WarningHandler& warn = {});
models::ServiceModel model_from(const std::string& toml, const routing::Problem& problem,
                                const models::ModelOptions& options = {});

routing::Plan plan_of(const std::vector<std::vector<routing::StopIndex>>& routes);

/// Every customer is at the depot, so a route takes just its service times.
routing::Problem problem_without_travel(const std::vector<double>& services, double limit,
                                        double overtime_cost = 0);

/// Asymmetric times that break the triangle inequality, and a mixed fleet.
routing::Problem random_problem(int customers, std::uint64_t seed);

/// The message of the InputError or invalid_argument that `action` throws, or "no error".
std::string error_from(const std::function<void()>& action);

inline routing::WarningHandler collect_in(std::vector<std::string>& warnings) {
  return [&warnings](const std::string& warning) { warnings.push_back(warning); };
}

/// Within four standard errors of `truth`, with a standard error of at most `largest_error`.
::testing::AssertionResult agrees(const sim::Estimate& estimate, double truth,
                                  double largest_error);
::testing::AssertionResult agrees(const sim::Proportion& proportion, double truth,
                                  double largest_error);

/// P(a gamma of this whole shape and scale 1 exceeds x), by Erlang's finite sum.
double erlang_tail(int shape, double x);

/// Empty at first, and removed afterwards.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace routesim::testing
