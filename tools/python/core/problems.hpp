// Problems and plans from files, and from tables that Python made.
#pragma once

#include <filesystem>
#include <variant>

#include "cli/common_flags.hpp"
#include "python/core/keywords.hpp"
#include "python/core/session.hpp"
#include "routing/io/common/given_matrix.hpp"
#include "support/text_file.hpp"

namespace routesim::python {

struct ReadProblem {
  routing::Problem problem;
  bool unit_was_given = false;
  std::filesystem::path path;               ///< its problem.toml may give headings for plans
  std::map<std::string, std::string> osrm;  ///< the servers that know its streets
  double osrm_timeout = 0;
};

using TableSource = std::variant<TextFile, std::filesystem::path>;
/// With the unit of its plain numbers, which may be empty.
using MatrixSource =
    std::pair<std::variant<TextFile, routing::GivenMatrix, std::filesystem::path>, std::string>;

/// A table of traffic that is no file, with the matrices that its cells stand for.
using TrafficSource = std::optional<std::pair<TextFile, std::map<std::string, MatrixSource>>>;

/// A workbook's sheet is the one that the path names, or else one with these words in its name.
TextFile text_of(const TableSource& source, std::string_view sheet_words, Faults& faults);

/// What `read` gives, with the keywords of reading.
ReadProblem read_with(Session& session, const Keywords& keywords, const TrafficSource& traffic,
                      const tools::Inputs::Reader& read);

ReadProblem read_problem(Session& session, const std::filesystem::path& path,
                         const Keywords& keywords, const TrafficSource& traffic,
                         const std::vector<std::filesystem::path>& solutions);
ReadProblem problem_of_tables(Session& session, const std::string& name, const TableSource& stops,
                              const TableSource& fleet,
                              const std::optional<MatrixSource>& durations,
                              const std::optional<MatrixSource>& distances,
                              const Keywords& keywords, const TrafficSource& traffic);
routing::KeptPlan read_plan(Session& session, const ReadProblem& read, const TableSource& source,
                            bool keeps);

}  // namespace routesim::python
