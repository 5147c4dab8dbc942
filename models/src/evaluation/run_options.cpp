#include "models/evaluation/run_options.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include "models/simulation/simulation.hpp"
#include "support/cpu_quota.hpp"
#include "support/wording.hpp"

namespace routesim::models {

namespace {

int allowed_threads() {
  return static_cast<int>(
      tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism));
}

}  // namespace

void check_options(const RunOptions& run, const Target& target) {
  const auto require = [](bool holds, std::string_view name, auto value, std::string_view range) {
    if (!holds)
      throw routing::InputError(fmt::format("{} is {}; it must be {}", name, value, range));
  };
  for (const auto& [name, chance] : {std::pair("reliability", target.reliability),
                                     std::pair("route_reliability", target.route_reliability),
                                     std::pair("stop_reliability", target.stop_reliability),
                                     std::pair("on_time_share", target.on_time_share)}) {
    require(chance >= 0 && chance <= 1, name, chance, "a probability from 0 to 1, such as 0.95");
  }
  const std::uint64_t days = run.replications.value_or(2);
  require(days >= 2 && days <= kMaxReplications, "replications", days,
          fmt::format("from 2 to the limit of {}", grouped(kMaxReplications)));
  const double precision = run.precision.value_or(0.1);
  require(precision > 0 && precision <= 0.5, "precision", precision, "above 0 and at most 0.5");
  require(run.threads >= 0 && run.threads <= kMaxThreads, "threads", run.threads,
          fmt::format("from 0 to {}", kMaxThreads));
}

void require_whole_days(const Result& result, std::string_view asked) {
  if (result.progress)
    throw routing::InputError(fmt::format("`{}` cannot work with `progress` or `now`", asked));
}

void check_day_to_replay(std::uint64_t day) {
  if (day >= 1 && day <= kMaxReplications) return;
  throw routing::InputError(
      fmt::format("`replay` is {}; days run from 1 to {}", day, kMaxReplications));
}

int usual_threads() {
  static const int kQuota = cpu_quota().value_or(kMaxThreads);
  return std::min(kQuota, allowed_threads());
}

void on_threads(int threads, const std::function<void()>& work) {
  tbb::task_arena(threads == 0 ? usual_threads() : std::min(threads, allowed_threads()))
      .execute(work);
}

}  // namespace routesim::models
