#include "support/whole_file.hpp"

#include <cerrno>
#include <system_error>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/public_names.hpp"

namespace routesim {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const fs::path& path) {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), "cannot write " + path.string());
}

}  // namespace

PendingFile::PendingFile(const fs::path& destination) : destination_(destination) {
  std::error_code ignored;
  if (fs::is_other(destination, ignored)) {
    descriptor_ = ::open(destination.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    if (fs::is_symlink(destination, ignored)) destination_ = fs::weakly_canonical(destination);
    temporary_ = destination_;
    temporary_.replace_filename(
        fmt::format(".{}.{}.tmp", destination_.filename().string(), ::gettid()));
    descriptor_ =
        ::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
    // A file that was kept private stays so. Some file systems have no modes, which is no fault.
    if (struct stat earlier{}; descriptor_ >= 0 && ::stat(destination_.c_str(), &earlier) == 0)
      ::fchmod(descriptor_, earlier.st_mode & 0777);
  }
  if (descriptor_ < 0) fail(destination);
}

PendingFile::~PendingFile() {
  std::error_code ignored;
  if (!temporary_.empty()) {
    fs::resize_file(temporary_, 0, ignored);  // a library that failed may still have it open
    fs::remove(temporary_, ignored);
  }
  ::close(descriptor_);
}

void PendingFile::append(std::string_view bytes) { write_all(descriptor_, bytes, destination_); }

void PendingFile::commit() {
  if (temporary_.empty()) return;
  if (::fsync(descriptor_) != 0) fail(destination_);
  if (::rename(temporary_.c_str(), destination_.c_str()) != 0) fail(destination_);
  temporary_.clear();
}

void write_whole_file(const fs::path& path, std::string_view bytes) {
  PendingFile file(path);
  file.append(bytes);
  file.commit();
}

void write_all(int descriptor, std::string_view bytes, const fs::path& path) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail(path);
    if (written > 0) bytes.remove_prefix(written);
  }
}

void require_writable(const fs::path& output, std::span<const fs::path> inputs) {
  std::error_code ignored;
  for (const fs::path& input : inputs) {
    if (!fs::equivalent(output, input, ignored)) continue;
    throw InputError(
        fmt::format("{} is an input of this run; write to another file", output.string()));
  }
  if (fs::is_directory(output, ignored)) {
    throw InputError(fmt::format("cannot write {}: it is a folder", output.string()));
  }
  try {
    if (fs::exists(output, ignored) && ::access(output.c_str(), W_OK) != 0) fail(output);
    if (!fs::is_other(output, ignored)) const PendingFile trial(output);
  } catch (const std::system_error& error) {
    throw InputError(error.what());
  }
}

}  // namespace routesim
