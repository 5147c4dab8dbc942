find_package(benchmark REQUIRED CONFIG)

add_executable(routesim_bench simulation.cpp)
routesim_configure(routesim_bench)
routesim_check_includes(routesim_bench ROOTS .)
target_link_libraries(routesim_bench PRIVATE routesim_models_internal benchmark::benchmark)
