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

# Under sanitizers, optimising doubles the time to compile, which the folders without inner loops
# never win back in the tests. "0" is CMake's name for a unit of a whole target.
function(routesim_leave_cold_folders_unoptimised target)
  if(NOT ROUTESIM_SANITIZE OR ROUTESIM_WITH_LIBFUZZER)
    return()
  endif()
  foreach(folder 0 evaluation generate io planning revising running solving study wording)
    set_source_files_properties(
      "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_${folder}_cxx.cxx"
      PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Debug>:-O0>)
  endforeach()
endfunction()

# Fails the target's build if a file under the current folder includes what it may not; see
# CheckIncludes.cmake. FOLDERS are given from the lowest up.
function(routesim_check_includes target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "OWNER" "ROOTS;FOLDERS")
  set(files)
  foreach(root IN LISTS arg_ROOTS)
    file(GLOB_RECURSE found CONFIGURE_DEPENDS ${root}/*.cpp ${root}/*.hpp)
    list(APPEND files ${found})
  endforeach()
  set(script "${PROJECT_SOURCE_DIR}/cmake/CheckIncludes.cmake")
  add_custom_command(
    OUTPUT ${target}.includes
    COMMAND "${CMAKE_COMMAND}" "-DBASE=${CMAKE_CURRENT_SOURCE_DIR}" "-DOWNER=${arg_OWNER}"
            "-DROOTS=${arg_ROOTS}" "-DFOLDERS=${arg_FOLDERS}" -P "${script}"
    COMMAND "${CMAKE_COMMAND}" -E touch ${target}.includes
    DEPENDS ${files} "${script}"
    COMMENT "Checking the includes of ${target}"
    VERBATIM)
  target_sources(${target} PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/${target}.includes")
endfunction()

# Declares a library of three rings:
#   include/   what users get by linking routesim::<name>
#   internal/  what our other targets get besides, by linking routesim_<name>_internal
#   src/       its own
# USES lists what the internal headers need, and FOLDERS the library's folders from the lowest up.
# The HOT sources hold the inner loops; each is compiled alone, and optimised further.
function(routesim_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;HOT;USES")
  set(target routesim_${name})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" src/*.cpp)
  add_library(${target} STATIC ${sources})
  add_library(routesim::${name} ALIAS ${target})
  routesim_configure(${target})
  routesim_compile_by_folder(${target} EXCEPT ${arg_HOT})
  routesim_leave_cold_folders_unoptimised(${target})
  routesim_check_includes(${target} OWNER ${name} ROOTS include internal src FOLDERS ${arg_FOLDERS})
  set_source_files_properties(${arg_HOT} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  file(GLOB_RECURSE headers CONFIGURE_DEPENDS include/*.hpp)
  target_sources(${target} PUBLIC FILE_SET HEADERS BASE_DIRS include FILES ${headers})
  target_include_directories(${target} PRIVATE internal src)
  target_link_libraries(${target} PRIVATE ${arg_USES})

  add_library(${target}_internal INTERFACE)
  target_include_directories(${target}_internal INTERFACE internal)
  target_link_libraries(${target}_internal INTERFACE ${target} ${arg_USES})
endfunction()
