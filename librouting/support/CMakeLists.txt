routesim_add_library(support USES "$<BUILD_INTERFACE:nlohmann_json::nlohmann_json>" fmt::fmt)
target_link_libraries(routesim_support PRIVATE EXPAT::EXPAT Iconv::Iconv PkgConfig::routesim_libutf8proc
                                               PkgConfig::routesim_libzip
                                               tomlplusplus::tomlplusplus "${CCTZ_LIBRARY}")
target_include_directories(routesim_support SYSTEM PRIVATE "${CCTZ_INCLUDE_DIR}")
set_target_properties(routesim_support PROPERTIES UNITY_BUILD_MODE BATCH UNITY_BUILD_BATCH_SIZE 0)
