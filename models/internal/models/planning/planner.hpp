// Finds the plans that `solve` reports.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/planning/archive.hpp"
#include "routesim/models/options.hpp"

namespace routesim::models {

/// In the order of Algorithm.
inline constexpr std::array<std::string_view, 3> kAlgorithmNames = {"auto", "sr-gcws", "cws"};

inline constexpr double kMaxTimeLimit = 1e8;  // seconds

struct Findings {
  std::vector<Candidate> ranked;  ///< never empty
  std::optional<Candidate> with_fewer_vehicles;
  std::optional<Candidate> with_mean_times;
  std::vector<std::string> obstacles;
  std::vector<std::string> notes;
  std::uint64_t iterations = 0;
  std::uint64_t mean_time_iterations = 0;  ///< those of them that `with_mean_times` had
};

enum class Aim {
  kReport,      ///< also plans with mean times, and leaves time for simulating what is reported
  kPlansAlone,  ///< spends the whole budget on the target
  kGlance,      ///< the same, and neither refines its plans nor explains why they fall short
};

Findings find_plans(const StochasticProblem& stochastic, const SolveOptions& options, Aim aim);

/// The budget for a problem of this size when none is given.
double usual_iterations(std::size_t customers, const SolveOptions& options);

}  // namespace routesim::models
