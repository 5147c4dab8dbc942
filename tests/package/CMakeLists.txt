# A user's project. It finds the installed package or, given ROUTESIM_GIT, fetches the source.
cmake_minimum_required(VERSION 3.25)
project(example LANGUAGES CXX)

if(ROUTESIM_GIT)
  include(FetchContent)
  FetchContent_Declare(routesim GIT_REPOSITORY "${ROUTESIM_GIT}" GIT_TAG main)
  FetchContent_MakeAvailable(routesim)
else()
  find_package(routesim 0.1 REQUIRED)
endif()

add_executable(example example.cpp)
target_link_libraries(example PRIVATE routesim::models)
