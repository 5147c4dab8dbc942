// The libraries name an option in backticks, as `time_unit`; users of a command know it as a flag.
#pragma once

#include <string>
#include <string_view>

#include "cli/command.hpp"

namespace routesim::tools {

/// The message with each option that is one of these flags spelt so, as --time-unit. Text in double
/// quotes is the user's own, and stays as it is.
std::string with_flag_names(std::string_view message, const Flags& flags);

/// "time_unit" for "--time-unit".
std::string option_of(std::string_view flag);

}  // namespace routesim::tools
