// A message is a word, a number and the rest:
//   ready <places> <fingerprint>    an assistant can take that many tasks at a time
//   task <task>                     do this one
//   record <task> <record>          its result, or between the stages a search's, for all to know
//   gather 0                        the searches are over
//   stop 0                          there is nothing more
#include "study/dispatch.hpp"

#include <algorithm>
#include <chrono>

#include <fmt/format.h>
#include <tbb/global_control.h>

#include "models/evaluation/run_options.hpp"
#include "study/task_pool.hpp"

namespace routesim::models {
namespace {

using namespace std::chrono_literals;

struct Order {
  explicit Order(const std::string& text) {
    const std::size_t first = text.find(' ');
    const std::size_t second = text.find(' ', first + 1);
    word = text.substr(0, first);
    number = std::stoull(text.substr(first + 1, second - first));
    if (second != std::string::npos) rest = text.substr(second + 1);
  }

  std::string word;
  std::size_t number = 0;
  std::string rest;
};

/// A task for each thread, unless there are too few tasks to go round.
std::pair<int, int> workers_and_threads(const StudyWork& work, const DispatchOptions& options) {
  const int threads = options.threads > 0 ? options.threads : usual_threads();
  const int workers =
      std::min(threads, static_cast<int>(std::max(work.searches(), work.study().scenarios())));
  return {workers, threads / workers};
}

class Leader {
 public:
  Leader(StudyWork& work, const DispatchOptions& options, std::pair<int, int> size)
      : work_(work),
        options_(options),
        pool_(work, size.first, size.second, options.cancelled),
        free_places_(options.cluster == nullptr ? 1 : options.cluster->size()),
        absent_(free_places_.size() - 1) {
    free_places_[0] = size.first;
  }

  bool run() {
    while (absent_ > 0) listen();
    bool is_whole = run_stage(0, work_.searches(), "planning");
    if (is_whole) {
      for (std::size_t search = 0; search < work_.searches(); ++search)
        tell_all(fmt::format("record {} {}", search, work_.record_of(search)));
      tell_all("gather 0");
      work_.gather_plans();
      is_whole = run_stage(work_.searches(), work_.tasks(), "scoring");
    }
    tell_all("stop 0");
    return is_whole;
  }

 private:
  bool run_stage(std::size_t first, std::size_t last, std::string_view name) {
    std::vector<std::size_t> to_do;
    for (std::size_t task = last; task-- > first;) {
      if (!work_.is_done(task)) to_do.push_back(task);
    }
    for (left_ = to_do.size(); left_ > 0; listen()) {
      if (options_.cancelled && options_.cancelled()) return false;
      hand_out(to_do);
      if (options_.on_progress)
        options_.on_progress(
            {name, 1 - static_cast<double>(left_) / static_cast<double>(last - first)});
    }
    return true;
  }

  void hand_out(std::vector<std::size_t>& to_do) {
    for (std::size_t rank = 0; rank < free_places_.size(); ++rank) {
      for (; free_places_[rank] > 0 && !to_do.empty(); --free_places_[rank], to_do.pop_back()) {
        if (rank == 0) {
          pool_.assign(to_do.back());
        } else {
          options_.cluster->send(static_cast<int>(rank), fmt::format("task {}", to_do.back()));
        }
      }
    }
  }

  void listen() {
    for (const TaskPool::Finished& done : pool_.collect(options_.cluster == nullptr ? 100ms : 1ms))
      take(0, done.task, done.record);
    while (const auto message =
               options_.cluster == nullptr ? std::nullopt : options_.cluster->receive()) {
      const Order order(message->text);
      if (order.word == "record") {
        take(message->from, order.number, order.rest);
        continue;
      }
      if (order.rest != work_.inputs().fingerprint()) {
        throw routing::InputError(fmt::format(
            "rank {} sees other files, or another routesim, than rank 0", message->from));
      }
      free_places_[message->from] = order.number;
      --absent_;
    }
  }

  void take(int rank, std::size_t task, const std::string& record) {
    if (record.empty()) return;
    if (options_.on_record) options_.on_record(task, record);
    work_.accept(task, record);
    ++free_places_[rank];
    --left_;
  }

  void tell_all(const std::string& text) const {
    for (int rank = 1; rank < std::ssize(free_places_); ++rank) options_.cluster->send(rank, text);
  }

  StudyWork& work_;
  const DispatchOptions& options_;
  TaskPool pool_;
  std::vector<std::size_t> free_places_;  // for each rank
  std::size_t absent_;                    // ranks not yet heard from
  std::size_t left_ = 0;                  // tasks of this stage not yet done
};

}  // namespace

bool lead_study(StudyWork& work, const DispatchOptions& options) {
  return Leader(work, options, workers_and_threads(work, options)).run();
}

void assist_study(StudyWork& work, const DispatchOptions& options) {
  Cluster& cluster = *options.cluster;
  const auto [workers, threads_each] = workers_and_threads(work, options);
  TaskPool pool(work, workers, threads_each, {});
  cluster.send(0, fmt::format("ready {} {}", workers, work.inputs().fingerprint()));
  while (true) {
    while (const auto message = cluster.receive()) {
      const Order order(message->text);
      if (order.word == "stop") return;
      if (order.word == "task") pool.assign(order.number);
      if (order.word == "record") work.accept(order.number, order.rest);
      if (order.word == "gather") work.gather_plans();
    }
    for (const TaskPool::Finished& done : pool.collect(1ms))
      cluster.send(0, fmt::format("record {} {}", done.task, done.record));
  }
}

}  // namespace routesim::models
