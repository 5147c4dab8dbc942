// A problem.toml: which files and sheets hold a problem, and what their headings mean.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "support/headings.hpp"
#include "support/text_file.hpp"

namespace routesim::routing {

/// What is left empty is found by its usual name.
struct SheetLayout {
  std::string file;  ///< may have a * in it
  std::string sheet;
  std::string unit;  ///< of a matrix
  Renaming columns;
  std::string origin;
};

struct Layout {
  SheetLayout stops;
  SheetLayout fleet;
  SheetLayout durations;
  SheetLayout distances;
  SheetLayout plan;  ///< only its columns

  std::optional<std::array<double, 2>> depot;
  std::string depot_id;
  std::optional<TimeUnit> time_unit;
  std::optional<double> speed;

  SheetLayout traffic;  ///< its unit is that of its matrices
};

inline constexpr const char* kLayoutFile = "problem.toml";

Layout read_layout(const TextFile& file, Faults& faults);

}  // namespace routesim::routing
