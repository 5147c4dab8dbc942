// Tells text that has changed, or was cut off, from text that has not.
#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

#include <boost/crc.hpp>
#include <fmt/format.h>

namespace routesim::models {

using Crc64 = boost::crc_optimal<64, 0x42F0E1EBA9EA3693, ~0ULL, ~0ULL, true, true>;

/// CRC-64 (ECMA-182), as 16 hexadecimal digits.
inline std::string checksum(std::string_view bytes) {
  Crc64 crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return fmt::format("{:016x}", crc.checksum());
}

/// The same of a file's bytes, which may be too many to hold at once.
inline std::string checksum_of_file(const std::filesystem::path& path) {
  Crc64 crc;
  std::ifstream stream(path, std::ios::binary);
  std::string buffer(std::size_t{1} << 16, '\0');
  while (stream.read(buffer.data(), std::ssize(buffer)).gcount() > 0)
    crc.process_bytes(buffer.data(), stream.gcount());
  return fmt::format("{:016x}", crc.checksum());
}

}  // namespace routesim::models
