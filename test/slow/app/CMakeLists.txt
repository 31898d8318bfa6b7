# An app on libpd, twice: `loading` finds the external, and `linked` has the installed static library.
cmake_minimum_required(VERSION 3.20)
project(App CXX)
find_package(Wellenwerk REQUIRED COMPONENTS pd)
find_path(LIBPD_INCLUDE z_libpd.h PATH_SUFFIXES pd libpd REQUIRED)
find_library(LIBPD pd REQUIRED)

foreach(app loading linked)
  add_executable(${app} app.cpp)
  target_compile_features(${app} PRIVATE cxx_std_17)
  # The folder above may hold another release's C library, which only running the app needs.
  target_include_directories(${app} SYSTEM PRIVATE ${LIBPD_INCLUDE})
  target_link_options(${app} PRIVATE LINKER:--allow-shlib-undefined)
endforeach()
target_link_libraries(loading PRIVATE ${LIBPD} Threads::Threads)
target_link_libraries(linked PRIVATE Wellenwerk::pd ${LIBPD})
target_compile_definitions(linked PRIVATE IS_LINKED)
