# Everything comes from the system; tools/packages.sh names the Debian packages.
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(CLI11 2.1 REQUIRED CONFIG)
find_package(CURL 7.85 REQUIRED)
find_package(EXPAT 2.4 REQUIRED)
find_package(fmt 9 REQUIRED CONFIG)
find_package(HDF5 1.10 REQUIRED COMPONENTS C HL)
find_package(hwy 1.0 REQUIRED CONFIG)
find_package(Iconv REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED CONFIG)
find_package(TBB 2021 REQUIRED CONFIG)
find_package(Threads REQUIRED)
find_package(tomlplusplus 3.3 REQUIRED CONFIG)

# These have no CMake package in Debian, or one that asks for programs which are not needed.
find_package(PkgConfig REQUIRED)
pkg_check_modules(routesim_text REQUIRED IMPORTED_TARGET libutf8proc libzip)

# Only KISS FFT's C++ header offers double precision, and it needs no library.
find_path(KISSFFT_INCLUDE_DIR kissfft/kissfft.hh REQUIRED)

if(ROUTESIM_WITH_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
