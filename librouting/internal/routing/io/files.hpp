// Problems and plans from text in any format.
#pragma once

#include <filesystem>
#include <vector>

#include "routing/io/plans/plans.hpp"
#include "routing/io/sheets/sheets.hpp"
#include "support/faults.hpp"
#include "support/text_file.hpp"

namespace routesim::routing {

/// These tell the format by the text; a file's name only improves a message.
Problem problem_from_text(const TextFile& file, const ReadOptions& options, Faults& faults);
Problem problem_from_folder(const FolderFiles& files, const ReadOptions& options, Faults& faults);
KeptPlan plan_from_text(const TextFile& file, const Problem& problem, PlanUse use, Faults& faults,
                        const Renaming& headings = {});
inline Plan plan_from_text(const TextFile& file, const Problem& problem, Faults& faults,
                           const Renaming& headings = {}) {
  return plan_from_text(file, problem, PlanUse::kFollow, faults, headings).plan;
}

/// What `read_problem` makes its problem of, for a caller that has more to change in it.
ProblemData read_problem_data(const std::filesystem::path& path, const Reading& options);

/// The same from tables that are at hand.
ProblemData data_from_folder(const FolderFiles& files, const Reading& options, Faults& faults);
/// With the options that hold for any format: rounding, the unit, the limit, traffic and what to
/// ignore.
ProblemData with_options(ProblemData data, const Reading& options, Faults& faults);

/// As `read_plan`, with the headings that the problem.toml at `problem_path` gives for plans.
KeptPlan read_plan_for(const std::filesystem::path& problem_path, const std::filesystem::path& path,
                       const Problem& problem, PlanUse use, const WarningHandler& warn);
inline Plan read_plan_for(const std::filesystem::path& problem_path,
                          const std::filesystem::path& path, const Problem& problem,
                          const WarningHandler& warn) {
  return read_plan_for(problem_path, path, problem, PlanUse::kFollow, warn).plan;
}

/// The files that `read_problem` would read, or would read if they were there.
std::vector<std::filesystem::path> files_of_problem(const std::filesystem::path& path,
                                                    const ReadOptions& options = {});

}  // namespace routesim::routing
