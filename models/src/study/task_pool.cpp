#include "study/task_pool.hpp"

#include <utility>

namespace routesim::models {

TaskPool::TaskPool(const StudyWork& work, int workers, int threads_each,
                   std::function<bool()> cancelled)
    : cancelled_(std::move(cancelled)) {
  for (int i = 0; i < workers; ++i)
    workers_.emplace_back([this, &work, threads_each] { serve(work, threads_each); });
}

TaskPool::~TaskPool() {
  const std::scoped_lock lock(mutex_);
  is_closing_ = true;
  assigned_.notify_all();
}

void TaskPool::assign(std::size_t task) {
  const std::scoped_lock lock(mutex_);
  waiting_.push_back(task);
  assigned_.notify_one();
}

std::vector<TaskPool::Finished> TaskPool::collect(std::chrono::milliseconds patience) {
  std::unique_lock lock(mutex_);
  finished_signal_.wait_for(lock, patience, [&] { return !finished_.empty() || failure_; });
  if (failure_) std::rethrow_exception(failure_);
  return std::exchange(finished_, {});
}

void TaskPool::serve(const StudyWork& work, int threads) {
  std::unique_lock lock(mutex_);
  while (true) {
    assigned_.wait(lock, [&] { return is_closing_ || !waiting_.empty(); });
    if (is_closing_) return;
    Finished done{waiting_.front()};
    waiting_.pop_front();
    lock.unlock();
    std::exception_ptr failure;
    try {
      done.record = work.perform(done.task, threads,
                                 [&] { return is_closing_ || (cancelled_ && cancelled_()); });
    } catch (...) {
      failure = std::current_exception();
    }
    lock.lock();
    if (failure) failure_ = failure;
    finished_.push_back(std::move(done));
    finished_signal_.notify_one();
  }
}

}  // namespace routesim::models
