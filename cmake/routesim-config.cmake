# Gives routesim::sim, routesim::routing and routesim::models. They are static libraries, so what
# they link must be found too.
include(CMakeFindDependencyMacro)
enable_language(C) # FindHDF5 probes with the C compiler.
find_dependency(fmt CONFIG)
find_dependency(HDF5 COMPONENTS C HL)
find_dependency(hwy CONFIG)
find_dependency(Iconv)
find_dependency(TBB CONFIG)
find_dependency(Threads)
find_dependency(tomlplusplus CONFIG)

include("${CMAKE_CURRENT_LIST_DIR}/routesim-targets.cmake")
