#include "models/io/file_kinds.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "routesim/routing/error.hpp"
#include "support/whole_file.hpp"
#include "support/words.hpp"

namespace routesim::models {

std::string extension_of(const std::filesystem::path& path) {
  const std::string extension = lowercase(path.extension().string());
  return extension == ".hdf5" ? ".h5" : extension;
}

std::string kind_of(const std::filesystem::path& path, FileKinds kinds) {
  std::string kind = extension_of(path);
  if (std::ranges::find(kinds, kind) != kinds.end()) return kind;
  throw routing::InputError(fmt::format("cannot write {}: its name must end in one of {}",
                                        path.string(), fmt::join(kinds, " ")));
}

void check_outputs(std::span<const std::filesystem::path> outputs, FileKinds kinds,
                   std::span<const std::filesystem::path> inputs) {
  for (const std::filesystem::path& output : outputs) {
    kind_of(output, kinds);
    require_writable(output, inputs);
  }
}

}  // namespace routesim::models
