file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" cli/*.cpp commands/*.cpp
     terminal/*.cpp)
add_library(routesim_commands STATIC ${sources})
routesim_check_includes(routesim_commands ROOTS .)
routesim_configure(routesim_commands)
routesim_compile_by_folder(routesim_commands EXCEPT cli/parse.cpp)
target_compile_options(routesim_commands PRIVATE $<$<CONFIG:Release>:-O1>) # nothing here is hot
set_target_properties(routesim_commands PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(routesim_commands PUBLIC .)
target_link_libraries(routesim_commands PUBLIC routesim_models_internal PRIVATE CLI11::CLI11)

function(routesim_add_program name)
  add_executable(${name} ${ARGN})
  routesim_configure(${name})
  target_link_libraries(${name} PRIVATE routesim_commands)
endfunction()

routesim_add_program(routesim main.cpp cluster/without_mpi.cpp)
if(MPI_CXX_FOUND)
  routesim_add_program(routesim-mpi main.cpp cluster/with_mpi.cpp)
  target_link_libraries(routesim-mpi PRIVATE MPI::MPI_CXX)
endif()

routesim_add_program(routesim-manual manual/main.cpp cluster/without_mpi.cpp)
add_custom_command(
  OUTPUT routesim.1 routesim.bash
  COMMAND routesim-manual routesim.1 routesim.bash
  DEPENDS routesim-manual)
add_custom_target(routesim_manual_files ALL DEPENDS routesim.1 routesim.bash)
if(PROJECT_IS_TOP_LEVEL)
  add_custom_target(manual COMMAND routesim-manual "${PROJECT_SOURCE_DIR}/docs/commands.md")
endif()

if(ROUTESIM_BUILD_PYTHON)
  add_subdirectory(python)
elseif(TARGET manual)
  add_custom_command(
    TARGET manual POST_BUILD VERBATIM
    COMMAND "${CMAKE_COMMAND}" -E echo
            "The Python package's files were not generated; that needs -DROUTESIM_BUILD_PYTHON=ON")
endif()
