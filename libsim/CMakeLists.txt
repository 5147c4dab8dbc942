routesim_add_library(
  sim
  FOLDERS simd distributions sampling statistics experiment convolution fitting
  HOT src/convolution/convolution.cpp src/sampling/kernels.cpp src/sampling/sampler.cpp
      src/simd/convolve.cpp src/simd/rows.cpp
  USES "$<BUILD_INTERFACE:Boost::headers>" TBB::tbb fmt::fmt hwy::hwy)
target_include_directories(routesim_sim SYSTEM PRIVATE ${KISSFFT_INCLUDE_DIR})
# The kernels keep vectors in arrays, which the scalable instruction sets do not allow.
set(disabled_targets "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
target_compile_definitions(routesim_sim PRIVATE ${disabled_targets})
target_compile_definitions(routesim_sim_internal INTERFACE ${disabled_targets})
