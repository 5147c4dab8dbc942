// What a column is for, going by its heading.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace routesim {

/// A column that a reader knows.
struct ColumnSpec {
  std::string_view name;
  std::string_view other_spellings;  ///< canonical names, parted by spaces

  /// Headings that usually mean this, the likeliest first. One counts only if no likelier heading
  /// is there, and its cells fit. "hourly_rate:h" also names a unit.
  std::string_view guesses;

  enum Form {
    kText,
    kNumbers,
    kRepeated,  ///< numbers, and further columns may add a word to the name: demand_kg
  };
  Form form = kText;
};

struct Column {
  std::size_t index = 0;
  std::string name;     ///< the known name, or else the canonical form of its heading
  std::string heading;  ///< as typed
  std::string suffix;   ///< what the heading adds to the name: a unit, or a repeat's own word
  bool known = false;

  std::string label;  ///< the heading that it is read under: its own, unless it was renamed
  bool is_renamed = false;
  std::size_t doubt = 0;      ///< 0 for a sure heading; higher for each less likely guess
  std::string candidate_for;  ///< the known name that it gives, or might have given
};

/// How a user's own headings are to be read.
struct Renaming {
  struct Entry {
    std::string heading;
    std::string label;  ///< empty for a column that is not to be read
    std::string origin;
  };
  std::vector<Entry> entries;
};

Column identify(std::string_view heading, std::span<const ColumnSpec> specs);

}  // namespace routesim
