// Python's keywords, given to the flags of the same names.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "cli/command.hpp"

namespace routesim::python {

/// Each with the text that its flag would get.
using Keywords = std::vector<std::pair<std::string, std::string>>;

/// Throws InputError for a value that the flag refuses.
void take_keywords(const tools::Flags& flags, const Keywords& keywords);

}  // namespace routesim::python
