// Small jobs on strings, for readers and their messages.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace routesim::routing {

/// Without the white space, no-break and zero-width spaces at either end.
std::string_view trimmed(std::string_view text);

std::string lowercase(std::string_view text);

/// Lower case, with every run of spaces and punctuation as one underscore: " Stop ID" is "stop_id".
std::string canonical_name(std::string_view text);

std::vector<std::string_view> split_words(std::string_view line);

/// With control characters replaced, so that a user's text cannot steer the terminal.
std::string printable(std::string_view text);

/// Printable, in double quotes, and cut short if it is long. An object rather than a function, so
/// that a std::string argument does not summon std::quoted.
inline constexpr struct Quoted {
  std::string operator()(std::string_view text) const;
} quoted;

/// 1234567 as "1,234,567".
std::string grouped(double value, int decimals = 0);

/// "1 stop", "2 stops".
std::string counted(std::size_t count, std::string_view one, std::string_view many = {});

/// The known name that `name` is probably a misspelling of, or an empty string.
std::string likely_meaning(std::string_view name, std::span<const std::string_view> known);

/// "unknown key "cvv"; did you mean "cv"?", or with the known names when none is near.
std::string unknown_name(std::string_view kind, std::string_view name,
                         std::span<const std::string_view> known);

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

}  // namespace routesim::routing
