// A table of floats that is written once, some days at a time, and then read by column.
#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <span>
#include <vector>

namespace routesim::models {

/// A large one moves to a temporary file that has no name, so its memory does not grow with the
/// days. Any thread may read.
class DayStore {
 public:
  explicit DayStore(std::size_t columns) : columns_(columns) {}

  /// Takes days row by row: sim::kBlockDays of them, or fewer if they are the last. Throws
  /// std::system_error if the file cannot be written.
  void append(std::span<const float> rows);

  [[nodiscard]] std::uint64_t days() const { return days_; }

  /// After the last day it goes on with the first.
  void read(std::size_t column, std::uint64_t first_day, std::span<float> values) const;

 private:
  void move_to_file();

  struct Close {
    void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
  };

  std::size_t columns_;
  std::uint64_t days_ = 0;
  std::vector<std::vector<float>> blocks_;  // each column by column
  std::unique_ptr<std::FILE, Close> file_;
};

}  // namespace routesim::models
