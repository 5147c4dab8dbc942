// The commands, with keywords for flags. None of them touches Python.
#pragma once

#include "python/core/model_source.hpp"

namespace routesim::python {

/// The JSON, and the summary that the program would print.
using Document = std::pair<std::string, std::string>;

/// The keywords of each step of a call, from which routesim/_flags.py is generated.
std::map<std::string, std::vector<KeywordFacts>> keyword_groups();

Document check(const ReadProblem& read, const ModelSource& source,
               const std::optional<routing::Plan>& plan);
models::Result evaluate(Session& session, const ReadProblem& read, const ModelSource& source,
                        const std::vector<routing::Plan>& plans, const Keywords& keywords);
/// `progress` is the log, if there is one.
models::Result forecast(Session& session, const ReadProblem& read, const ModelSource& source,
                        const routing::KeptPlan& plan, const std::optional<TableSource>& progress,
                        const Keywords& keywords);
models::Result solve(Session& session, const ReadProblem& read, const ModelSource& source,
                     const std::optional<routing::Plan>& initial,
                     const std::optional<routing::KeptPlan>& keep,
                     const std::optional<TableSource>& progress, const Keywords& keywords);
/// `roads` may be null.
Document fit(Session& session, const TableSource& log, const ReadProblem* roads,
             const Keywords& keywords);

models::StudyResult study_file(Session& session, const std::filesystem::path& file,
                               const std::vector<std::filesystem::path>& output,
                               const Keywords& keywords);
/// `text` is a study file's, whose problem and plans are those given.
models::StudyResult study_problem(Session& session, const std::string& text,
                                  const ReadProblem& read, const ModelSource& source,
                                  const std::vector<routing::Plan>& plans,
                                  const Keywords& keywords);

}  // namespace routesim::python
