#include "python/core/calls.hpp"

#include "cli/day_flags.hpp"
#include "cli/option_flags.hpp"
#include "models/fitting/log_fit.hpp"
#include "models/fitting/stop_log.hpp"
#include "models/io/streets.hpp"
#include "models/running/day_log.hpp"
#include "models/study/run_study.hpp"
#include "terminal/check_summary.hpp"
#include "terminal/fit_summary.hpp"

namespace routesim::python {
namespace {

/// The flags of `evaluate` or `solve` that Python has, and the options that they set.
template <class Options>
struct RunFlags {
  Options options;
  bool has_reliability = false;
  bool skips_explaining = false;
  tools::DayFlags day;
  tools::Flags flags;

  explicit RunFlags(void (*declare_own)(tools::Flags&, Options&)) {
    declare_own(flags, options);
    day.declare(flags);
    tools::declare_target(flags, options.target, has_reliability);
    tools::declare_simulation(flags, options.run);
    tools::declare_no_explain(flags, skips_explaining);
  }

  Options& take(Session& session, const Keywords& keywords) {
    take_keywords(flags, keywords);
    options.run.explain = !skips_explaining;
    session.watch(options.run);
    return options;
  }

  std::optional<models::DayLog> log_of(Session& session, const ReadProblem& read,
                                       const std::optional<TableSource>& progress) {
    if (!progress) return day.read(read.problem, session.warn());
    Faults faults(session.warn());
    models::DayLog log = models::day_log_from_text(
        text_of(*progress, models::kLogSheetWords, faults), read.problem, day.now, faults);
    log.out_of_service = day.out_of_service;
    return log;
  }
};

tools::Flags fit_flags(models::FitOptions& options) {
  tools::Flags flags;
  tools::declare_log(flags, options);
  tools::declare_fit(flags, options);
  return flags;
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

std::map<std::string, std::vector<KeywordFacts>> keyword_groups() {
  tools::Inputs inputs;
  tools::Flags roads;
  tools::declare_time_unit(roads, inputs.reading.time_unit);
  inputs.declare_speed(roads);
  inputs.declare_roads(roads);
  tools::Flags reading;
  inputs.declare_reading(reading);
  tools::Flags spread;
  inputs.declare_model(spread);
  models::FitOptions fitting;
  RunFlags search(tools::declare_search);
  tools::Revising revising;
  revising.declare(search.flags, search.options);
  return {{"Roads", facts_of(roads)},
          {"Reading", facts_of(reading)},
          {"Spread", facts_of(spread)},
          {"Method", facts_of(RunFlags(tools::declare_method).flags)},
          {"Search", facts_of(search.flags)},
          {"Fitting", facts_of(fit_flags(fitting))}};
}

Document check(const ReadProblem& read, const ModelSource& source,
               const std::optional<routing::Plan>& plan) {
  const models::CheckResult result = models::check(read.problem, source.model, {plan});
  return {to_json(result), tools::summary_of(result)};
}

models::Result evaluate(Session& session, const ReadProblem& read, const ModelSource& source,
                        const std::vector<routing::Plan>& plans, const Keywords& keywords) {
  RunFlags run(tools::declare_method);
  const models::EvaluateOptions& options = run.take(session, keywords);
  if (options.method == models::Method::kExact && options.run.precision)
    throw routing::InputError(
        "`precision` needs simulated days, which the exact method has none of");
  const auto threads = tools::allow_threads(options.run.threads);
  return with_streets(session, read, models::evaluate(read.problem, source.model, plans, options));
}

models::Result forecast(Session& session, const ReadProblem& read, const ModelSource& source,
                        const routing::KeptPlan& plan, const std::optional<TableSource>& progress,
                        const Keywords& keywords) {
  RunFlags run(tools::declare_method);
  const models::EvaluateOptions& options = run.take(session, keywords);
  const models::DayLog log = run.log_of(session, read, progress).value_or(models::DayLog());
  const auto threads = tools::allow_threads(options.run.threads);
  return with_streets(session, read,
                      models::forecast(read.problem, source.model, plan, log, options));
}

models::Result solve(Session& session, const ReadProblem& read, const ModelSource& source,
                     const std::optional<routing::Plan>& initial,
                     const std::optional<routing::KeptPlan>& keep,
                     const std::optional<TableSource>& progress, const Keywords& keywords) {
  RunFlags run(tools::declare_search);
  tools::Revising revising;
  revising.declare(run.flags, run.options);
  models::SolveOptions& options = run.take(session, keywords);
  options.initial = initial;
  options.keep = keep;
  revising.settle(read.problem, read.unit_was_given, session.warn(), options);
  options.progress = run.log_of(session, read, progress);
  tools::drop_usual_reliability(options.target, run.has_reliability, options.progress.has_value());
  const auto threads = tools::allow_threads(options.run.threads);
  return with_streets(session, read, models::solve(read.problem, source.model, options));
}

Document fit(Session& session, const TableSource& log, const ReadProblem* roads,
             const Keywords& keywords) {
  models::FitOptions options{.warn = session.warn()};
  take_keywords(fit_flags(options), keywords);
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
  study.given = {read.problem, source.file, plans, source.days};
  const auto threads = tools::allow_threads(options.threads);
  return models::run_study(std::move(study), options);
}

}  // namespace routesim::python
