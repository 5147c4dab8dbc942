# Checks the includes in one part of the project.
#   cmake -DBASE=models -DOWNER=models "-DROOTS=include;internal;src" "-DFOLDERS=a;b" -P CheckIncludes.cmake
# The include paths already hide the other parts' src/. This closes the ways round them, keeps each
# ring from including one further in, and lets a folder include only those listed before it, so
# that there can be no cycle.
cmake_minimum_required(VERSION 3.25)

function(refuse why)
  message(SEND_ERROR "${BASE}/${file}: ${line}: ${why}")
endfunction()

# The position in FOLDERS of the folder that holds a path within a ring.
function(level_of path result)
  string(REGEX REPLACE "^(src|internal/${OWNER})/" "" path "${path}")
  cmake_path(GET path PARENT_PATH folder)
  list(FIND FOLDERS "${folder}" level)
  set(${result} ${level} PARENT_SCOPE)
endfunction()

function(check_include header)
  if(header MATCHES "(^|/)(\\.\\.|src)/" OR IS_ABSOLUTE "${header}")
    refuse("a header is included by its path within include/, internal/ or its own src/")
    return()
  endif()
  foreach(ring internal src)
    if(NOT OWNER OR NOT EXISTS "${BASE}/${ring}/${header}")
      continue()
    endif()
    if(file MATCHES "^include/" OR (file MATCHES "^internal/" AND ring STREQUAL "src"))
      refuse("that header is in ${ring}/, which the users of this one do not have")
    endif()
    level_of("${file}" own)
    level_of("${ring}/${header}" other)
    if(FOLDERS AND (own EQUAL -1 OR other EQUAL -1 OR other GREATER own))
      refuse("a folder may include only those before it in FOLDERS: ${FOLDERS}")
    endif()
  endforeach()
endfunction()

foreach(root IN LISTS ROOTS)
  file(GLOB_RECURSE files RELATIVE "${BASE}" "${BASE}/${root}/*.cpp" "${BASE}/${root}/*.hpp")
  foreach(file IN LISTS files)
    file(STRINGS "${BASE}/${file}" lines REGEX "^ *# *include")
    foreach(line IN LISTS lines)
      if(line MATCHES "[\"<](.*)[\">]")
        check_include("${CMAKE_MATCH_1}")
      endif()
    endforeach()
  endforeach()
endforeach()
