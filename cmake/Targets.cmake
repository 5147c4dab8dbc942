# Gives a target the project's language level, warnings and sanitizers.
function(routesim_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(
    ${target} PROPERTIES CXX_EXTENSIONS OFF RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin"
                         COMPILE_WARNING_AS_ERROR ${ROUTESIM_WARNINGS_AS_ERRORS})
  target_compile_options(
    ${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                      # Fused multiply-adds of the compiler's choosing would vary results by build.
                      -ffp-contract=off -fno-math-errno)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # GCC 12 reports overlaps that are not there in std::string's own code.
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O2>)
  if(ROUTESIM_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${ROUTESIM_SANITIZE}
                                             -fno-sanitize-recover=all -fno-omit-frame-pointer)
    target_link_options(${target} PRIVATE -fsanitize=${ROUTESIM_SANITIZE})
  endif()
endfunction()

# Joins a target's sources folder by folder, so that heavy headers are compiled a few times only.
function(routesim_compile_by_folder target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "EXCEPT")
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${ROUTESIM_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    if(NOT source IN_LIST arg_EXCEPT AND source MATCHES "^(src/)?([a-z_]+)/")
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${CMAKE_MATCH_2})
    endif()
  endforeach()
endfunction()

# Declares routesim::<name>, which users link, and routesim_<name>_internal, which also opens the
# headers under src/ to the layers above and to the tests. USES lists what those headers need.
# The HOT sources hold the inner loops; each is compiled alone, and optimised further.
function(routesim_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;HOT;USES")
  set(target routesim_${name})
  add_library(${target} STATIC ${arg_SOURCES} ${arg_HOT})
  add_library(routesim::${name} ALIAS ${target})
  routesim_configure(${target})
  routesim_compile_by_folder(${target} EXCEPT ${arg_HOT})
  set_source_files_properties(${arg_HOT} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  file(GLOB_RECURSE headers CONFIGURE_DEPENDS include/*.hpp)
  target_sources(${target} PUBLIC FILE_SET HEADERS BASE_DIRS include FILES ${headers})
  target_include_directories(${target} PRIVATE src)
  target_link_libraries(${target} PRIVATE ${arg_USES})

  add_library(${target}_internal INTERFACE)
  target_include_directories(${target}_internal INTERFACE src)
  target_link_libraries(${target}_internal INTERFACE ${target} ${arg_USES})
endfunction()
