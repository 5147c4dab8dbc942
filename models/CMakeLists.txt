routesim_add_library(
  models
  FOLDERS uncertainty simulation exact timetable advice wording evaluation pricing planning revising
          fitting running solving io study
  HOT src/pricing/risk_pricer.cpp src/pricing/window_pricer.cpp src/pricing/ruled_engine.cpp
      src/pricing/window_departures.cpp
      src/simulation/clock_kernels.cpp src/simulation/route_kernels.cpp
  USES "$<BUILD_INTERFACE:routesim_sim_internal>"
       "$<BUILD_INTERFACE:routesim_routing_internal>"
       Threads::Threads
       hdf5::hdf5
       hdf5::hdf5_hl)
target_link_libraries(routesim_models PUBLIC routesim_sim routesim_routing
                      PRIVATE "${XLSXWRITER_LIBRARY}")
target_include_directories(routesim_models SYSTEM PRIVATE "${XLSXWRITER_INCLUDE_DIR}")
target_compile_definitions(
  routesim_models
  PRIVATE ROUTESIM_VERSION="${PROJECT_VERSION}"
          ROUTESIM_BUILD="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION} $<CONFIG>")

set(page "${CMAKE_CURRENT_SOURCE_DIR}/src/io/page")
set(scripts dom.js format.js chart.js table.js risk.js itinerary.js sheet.js viewport.js map.js
            traffic.js timelines.js conclusion.js plans.js answer.js levers.js sturdiness.js
            changes.js progress.js result.js
            scenarios.js headline.js sweeps.js study.js back_test.js fitted_roads.js fit.js
            main.js)
list(JOIN scripts "," script_names)
list(TRANSFORM scripts PREPEND "${page}/")
add_custom_command(
  OUTPUT page_template.cpp
  COMMAND "${CMAKE_COMMAND}" "-DFOLDER=${page}" "-DSCRIPTS=${script_names}"
          -DOUTPUT=page_template.cpp -P "${PROJECT_SOURCE_DIR}/cmake/EmbedPage.cmake"
  DEPENDS ${scripts} "${page}/page.html" "${page}/page.css" "${page}/charts.css"
          "${PROJECT_SOURCE_DIR}/cmake/EmbedPage.cmake"
  VERBATIM)
target_sources(routesim_models PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/page_template.cpp")
