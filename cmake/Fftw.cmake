# Wellenwerk::fft: the core with FFTW in single precision, for code that includes dsp/fft.hpp.
# Each binary gets a private static copy, because a shared one would share its planner with the host.

find_path(WELLENWERK_FFTW_INCLUDE fftw3.h)
find_library(WELLENWERK_FFTW NAMES ${CMAKE_STATIC_LIBRARY_PREFIX}fftw3f${CMAKE_STATIC_LIBRARY_SUFFIX} fftw3f
             DOC "FFTW's single-precision library, static and position-independent")
if(NOT WELLENWERK_FFTW_INCLUDE OR NOT WELLENWERK_FFTW)
  if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
    message(FATAL_ERROR "FFTW 3 in single precision is missing (Debian: libfftw3-dev)")
  endif()
  return()
endif()

add_library(wellenwerk_fft INTERFACE)
add_library(Wellenwerk::fft ALIAS wellenwerk_fft)
target_include_directories(wellenwerk_fft SYSTEM INTERFACE ${WELLENWERK_FFTW_INCLUDE})
target_link_libraries(wellenwerk_fft INTERFACE wellenwerk_core ${WELLENWERK_FFTW})
if(NOT APPLE AND NOT WIN32)
  cmake_path(GET WELLENWERK_FFTW FILENAME fftw_archive)
  target_link_options(wellenwerk_fft INTERFACE LINKER:--exclude-libs,${fftw_archive})
endif()
