// Names and numbers as messages show them.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace routesim {

/// With control characters replaced, so that a user's text cannot steer the terminal.
std::string printable(std::string_view text);

/// Printable, in double quotes, and cut short if it is long. An object rather than a function, so
/// that a std::string argument does not summon std::quoted.
inline constexpr struct Quoted {
  std::string operator()(std::string_view text) const;
} quoted;

/// With a capital for a first letter from a to z.
std::string capitalised(std::string text);

/// 1234567 as "1,234,567".
std::string grouped(double value, int decimals = 0);

/// "about 8%" or "about 0.4%": for a share that another seed would shift a little.
std::string about_percent(double share);

/// "1 stop", "2 stops".
std::string counted(std::size_t count, std::string_view one, std::string_view many = {});

/// The first few, quoted: "a", "b", "c" and 4 more.
std::string some_of(std::span<const std::string> names, std::size_t most = 3);

/// The known name that `name` is probably a misspelling of, or an empty string.
std::string likely_meaning(std::string_view name, std::span<const std::string_view> known);

/// "unknown key "cvv"; did you mean "cv"?", or with the known names when none is near.
std::string unknown_name(std::string_view kind, std::string_view name,
                         std::span<const std::string_view> known);

}  // namespace routesim
