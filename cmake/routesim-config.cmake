# Gives routesim::sim, routesim::routing and routesim::models. They are static libraries, so what
# they link must be found too.
include(CMakeFindDependencyMacro)
enable_language(C) # FindHDF5 probes with the C compiler.
find_dependency(CURL)
find_dependency(EXPAT)
find_dependency(fmt CONFIG)
find_dependency(HDF5 COMPONENTS C HL)
find_dependency(hwy CONFIG)
find_dependency(Iconv)
find_dependency(TBB CONFIG)
find_dependency(Threads)
find_dependency(tomlplusplus CONFIG)
find_dependency(PkgConfig)
foreach(routesim_module libutf8proc libzip)
  pkg_check_modules(routesim_${routesim_module} REQUIRED QUIET IMPORTED_TARGET ${routesim_module})
endforeach()

include("${CMAKE_CURRENT_LIST_DIR}/routesim-targets.cmake")
