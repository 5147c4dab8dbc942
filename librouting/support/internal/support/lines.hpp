// A text line by line.
#pragma once

#include <cstddef>
#include <string_view>

namespace routesim {

/// A line of a file, trimmed, with its number.
struct Line {
  std::string_view text;
  std::size_t number = 0;
};

/// Hands out the lines of a text that are not blank.
class LineReader {
 public:
  explicit LineReader(std::string_view text, std::size_t first_number = 1)
      : rest_(text), next_number_(first_number) {}

  bool next(Line& line);

 private:
  std::string_view rest_;
  std::size_t next_number_;
};

}  // namespace routesim
