# For find_package(Wellenwerk): Wellenwerk::core, and Wellenwerk::fft where FFTW is found.

include(CMakeFindDependencyMacro)
find_dependency(Threads)
if(NOT TARGET Wellenwerk::core)
  include(${CMAKE_CURRENT_LIST_DIR}/WellenwerkTargets.cmake)
  include(${CMAKE_CURRENT_LIST_DIR}/Libraries.cmake)
  wellenwerk_add_libraries(Wellenwerk::core)
endif()
if(NOT TARGET Wellenwerk::fft)
  include(${CMAKE_CURRENT_LIST_DIR}/Fftw.cmake)
endif()

foreach(wellenwerk_part IN LISTS Wellenwerk_FIND_COMPONENTS)
  set(Wellenwerk_${wellenwerk_part}_FOUND FALSE)
  if(TARGET Wellenwerk::${wellenwerk_part})
    set(Wellenwerk_${wellenwerk_part}_FOUND TRUE)
  elseif(Wellenwerk_FIND_REQUIRED_${wellenwerk_part})
    set(Wellenwerk_FOUND FALSE)
    set(Wellenwerk_NOT_FOUND_MESSAGE "There is no component '${wellenwerk_part}' here. The components are core and \
fft, and fft needs FFTW 3 in single precision (Debian: libfftw3-dev).")
  endif()
endforeach()
