// Hands a study's tasks to threads, and to other processes, as they come free.
#pragma once

#include <functional>
#include <string>

#include "routesim/models/cluster.hpp"
#include "routesim/models/options.hpp"
#include "study/work.hpp"

namespace routesim::models {

struct DispatchOptions {
  int threads = 0;             ///< in this process; 0 means all
  Cluster* cluster = nullptr;  ///< none for a run on one machine

  /// These two are called on the calling thread.
  std::function<void(std::size_t task, const std::string& record)> on_record;
  std::function<void(const Progress&)> on_progress;
  std::function<bool()> cancelled;
};

/// Does every task that is not yet done, working too while it leads. Returns false if cancelled.
bool lead_study(StudyWork& work, const DispatchOptions& options);

/// For the other ranks: does what the leader asks until it has no more.
void assist_study(StudyWork& work, const DispatchOptions& options);

}  // namespace routesim::models
