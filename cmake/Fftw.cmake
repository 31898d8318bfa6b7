# Wellenwerk::fft: the core with FFTW in single precision, for code that includes dsp/fft.hpp.
# Each binary gets a private static copy, because a shared one would share its planner with the host.
# The installed package includes this file too, and so finds the FFTW of the machine that uses it.

find_path(WELLENWERK_FFTW_INCLUDE fftw3.h)
find_library(WELLENWERK_FFTW NAMES ${CMAKE_STATIC_LIBRARY_PREFIX}fftw3f${CMAKE_STATIC_LIBRARY_SUFFIX} fftw3f
             DOC "FFTW's single-precision library, static and position-independent")
if(NOT WELLENWERK_FFTW_INCLUDE OR NOT WELLENWERK_FFTW)
  return()
endif()

if(TARGET wellenwerk_core)
  set(wellenwerk_fft_target wellenwerk_fft)
  add_library(wellenwerk_fft INTERFACE)
  add_library(Wellenwerk::fft ALIAS wellenwerk_fft)
else()
  set(wellenwerk_fft_target Wellenwerk::fft)
  add_library(Wellenwerk::fft INTERFACE IMPORTED)
endif()
target_include_directories(${wellenwerk_fft_target} SYSTEM INTERFACE ${WELLENWERK_FFTW_INCLUDE})
target_link_libraries(${wellenwerk_fft_target} INTERFACE Wellenwerk::core ${WELLENWERK_FFTW})
if(NOT APPLE AND NOT WIN32)
  cmake_path(GET WELLENWERK_FFTW FILENAME wellenwerk_fftw_archive)
  target_link_options(${wellenwerk_fft_target} INTERFACE LINKER:--exclude-libs,${wellenwerk_fftw_archive})
endif()
