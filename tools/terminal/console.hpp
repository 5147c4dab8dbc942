// The terminal: results on standard output, all else on standard error, and Ctrl-C.
#pragma once

#include <chrono>
#include <string>
#include <string_view>

namespace routesim::tools {

/// Throws std::system_error when the output is closed or full.
void print(std::string_view text);

void complain(std::string_view message);
void warn(const std::string& message);

/// Drawn only on a terminal, and wiped when it goes out of scope.
class ProgressBar {
 public:
  explicit ProgressBar(bool wanted);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  void show(std::string_view stage, double done);

 private:
  using Clock = std::chrono::steady_clock;

  bool is_shown_;
  std::string stage_;
  double done_at_start_ = 0;
  Clock::time_point start_;
  Clock::time_point last_drawn_;
};

/// From now on Ctrl-C, SIGTERM and SIGHUP only set a flag; a second Ctrl-C ends the program.
void catch_interrupt();
bool was_interrupted();

}  // namespace routesim::tools
