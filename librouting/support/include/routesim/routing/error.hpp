// How routesim tells its caller about bad input. A message names an option in backticks.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>

namespace routesim::routing {

/// A file or an option cannot be used. The message has one line for each fault found, saying where
/// it is and what is wrong.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Receives things that look wrong but do not stop the work. May be empty.
using WarningHandler = std::function<void(const std::string&)>;

}  // namespace routesim::routing
