// What a stored file says about the program that wrote it.
#pragma once

#include <string>

namespace routesim::models {

/// The compiler, the build type and the vector instruction set in use.
std::string build_description();

}  // namespace routesim::models
