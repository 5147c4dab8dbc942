// Scores plans in one scenario.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "models/io/study_figures.hpp"
#include "models/uncertainty/stochastic_problem.hpp"
#include "routesim/models/options.hpp"

namespace routesim::models {

/// NaN where a plan has no figures.
using StudyFigures = std::array<double, kStudyFigures.size()>;

StudyFigures no_figures();

constexpr std::size_t figure_named(std::string_view name) {
  std::size_t index = 0;
  while (kStudyFigures.at(index) != name) ++index;
  return index;
}

/// The days on which every candidate is scored.
inline constexpr std::uint64_t kShortRun = 8192;

struct ScoringTask {
  const StochasticProblem& stochastic;  ///< chooses the best, and gives the verdicts
  const StochasticProblem& reported;    ///< the same, unless recorded days are held out
  Target target;
  std::uint64_t seed;
  std::uint64_t replications;

  std::span<const routing::Plan> plans;           ///< a plan's id is its position here
  std::vector<std::size_t> candidates;            ///< the plans for this scenario's problem
  std::vector<std::optional<std::size_t>> shown;  ///< the plans that get a row of their own
  std::function<bool()> cancelled;                ///< once it is true, the figures are of no use
};

/// A row for the best of the candidates, then one for each plan shown. Where no candidate is valid,
/// the first row has no figures and the others no differences.
std::vector<StudyFigures> score_scenario(const ScoringTask& task);

}  // namespace routesim::models
