# Says what to install where there is no compiler, which project() would only complain of.
if(NOT CMAKE_CXX_COMPILER AND NOT CMAKE_TOOLCHAIN_FILE)
  string(REGEX REPLACE " .*" "" routesim_named_compiler "$ENV{CXX}")
  find_program(ROUTESIM_SOME_COMPILER NAMES ${routesim_named_compiler} c++ g++ clang++ NO_CACHE)
  if(NOT ROUTESIM_SOME_COMPILER)
    file(READ "${CMAKE_CURRENT_LIST_DIR}/../tools/packages.sh" script)
    string(REGEX MATCH "BUILD_PACKAGES=\\(([^)]*)\\).PYTHON_PACKAGES=\\(([^)]*)" found "${script}")
    string(REGEX REPLACE "[ \n]+" " " packages "${CMAKE_MATCH_1} ${CMAKE_MATCH_2}")
    message(FATAL_ERROR "routesim needs a C++20 compiler and some libraries. On Debian or Ubuntu:\n"
                        "  sudo apt-get install ${packages}")
  endif()
endif()
