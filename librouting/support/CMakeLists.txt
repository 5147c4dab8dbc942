routesim_add_library(support USES "$<BUILD_INTERFACE:nlohmann_json::nlohmann_json>" fmt::fmt
                                  Iconv::Iconv)
set_target_properties(routesim_support PROPERTIES UNITY_BUILD_MODE BATCH UNITY_BUILD_BATCH_SIZE 0)
