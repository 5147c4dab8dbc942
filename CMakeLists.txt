cmake_minimum_required(VERSION 3.25)
include(cmake/Compiler.cmake)
project(
  routesim
  VERSION 0.3.0
  DESCRIPTION "Monte Carlo toolkit for delivery routes with random service times"
  LANGUAGES C CXX) # FindHDF5 probes with the C compiler.

option(ROUTESIM_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(ROUTESIM_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(ROUTESIM_BUILD_PYTHON "Build the Python package; needs pybind11" OFF)
option(ROUTESIM_WITH_MPI "Build routesim-mpi where MPI is found" ${PROJECT_IS_TOP_LEVEL})
option(ROUTESIM_WITH_LIBFUZZER "Link the fuzz targets with libFuzzer; needs Clang" OFF)
option(ROUTESIM_UNITY "Compile each folder as one unit, which builds twice as fast" ON)
option(ROUTESIM_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)
set(ROUTESIM_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

add_subdirectory(libsim)
add_subdirectory(librouting)
add_subdirectory(models)
add_subdirectory(tools)

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Install.cmake)
endif()
if(ROUTESIM_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(ROUTESIM_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
