// Collects what is wrong with an input, so that the user hears of everything at once.
#pragma once

#include <string>
#include <string_view>

#include "support/public_names.hpp"

namespace routesim {

class Faults {
 public:
  explicit Faults(WarningHandler warn = {}) : warn_(std::move(warn)) {}

  /// `where` is a file, usually with its line, and may be empty. Throws once there are too many
  /// faults for more to be of use.
  void add(std::string_view where, std::string_view what);

  /// Throws InputError with this fault and those before it.
  [[noreturn]] void stop(std::string_view where, std::string_view what);

  void raise_if_any() const;

  void warn(std::string_view where, std::string_view what) const;

 private:
  WarningHandler warn_;
  std::string messages_;
  int count_ = 0;
};

/// "file:line"
std::string at_line(std::string_view file, std::size_t line);

}  // namespace routesim
