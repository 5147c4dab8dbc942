routesim_add_library(
  routing
  SOURCES src/formats/files.cpp
          src/formats/folder_travel.cpp
          src/formats/matrices.cpp
          src/formats/plan_csv.cpp
          src/formats/plan_json.cpp
          src/formats/plan_names.cpp
          src/formats/sol.cpp
          src/formats/solomon.cpp
          src/formats/spreadsheets.cpp
          src/formats/vroom.cpp
          src/formats/vrplib.cpp
          src/formats/vrplib_entries.cpp
          src/formats/write_spreadsheets.cpp
          src/generate/town.cpp
          src/problem/matrix.cpp
          src/problem/plan.cpp
          src/problem/problem.cpp
          src/search/alternatives.cpp
          src/search/neighbours.cpp
          src/search/network.cpp
          src/search/obstacles.cpp
          src/search/part.cpp
          src/search/population.cpp
          src/search/repair.cpp
          src/search/route_cache.cpp
          src/search/savings_list.cpp
          src/search/set_partition.cpp
          src/search/tour_pool.cpp
          src/text/csv.cpp
          src/text/faults.cpp
          src/text/json_file.cpp
          src/text/lines.cpp
          src/text/numbers.cpp
          src/text/table.cpp
          src/text/text_file.cpp
          src/text/times.cpp
          src/text/whole_file.cpp
          src/text/wording.cpp
          src/text/words.cpp
  HOT src/search/pricing.cpp
  USES "$<BUILD_INTERFACE:Boost::headers>" "$<BUILD_INTERFACE:nlohmann_json::nlohmann_json>"
       fmt::fmt Iconv::Iconv TBB::tbb)
