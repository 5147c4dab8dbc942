#include "python/core/calls.hpp"

#include "cli/option_flags.hpp"
#include "models/fitting/log_fit.hpp"
#include "models/io/run_study.hpp"
#include "models/io/streets.hpp"
#include "terminal/check_summary.hpp"
#include "terminal/fit_summary.hpp"

namespace routesim::python {
namespace {

/// Gives the keywords to the command's own `flags`, and to those that all runs have. Returns
/// whether `reliability` was among them.
bool prepare_run(Session& session, tools::Flags& flags, const Keywords& keywords,
                 models::Target& target, models::RunOptions& run) {
  bool has_reliability = false;
  bool skips_explaining = false;
  tools::declare_target(flags, target, has_reliability);
  tools::declare_simulation(flags, run);
  flags.toggle("--no-explain", "", skips_explaining);
  take_keywords(flags, keywords);
  run.explain = !skips_explaining;
  session.watch(run);
  return has_reliability;
}

models::Result with_streets(Session& session, const ReadProblem& read, models::Result result) {
  follow_streets(result, read.osrm, read.osrm_timeout, session.warn());
  return result;
}

models::StudyOptions study_options(Session& session, const Keywords& keywords) {
  models::StudyOptions options{.warn = session.warn()};
  tools::Flags flags;
  tools::declare_threads(flags, options.threads);
  flags.toggle("--resume", "", options.resume);
  take_keywords(flags, keywords);
  session.watch(options);
  return options;
}

}  // namespace

Document check(const ReadProblem& read, const ModelSource& source,
               const std::optional<routing::Plan>& plan) {
  const models::CheckResult result = models::check(read.problem, source.model, {plan});
  return {to_json(result), tools::summary_of(result)};
}

models::Result evaluate(Session& session, const ReadProblem& read, const ModelSource& source,
                        const std::vector<routing::Plan>& plans, const Keywords& keywords) {
  models::EvaluateOptions options;
  tools::Flags flags;
  tools::declare_method(flags, options);
  prepare_run(session, flags, keywords, options.target, options.run);
  if (options.method == models::Method::kExact && options.run.precision)
    throw routing::InputError(
        "`precision` needs simulated days, which the exact method has none of");
  const auto threads = tools::allow_threads(options.run.threads);
  return with_streets(session, read, models::evaluate(read.problem, source.model, plans, options));
}

models::Result solve(Session& session, const ReadProblem& read, const ModelSource& source,
                     const std::optional<routing::Plan>& initial, const Keywords& keywords) {
  models::SolveOptions options{.initial = initial};
  tools::Flags flags;
  tools::declare_search(flags, options);
  const bool has_reliability = prepare_run(session, flags, keywords, options.target, options.run);
  tools::drop_usual_reliability(options.target, has_reliability);
  const auto threads = tools::allow_threads(options.run.threads);
  return with_streets(session, read, models::solve(read.problem, source.model, options));
}

Document fit(Session& session, const TableSource& log, const ReadProblem* roads,
             const Keywords& keywords) {
  models::FitOptions options{.warn = session.warn()};
  tools::Flags flags;
  tools::declare_log(flags, options);
  tools::declare_fit(flags, options);
  take_keywords(flags, keywords);
  if (roads != nullptr) options.problem = roads->problem;
  Faults faults(options.warn);
  const auto* const path = std::get_if<std::filesystem::path>(&log);
  const models::FitResult result =
      path != nullptr ? models::fit(*path, options)
                      : models::fit_text(text_of(log, "", faults), options, faults);
  return {to_json(result), tools::summary_of(result)};
}

models::StudyResult study_file(Session& session, const std::filesystem::path& file,
                               const std::vector<std::filesystem::path>& output,
                               const Keywords& keywords) {
  models::StudyOptions options = study_options(session, keywords);
  options.output = output;
  const auto threads = tools::allow_threads(options.threads);
  return models::study(file, options);
}

models::StudyResult study_problem(Session& session, const std::string& text,
                                  const ReadProblem& read, const ModelSource& source,
                                  const std::vector<routing::Plan>& plans,
                                  const Keywords& keywords) {
  const models::StudyOptions options = study_options(session, keywords);
  Faults faults(options.warn);
  models::Study study = models::read_study({"study", text}, faults);
  study.given = {read.problem, source.file, plans};
  const auto threads = tools::allow_threads(options.threads);
  return models::run_study(std::move(study), options);
}

}  // namespace routesim::python
