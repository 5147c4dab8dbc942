#include "terminal/console.hpp"

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdio>

#include <fmt/format.h>
#include <unistd.h>

#include "support/lines.hpp"
#include "support/whole_file.hpp"
#include "support/wording.hpp"
#include "terminal/layout.hpp"

namespace routesim::tools {
namespace {

constexpr const char* kWipeLine = "\r\033[K";

// A signal handler can reach nothing but a global.
std::atomic<bool> interrupted = false;

void to_standard_error(const std::string& text) { std::fputs(text.c_str(), stderr); }

void report(std::string_view kind, std::string_view message) {
  if (::isatty(STDERR_FILENO) != 0) to_standard_error(kWipeLine);
  LineReader lines(message);
  for (Line line; lines.next(line);)
    to_standard_error(fmt::format("routesim: {}: {}\n", kind, printable(line.text)));
}

}  // namespace

void print(std::string_view text) { write_all(STDOUT_FILENO, text, "to standard output"); }

void complain(std::string_view message) { report("error", message); }

void warn(const std::string& message) { report("warning", message); }

ProgressBar::ProgressBar(bool wanted) : is_shown_(wanted && ::isatty(STDERR_FILENO) != 0) {}

ProgressBar::~ProgressBar() {
  if (is_shown_) to_standard_error(kWipeLine);
}

void ProgressBar::show(std::string_view stage, double done) {
  constexpr int kWidth = 30;
  const Clock::time_point now = Clock::now();
  if (stage != stage_) {
    stage_ = stage;
    start_ = now;
    done_at_start_ = done;
  }
  if (!is_shown_ || now - last_drawn_ < std::chrono::milliseconds(100)) return;
  last_drawn_ = now;
  const double seconds = std::chrono::duration<double>(now - start_).count();
  const std::string left =
      seconds > 0.5 && done > done_at_start_
          ? fmt::format(", {} left", span_of_time(seconds * (1 - done) / (done - done_at_start_)))
          : "";
  const std::string filled(std::clamp(static_cast<int>(done * kWidth), 0, kWidth), '#');
  to_standard_error(
      fmt::format("{}{} [{:.<{}}] {:.0f}%{}", kWipeLine, stage, filled, kWidth, 100 * done, left));
}

void catch_interrupt() {
  struct sigaction action {};
  action.sa_handler = [](int) { interrupted = true; };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  ::sigaction(SIGINT, &action, nullptr);
  // These often come twice: to the process, and to its group. Under nohup a hang-up stays ignored.
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGTERM, SIGHUP}) {
    struct sigaction before {};
    ::sigaction(number, nullptr, &before);
    if (before.sa_handler != SIG_IGN) ::sigaction(number, &action, nullptr);
  }
}

bool was_interrupted() { return interrupted; }

}  // namespace routesim::tools
