// Keeps the records of a study's finished tasks, so that work survives any kind of stop.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <string>

#include "routesim/routing/error.hpp"

namespace routesim::models {

/// A file that only grows, a line for each record, each line with its checksum. A line cut off by a
/// kill or a full disk fails its checksum, and that task is done again.
class Journal {
 public:
  using Replay = std::function<void(std::size_t task, const std::string& record)>;

  /// With `replay`, hands it the records already there and goes on after them; throws InputError if
  /// they belong to another fingerprint. Without it, moves an earlier journal aside.
  Journal(std::filesystem::path path, const std::string& fingerprint, const Replay& replay,
          const routing::WarningHandler& warn);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal();

  void append(std::size_t task, const std::string& record);

  /// For when the results are safely written.
  void remove() const;

 private:
  void open_and_lock();
  [[nodiscard]] std::size_t replay_records(const std::string& heading, const Replay& replay) const;
  void write_line(const std::string& text);

  std::filesystem::path path_;
  int descriptor_ = -1;
  std::chrono::steady_clock::time_point last_sync_;
};

}  // namespace routesim::models
