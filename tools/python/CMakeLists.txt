# The Python package. It can be imported from python/ in the build folder, or installed by pip.
pybind11_add_module(_core MODULE NO_EXTRAS core/calls.cpp core/keywords.cpp core/model_source.cpp
                    core/module.cpp core/packing.cpp core/problems.cpp core/pyvrp.cpp
                    core/toolkit.cpp
                    ../cluster/without_mpi.cpp)
routesim_configure(_core)
routesim_compile_by_folder(_core)
target_compile_options(_core PRIVATE $<$<CONFIG:Release>:-O1>) # nothing here is hot
target_link_libraries(_core PRIVATE routesim_commands cereal::cereal)
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)

# A pickle opens only where these files are the same, since they decide its layout.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS core/members.hpp core/packing.cpp)
file(SHA1 "${CMAKE_CURRENT_SOURCE_DIR}/core/members.hpp" members)
file(SHA1 "${CMAKE_CURRENT_SOURCE_DIR}/core/packing.cpp" packing)
string(SHA1 layout "${members}${packing}")
string(SUBSTRING "${layout}" 0 8 layout)
target_compile_definitions(_core PRIVATE ROUTESIM_PICKLE_LAYOUT="${layout}")

set(package "${PROJECT_BINARY_DIR}/python/routesim")
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${package}")
file(MAKE_DIRECTORY "${package}")
file(GLOB entries CONFIGURE_DEPENDS routesim/*)
foreach(entry IN LISTS entries ITEMS "${PROJECT_BINARY_DIR}/bin")
  cmake_path(GET entry FILENAME name)
  file(CREATE_LINK "${entry}" "${package}/${name}" SYMBOLIC)
endforeach()

if(TARGET manual)
  add_custom_target(routesim_python_files COMMAND "${Python_EXECUTABLE}" -B -m generate
                    $<TARGET_FILE:_core> WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  add_dependencies(routesim_python_files _core)
  add_dependencies(manual routesim_python_files)
endif()

install(TARGETS _core LIBRARY DESTINATION routesim COMPONENT python EXCLUDE_FROM_ALL)
install(TARGETS routesim RUNTIME DESTINATION routesim/bin COMPONENT python EXCLUDE_FROM_ALL)
