#include "models/study/journal.hpp"

#include <cerrno>
#include <fstream>
#include <system_error>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include "study/checksum.hpp"
#include "support/whole_file.hpp"

namespace routesim::models {

Journal::Journal(std::filesystem::path path, const std::string& fingerprint, const Replay& replay,
                 const routing::WarningHandler& warn)
    : path_(std::move(path)) {
  const std::string heading = "routesim-journal 2 " + fingerprint;
  try {
    open_and_lock();
    if (!replay && std::filesystem::file_size(path_) > 0) {
      std::string aside = path_.string() + ".old";
      for (int number = 2; std::filesystem::exists(aside); ++number)
        aside = fmt::format("{}.old{}", path_.string(), number);
      std::filesystem::rename(path_, aside);
      if (warn) {
        warn(
            fmt::format("starting afresh, and moving an unfinished run to {}; to go on with it "
                        "instead, rename it back to {} and give `resume`",
                        aside, path_.string()));
      }
      ::close(descriptor_);
      open_and_lock();
    }
    const std::size_t sound_bytes = replay ? replay_records(heading, replay) : 0;
    std::filesystem::resize_file(path_, sound_bytes);
    if (sound_bytes == 0) write_line(heading);
  } catch (...) {
    ::close(descriptor_);
    throw;
  }
}

Journal::~Journal() { ::close(descriptor_); }

void Journal::open_and_lock() {
  descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  if (descriptor_ < 0)
    throw std::system_error(errno, std::generic_category(), "cannot write " + path_.string());
  // Some cluster file systems have no locks, which is no reason to stop.
  if (::flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw routing::InputError(fmt::format(
        "another run is writing {}; wait for it, or name another output", path_.string()));
  }
}

std::size_t Journal::replay_records(const std::string& heading, const Replay& replay) const {
  std::ifstream file(path_, std::ios::binary);
  std::size_t sound_bytes = 0;
  for (std::string line; std::getline(file, line) && !file.eof(); sound_bytes += line.size() + 1) {
    const std::size_t space = line.find(' ');
    const std::string text = line.substr(space + 1);
    if (line.substr(0, space) != checksum(text)) break;
    if (sound_bytes > 0) {
      replay(std::stoull(text), text.substr(text.find(' ') + 1));
    } else if (text != heading) {
      throw routing::InputError(
          fmt::format("the study, one of its inputs or routesim itself has changed since {} was "
                      "begun; undo the change, or run without `resume` to start afresh",
                      path_.string()));
    }
  }
  return sound_bytes;
}

void Journal::write_line(const std::string& text) {
  write_all(descriptor_, fmt::format("{} {}\n", checksum(text), text), path_);
  // What is written survives a kill at once; this is for a power cut.
  if (const auto now = std::chrono::steady_clock::now();
      now - last_sync_ > std::chrono::seconds(5)) {
    last_sync_ = now;
    ::fsync(descriptor_);
  }
}

void Journal::append(std::size_t task, const std::string& record) {
  write_line(fmt::format("{} {}", task, record));
}

void Journal::remove() const { std::filesystem::remove(path_); }

}  // namespace routesim::models
