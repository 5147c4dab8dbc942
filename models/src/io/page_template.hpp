// The files under page/, joined into one at build time by cmake/EmbedPage.cmake.
#pragma once

#include <string_view>

namespace routesim::models {

std::string_view page_template();

}  // namespace routesim::models
