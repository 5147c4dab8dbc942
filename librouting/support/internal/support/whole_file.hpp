// Output files that appear whole or not at all.
#pragma once

#include <filesystem>
#include <span>
#include <string_view>

namespace routesim {

/// A file written under a temporary name beside its destination. Unless it is committed, the
/// temporary file is removed and the destination stays as it was. Failures throw std::system_error.
class PendingFile {
 public:
  explicit PendingFile(const std::filesystem::path& destination);
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  ~PendingFile();

  /// For a library that writes the file itself.
  [[nodiscard]] const std::filesystem::path& temporary_path() const { return temporary_; }

  void append(std::string_view bytes);
  void commit();

 private:
  std::filesystem::path destination_;
  std::filesystem::path temporary_;  // empty for a device or a pipe, which is written directly
  int descriptor_ = -1;
};

void write_whole_file(const std::filesystem::path& path, std::string_view bytes);

/// Writes all of `bytes` to an open file; `path` is for the message.
void write_all(int descriptor, std::string_view bytes, const std::filesystem::path& path);

/// Throws InputError if `output` cannot be created, or is one of `inputs`.
void require_writable(const std::filesystem::path& output,
                      std::span<const std::filesystem::path> inputs = {});

}  // namespace routesim
