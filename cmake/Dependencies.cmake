# Everything comes from the system. What is missing is named at once, by its Debian package.
set(routesim_missing)

macro(routesim_need debian_package name)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    list(APPEND routesim_missing ${debian_package})
  endif()
endmacro()

# For those that have no CMake package in Debian, or one that asks for programs which are not needed.
macro(routesim_need_module debian_package name)
  if(PkgConfig_FOUND)
    pkg_check_modules(routesim_${name} QUIET IMPORTED_TARGET ${name})
  endif()
  if(NOT routesim_${name}_FOUND)
    list(APPEND routesim_missing ${debian_package})
  endif()
endmacro()

routesim_need(libboost-dev Boost 1.74 CONFIG)
routesim_need(libcli11-dev CLI11 2.1 CONFIG)
routesim_need(libcurl4-openssl-dev CURL 7.85)
routesim_need(libexpat1-dev EXPAT 2.4)
routesim_need(libfmt-dev fmt 9 CONFIG)
routesim_need(libhdf5-dev HDF5 1.10.7 COMPONENTS C HL)
routesim_need(libhwy-dev hwy 1.0 CONFIG)
routesim_need(libc6-dev Iconv)
routesim_need(libc6-dev Threads)
routesim_need(libtbb-dev TBB 2021 CONFIG)
routesim_need(libtomlplusplus-dev tomlplusplus 3.3 CONFIG)
routesim_need(nlohmann-json3-dev nlohmann_json 3.11 CONFIG)
routesim_need(pkgconf PkgConfig)
routesim_need_module(libutf8proc-dev libutf8proc)
routesim_need_module(libzip-dev libzip)

# Only KISS FFT's C++ header offers double precision, and it needs no library.
find_path(KISSFFT_INCLUDE_DIR kissfft/kissfft.hh)
if(NOT KISSFFT_INCLUDE_DIR)
  list(APPEND routesim_missing libkissfft-dev)
endif()

find_path(CCTZ_INCLUDE_DIR cctz/time_zone.h)
find_library(CCTZ_LIBRARY cctz)
if(NOT CCTZ_INCLUDE_DIR OR NOT CCTZ_LIBRARY)
  list(APPEND routesim_missing libcctz-dev)
endif()

# Its pkg-config file in Debian 13 asks for a package that is not needed.
find_path(XLSXWRITER_INCLUDE_DIR xlsxwriter.h)
find_library(XLSXWRITER_LIBRARY xlsxwriter)
if(NOT XLSXWRITER_INCLUDE_DIR OR NOT XLSXWRITER_LIBRARY)
  list(APPEND routesim_missing libxlsxwriter-dev)
endif()

if(ROUTESIM_BUILD_PYTHON)
  routesim_need(libcereal-dev cereal CONFIG)
  routesim_need(python3-dev Python 3.11 COMPONENTS Interpreter Development.Module)
endif()

if(routesim_missing)
  list(JOIN routesim_missing " " routesim_missing)
  message(FATAL_ERROR "routesim needs libraries that are missing or too old. On Debian or Ubuntu:\n"
                      "  sudo apt-get install ${routesim_missing}")
endif()

if(ROUTESIM_BUILD_PYTHON)
  # From pip, since Debian 12's is older than NumPy 2.
  execute_process(COMMAND "${Python_EXECUTABLE}" -m pybind11 --cmakedir
                  OUTPUT_VARIABLE pybind11_folder OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  find_package(pybind11 3 REQUIRED CONFIG HINTS "${pybind11_folder}")
endif()
if(ROUTESIM_WITH_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
