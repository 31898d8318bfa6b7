find_package(Boost 1.67 REQUIRED COMPONENTS unit_test_framework)

# One program per folder of test/core.
add_library(core_test_main OBJECT core/main.cpp)
target_link_libraries(core_test_main PUBLIC Wellenwerk::fft Boost::unit_test_framework)
target_compile_definitions(core_test_main PUBLIC BOOST_TEST_DYN_LINK
                                                 WELLENWERK_SHARED="${PROJECT_SOURCE_DIR}/../shared")
target_include_directories(core_test_main PUBLIC core)
target_compile_options(core_test_main PUBLIC -O1)

file(GLOB core_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} core/*/*.cpp)
foreach(source IN LISTS core_sources)
  cmake_path(GET source PARENT_PATH folder)
  string(REPLACE "/" "_" suite ${folder})
  if(NOT TARGET ${suite})
    add_executable(${suite})
    target_link_libraries(${suite} PRIVATE core_test_main)
    add_test(NAME ${folder} COMMAND ${suite})
  endif()
  target_sources(${suite} PRIVATE ${source})
endforeach()
target_link_libraries(core_tables PRIVATE catalogue)

# One test per Python file: these go through the real hosts, on the staged build.
find_program(WELLENWERK_PYTHON python3 HINTS /usr/bin REQUIRED DOC "A Python with NumPy, SciPy and pytest")
file(GLOB_RECURSE host_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
foreach(file IN LISTS host_tests)
  string(REGEX REPLACE "test_(.*)\\.py$" "\\1" name ${file})
  add_test(NAME ${name} COMMAND ${WELLENWERK_PYTHON} -B -m pytest -q -ra ${file}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT WELLENWERK_BUILD=${PROJECT_BINARY_DIR} TIMEOUT 900)
  if(name MATCHES "live")
    set_tests_properties(${name} PROPERTIES RESOURCE_LOCK real_time)
  endif()
endforeach()
