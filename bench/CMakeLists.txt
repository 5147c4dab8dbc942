find_package(benchmark REQUIRED CONFIG)

add_executable(routesim_bench simulation.cpp)
routesim_configure(routesim_bench)
routesim_check_includes(routesim_bench ROOTS .)
target_link_libraries(routesim_bench PRIVATE routesim_models_internal benchmark::benchmark)

add_executable(routesim_bench_experiment experiment.cpp)
routesim_configure(routesim_bench_experiment)
target_link_libraries(routesim_bench_experiment PRIVATE routesim_sim_internal)
target_compile_options(routesim_bench_experiment PRIVATE -O3) # both loops, as in a Release build of a user's
