set(page "${CMAKE_CURRENT_SOURCE_DIR}/report/page")
set(scripts dom.js format.js chart.js table.js risk.js map.js timelines.js plans.js answer.js
            result.js scenarios.js sweeps.js study.js fit.js main.js)
list(JOIN scripts "," script_names)
list(TRANSFORM scripts PREPEND "${page}/")
add_custom_command(
  OUTPUT page_template.cpp
  COMMAND "${CMAKE_COMMAND}" "-DFOLDER=${page}" "-DSCRIPTS=${script_names}"
          -DOUTPUT=page_template.cpp -P "${PROJECT_SOURCE_DIR}/cmake/EmbedPage.cmake"
  DEPENDS ${scripts} "${page}/page.html" "${page}/page.css"
          "${PROJECT_SOURCE_DIR}/cmake/EmbedPage.cmake"
  VERBATIM)

add_library(
  routesim_commands STATIC
  cli/command.cpp
  cli/common_flags.cpp
  cli/parse.cpp
  cli/plan_run.cpp
  cli/time_flag.cpp
  commands/check.cpp
  commands/evaluate.cpp
  commands/fit.cpp
  commands/generate.cpp
  commands/report.cpp
  commands/solve.cpp
  commands/study.cpp
  report/report.cpp
  terminal/conclusion.cpp
  terminal/console.cpp
  terminal/fit_summary.cpp
  terminal/inspection_summary.cpp
  terminal/layout.cpp
  terminal/study_summary.cpp
  terminal/summary.cpp
  terminal/visits.cpp
  "${CMAKE_CURRENT_BINARY_DIR}/page_template.cpp")
routesim_configure(routesim_commands)
routesim_compile_by_folder(routesim_commands EXCEPT cli/parse.cpp)
target_compile_options(routesim_commands PRIVATE $<$<CONFIG:Release>:-O1>) # nothing here is hot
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
