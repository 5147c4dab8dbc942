// The version that routesim's own files carry.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "support/public_names.hpp"

namespace routesim {

/// Goes up only when an older routesim would misread a newer file; added keys do not count.
inline constexpr std::size_t kFormatVersion = 1;

inline void require_known_version(std::size_t version, std::string_view where) {
  if (version >= 1 && version <= kFormatVersion) return;
  throw InputError(std::string(where) + ": the format version is " + std::to_string(version) +
                   ", but this routesim reads versions 1 to " + std::to_string(kFormatVersion) +
                   "; a newer routesim may read it");
}

}  // namespace routesim
