// Python's keywords, given to the flags of the same names.
#pragma once

#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "cli/command.hpp"

namespace routesim::python {

/// Each with the text that its flag would get.
using Keywords = std::vector<std::pair<std::string, std::string>>;

/// A flag's keyword, the name of its value ("X" for any number), its choices, whether it may be
/// repeated, and its help.
using KeywordFacts =
    std::tuple<std::string, std::string, std::vector<std::string>, bool, std::string>;

std::vector<KeywordFacts> facts_of(const tools::Flags& flags);

/// Throws InputError for a value that the flag refuses.
void take_keywords(const tools::Flags& flags, const Keywords& keywords);

}  // namespace routesim::python
