// A fuzz input is several files, parted by form feeds. A reader may refuse them with an InputError;
// anything else that it throws, and anything a sanitizer sees, is a finding.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

inline std::vector<std::string> files_in(const std::uint8_t* data, std::size_t size,
                                         std::size_t count) {
  std::vector<std::string> files(1);
  for (const char c : std::string_view(reinterpret_cast<const char*>(data), size)) {
    if (c == '\f') {
      files.emplace_back();
    } else {
      files.back() += c;
    }
  }
  files.resize(count);
  return files;
}
