// A study from its file to its outputs, with a journal in between.
#include "models/study/run_study.hpp"

#include <algorithm>

#include "models/evaluation/run_options.hpp"
#include "models/io/file_kinds.hpp"
#include "models/study/journal.hpp"
#include "routesim/models/study.hpp"
#include "study/dispatch.hpp"
#include "study/study_result.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

bool leads(const StudyOptions& options) {
  return options.cluster == nullptr || options.cluster->rank() == 0;
}

StudyWork prepare_work(const std::filesystem::path& file, const StudyOptions& options) {
  check_options({.threads = options.threads}, {});
  const routing::WarningHandler warn = leads(options) ? options.warn : nullptr;
  Faults faults(warn);
  StudyWork work(read_study(read_text(file, faults), faults), warn);
  if (leads(options)) check_outputs(options.output, kStudyKinds, work.inputs().files());
  return work;
}

StudyResult work_and_write(StudyWork& work, const StudyOptions& options, DispatchOptions dispatch) {
  dispatch.on_progress = options.on_progress;
  dispatch.cancelled = options.cancelled;
  if (!lead_study(work, dispatch)) throw std::runtime_error("interrupted");
  StudyResult result = result_of(work);
  result.command_line = options.command_line;
  if (options.write) {
    options.write(result);
  } else {
    for (const std::filesystem::path& path : options.output) write_result(result, path);
  }
  return result;
}

StudyResult work_with_journal(StudyWork& work, const StudyOptions& options,
                              DispatchOptions dispatch) {
  const Journal::Replay accept = [&](std::size_t task, const std::string& record) {
    work.accept(task, record);
  };
  Journal journal(options.output.front().string() + ".journal", work.inputs().fingerprint(),
                  options.resume ? accept : nullptr, options.warn);
  dispatch.on_record = [&](std::size_t task, const std::string& record) {
    journal.append(task, record);
  };
  StudyResult result;
  try {
    result = work_and_write(work, options, std::move(dispatch));
  } catch (const routing::InputError&) {
    throw;
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(std::string(trimmed(error.what())) +
                             "; the finished scenarios are kept, and `resume` goes on from them");
  }
  journal.remove();
  return result;
}

}  // namespace

StudyResult study(const std::filesystem::path& file, const StudyOptions& options) {
  StudyWork work = prepare_work(file, options);
  const DispatchOptions dispatch{.threads = options.threads, .cluster = options.cluster};
  if (!leads(options)) {
    assist_study(work, dispatch);
    return {};
  }
  if (!options.output.empty()) return work_with_journal(work, options, dispatch);
  if (options.resume)
    throw routing::InputError("`resume` needs the `output` of the run that stopped");
  return work_and_write(work, options, dispatch);
}

StudyResult run_study(Study study, const StudyOptions& options) {
  check_options({.threads = options.threads}, {});
  StudyWork work(std::move(study), options.warn);
  return work_and_write(work, options, {.threads = options.threads});
}

StudyEstimate estimate_study(const std::filesystem::path& file, const StudyOptions& options) {
  const StudyWork work = prepare_work(file, options);
  if (!leads(options)) return {};

  const int ranks = options.cluster == nullptr ? 1 : options.cluster->size();
  return estimate_of(work, ranks * (options.threads > 0 ? options.threads : usual_threads()));
}

}  // namespace routesim::models
