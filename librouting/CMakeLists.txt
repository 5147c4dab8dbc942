add_subdirectory(support)

routesim_add_library(
  routing
  FOLDERS problem
          course
          io/common
          io/matrices
          io/osrm
          io/plans
          io/traffic
          io/sheets
          io/vroom
          io/vrplib
          io
          search/core
          search/segments
          search/edits
          search/savings
          search/recombination
          search/annealing
          search
          generate
  HOT src/search/mean_engine.cpp src/search/mean_sequence_engine.cpp
      src/search/mean_ruled_engine.cpp
  USES "$<BUILD_INTERFACE:routesim_support_internal>" "$<BUILD_INTERFACE:Boost::headers>" TBB::tbb
       fmt::fmt)
target_link_libraries(routesim_routing PUBLIC routesim_support PRIVATE CURL::libcurl)
