find_package(GTest REQUIRED CONFIG)
find_package(rapidcheck REQUIRED CONFIG)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)
include(GoogleTest)

# tools/ holds the end-to-end tests, which pytest runs; see tools/test.sh.
file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" fixtures/*.cpp
     libsim/*.cpp librouting/*.cpp models/*.cpp reference/*.cpp)
add_executable(routesim_tests ${sources})
routesim_configure(routesim_tests)
routesim_compile_by_folder(routesim_tests)
routesim_check_includes(routesim_tests ROOTS .)
target_compile_options(routesim_tests PRIVATE -O0) # the work is in the libraries
# The reference simulator does its own work, on millions of days.
file(GLOB reference_sources reference/*.cpp)
set_source_files_properties(${reference_sources} PROPERTIES COMPILE_OPTIONS -O2)
target_include_directories(routesim_tests PRIVATE .)
target_include_directories(routesim_tests SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_compile_definitions(routesim_tests PRIVATE ROUTESIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(routesim_tests PRIVATE routesim_models_internal GTest::gmock_main rapidcheck)
gtest_discover_tests(routesim_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                     PROPERTIES ENVIRONMENT RC_PARAMS=seed=1)

add_subdirectory(fuzz)

add_executable(routesim_example_launch ../examples/launch.cpp)
routesim_configure(routesim_example_launch)
target_link_libraries(routesim_example_launch PRIVATE routesim_sim)
