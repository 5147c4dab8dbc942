#include "models/io/version.hpp"

#include "routesim/routesim.hpp"
#include "sim/sampling/sampler.hpp"

namespace routesim::models {

std::string_view version() { return ROUTESIM_VERSION; }

std::string build_description() { return ROUTESIM_BUILD ", vector target " + sim::vector_target(); }

}  // namespace routesim::models
