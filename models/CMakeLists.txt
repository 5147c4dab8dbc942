routesim_add_library(
  models
  SOURCES src/evaluation/evaluate.cpp
          src/evaluation/exact.cpp
          src/evaluation/explain.cpp
          src/evaluation/headroom.cpp
          src/evaluation/inspection.cpp
          src/evaluation/judge.cpp
          src/evaluation/reporting.cpp
          src/evaluation/run_options.cpp
          src/fitting/fit_files.cpp
          src/fitting/log_fit.cpp
          src/fitting/stop_log.cpp
          src/fitting/timestamps.cpp
          src/planning/archive.cpp
          src/planning/budget.cpp
          src/planning/improver.cpp
          src/planning/planner.cpp
          src/planning/runners_up.cpp
          src/planning/savings_pool.cpp
          src/planning/screening.cpp
          src/planning/shortfall.cpp
          src/planning/solve.cpp
          src/planning/tail_calibration.cpp
          src/planning/tail_table.cpp
          src/results/hdf5.cpp
          src/results/json.cpp
          src/results/result_files.cpp
          src/results/result_hdf5.cpp
          src/results/result_json.cpp
          src/results/stored.cpp
          src/results/version.cpp
          src/service/model_file.cpp
          src/service/service_model.cpp
          src/service/service_spec.cpp
          src/service/setting.cpp
          src/service/toml_file.cpp
          src/simulation/block_worker.cpp
          src/simulation/compiled_plans.cpp
          src/simulation/draws.cpp
          src/simulation/route_program.cpp
          src/simulation/simulation.cpp
          src/simulation/single_days.cpp
          src/simulation/tally.cpp
          src/study/dispatch.cpp
          src/study/journal.cpp
          src/study/scoring.cpp
          src/study/study.cpp
          src/study/study_files.cpp
          src/study/study_inputs.cpp
          src/study/task_pool.cpp
          src/study/work.cpp
  HOT src/planning/risk_pricer.cpp src/simulation/route_kernels.cpp
  USES "$<BUILD_INTERFACE:routesim_sim_internal>"
       "$<BUILD_INTERFACE:routesim_routing_internal>"
       Threads::Threads
       hdf5::hdf5
       hdf5::hdf5_hl
       tomlplusplus::tomlplusplus)
target_link_libraries(routesim_models PUBLIC routesim_sim routesim_routing)
target_compile_definitions(
  routesim_models
  PRIVATE ROUTESIM_VERSION="${PROJECT_VERSION}"
          ROUTESIM_BUILD="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION} $<CONFIG>")
