find_package(Boost 1.67 REQUIRED COMPONENTS unit_test_framework)

# One program per folder of test/core.
add_library(core_test_main OBJECT core/main.cpp)
target_link_libraries(core_test_main PUBLIC Wellenwerk::fft Boost::unit_test_framework)
target_compile_definitions(core_test_main PUBLIC BOOST_TEST_DYN_LINK
                                                 WELLENWERK_SHARED="${PROJECT_SOURCE_DIR}/../shared")
target_include_directories(core_test_main PUBLIC core)
target_compile_options(core_test_main PUBLIC -O1)

# Headers take most of the compiler's and the linter's time, so a folder's files become one translation unit:
# all of their includes, and then each file in a namespace of its own.
function(join_sources joined)
  set(includes "")
  set(bodies "")
  foreach(source IN LISTS ARGN)
    file(STRINGS ${source} lines REGEX "^#include")
    list(APPEND includes ${lines})
    cmake_path(GET source STEM name)
    string(APPEND bodies "namespace in_${name} {\n#include \"${source}\"\n}\n")
  endforeach()
  list(JOIN includes "\n" includes)
  file(CONFIGURE OUTPUT ${joined} CONTENT "${includes}\n${bodies}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
endfunction()

file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/core core/*)
list(FILTER folders EXCLUDE REGEX "\\.")
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS core/${folder}/*.cpp)
  if(WELLENWERK_JOIN_TESTS)
    set(joinable ${sources})
    list(FILTER joinable EXCLUDE REGEX "/allocation_test.cpp$")  # it replaces global functions
    list(REMOVE_ITEM sources ${joinable})
    join_sources(${CMAKE_CURRENT_BINARY_DIR}/joined/${folder}.cpp ${joinable})
    list(APPEND sources ${CMAKE_CURRENT_BINARY_DIR}/joined/${folder}.cpp)
  endif()
  add_executable(core_${folder} ${sources})
  set_target_properties(core_${folder} PROPERTIES UNITY_BUILD OFF)
  target_include_directories(core_${folder} PRIVATE core/${folder})
  target_link_libraries(core_${folder} PRIVATE core_test_main)
  add_test(NAME core/${folder} COMMAND core_${folder} --report_level=short)
endforeach()
target_link_libraries(core_tables PRIVATE catalogue)
target_link_libraries(core_check PRIVATE catalogue)
target_link_libraries(core_networks PRIVATE catalogue)
set_tests_properties(core/tables core/wavesets core/directivity PROPERTIES COST 100)  # the longest start first

# The worked examples are compiled from the document itself.
set(document ${PROJECT_SOURCE_DIR}/docs/architecture.md)
file(READ ${document} text)
function(extract_example heading header)
  string(FIND "${text}" "\n## ${heading}\n" start)
  string(SUBSTRING "${text}" ${start} -1 section)
  string(REGEX MATCH "```cpp\n([^`]*)```" section "${section}")
  file(CONFIGURE OUTPUT example/${header} CONTENT "${CMAKE_MATCH_1}" @ONLY)
endfunction()
extract_example("Add a processor" tremolo.hpp)
extract_example("Add a job" measure_level.hpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${document})
target_include_directories(core_support PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/example)

add_subdirectory(soak)

if(TARGET Wellenwerk_scsynth AND NOT WIN32)
  add_executable(stand_in_server hosts/stand_in_server.cpp)
  target_include_directories(stand_in_server SYSTEM PRIVATE ${WELLENWERK_SC_INCLUDE}/plugin_interface
                                                            ${WELLENWERK_SC_INCLUDE}/common)
  target_link_libraries(stand_in_server PRIVATE ${CMAKE_DL_LIBS})
endif()

# One test per Python file: these go through the real hosts, on the staged build. Unless it is given CTest's options,
# scripts/test leaves them out by their label, and gives them all to one pytest.
find_program(WELLENWERK_PYTHON python3 HINTS /usr/bin REQUIRED DOC "A Python with NumPy, SciPy and pytest")
file(GLOB_RECURSE host_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
list(FILTER host_tests EXCLUDE REGEX "^slow/")  # they need other builds
foreach(file IN LISTS host_tests)
  string(REGEX REPLACE "test_(.*)\\.py$" "\\1" name ${file})
  add_test(NAME ${name} COMMAND ${WELLENWERK_PYTHON} -B -m pytest -q -ra ${file}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT WELLENWERK_BUILD=${PROJECT_BINARY_DIR} TIMEOUT 900 LABELS pytest)
endforeach()

# A measurement on outside data, built on request.
add_executable(spotter_accuracy EXCLUDE_FROM_ALL accuracy/spotter.cpp)
target_include_directories(spotter_accuracy PRIVATE core ${WELLENWERK_SNDFILE_INCLUDE})
target_link_libraries(spotter_accuracy PRIVATE Wellenwerk::fft ${WELLENWERK_SNDFILE})

# For scripts/checks.
if(WELLENWERK_PD)
  add_subdirectory(fuzz)
  add_subdirectory(threads)
endif()
if(CMAKE_BUILD_TYPE STREQUAL Sanitize)
  include(sanitize.cmake)
endif()
