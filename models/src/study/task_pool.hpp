// The threads that do a study's tasks in one process.
#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "study/work.hpp"

namespace routesim::models {

class TaskPool {
 public:
  struct Finished {
    std::size_t task = 0;
    std::string record;  ///< empty if the task was cancelled
  };

  /// Each of the `workers` does one task at a time, with `threads_each` threads.
  TaskPool(const StudyWork& work, int workers, int threads_each, std::function<bool()> cancelled);
  TaskPool(const TaskPool&) = delete;
  TaskPool& operator=(const TaskPool&) = delete;
  ~TaskPool();

  void assign(std::size_t task);

  /// Waits at most `patience` for something to finish. Rethrows what a task threw.
  std::vector<Finished> collect(std::chrono::milliseconds patience);

 private:
  void serve(const StudyWork& work, int threads);

  std::function<bool()> cancelled_;
  std::atomic<bool> is_closing_ = false;
  std::mutex mutex_;
  std::condition_variable assigned_;
  std::condition_variable finished_signal_;
  std::deque<std::size_t> waiting_;
  std::vector<Finished> finished_;
  std::exception_ptr failure_;
  std::vector<std::jthread> workers_;  // last, so that they are joined before the rest goes
};

}  // namespace routesim::models
