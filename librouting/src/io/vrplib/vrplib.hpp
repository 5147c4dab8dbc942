// Problems in the formats of the published benchmarks.
#pragma once

#include <string_view>

#include "routesim/routing/problem.hpp"
#include "support/text_file.hpp"

namespace routesim::routing {

ProblemData read_vrplib(const TextFile& file, Faults& faults);

bool looks_like_solomon(std::string_view text);
ProblemData read_solomon(const TextFile& file, Faults& faults);

bool looks_like_li_and_lim(std::string_view text);
ProblemData read_li_and_lim(const TextFile& file, Faults& faults);

}  // namespace routesim::routing
