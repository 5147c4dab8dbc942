// A table of traffic that has been found, and is still to be read.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <variant>

#include "routing/io/common/given_matrix.hpp"
#include "support/headings.hpp"
#include "support/text_file.hpp"

namespace routesim::routing {

struct TrafficTable {
  struct HeldMatrix {
    std::variant<TextFile, GivenMatrix> cells;
    std::string unit;  ///< of its plain numbers; may be empty
  };

  TextFile text;
  /// The matrices that it names lie beside this file, or are sheets of it. Without one, they are
  /// all `held`.
  std::optional<std::filesystem::path> file;
  std::map<std::string, HeldMatrix> held;
  Renaming columns;
  std::string unit;  ///< of matrices that name none; may be empty
};

}  // namespace routesim::routing
