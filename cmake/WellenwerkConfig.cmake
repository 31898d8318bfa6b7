# For find_package(Wellenwerk): Wellenwerk::core, and Wellenwerk::fft where FFTW is found. With that, and the
# component `embedded` installed, also Wellenwerk::pd.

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
if(TARGET Wellenwerk::fft AND NOT TARGET Wellenwerk::pd)
  include(${CMAKE_CURRENT_LIST_DIR}/WellenwerkPd.cmake OPTIONAL)
  if(TARGET Wellenwerk::pd)
    target_link_libraries(Wellenwerk::pd INTERFACE Wellenwerk::fft)
  endif()
endif()

foreach(wellenwerk_part IN LISTS Wellenwerk_FIND_COMPONENTS)
  set(Wellenwerk_${wellenwerk_part}_FOUND FALSE)
  if(TARGET Wellenwerk::${wellenwerk_part})
    set(Wellenwerk_${wellenwerk_part}_FOUND TRUE)
  elseif(Wellenwerk_FIND_REQUIRED_${wellenwerk_part})
    set(Wellenwerk_FOUND FALSE)
    set(Wellenwerk_NOT_FOUND_MESSAGE "There is no component '${wellenwerk_part}' here. The components are core, fft \
and pd. fft and pd need FFTW 3 in single precision, and pd needs `cmake --install` with \
`--component embedded`.")
    if(EXISTS /etc/debian_version AND NOT TARGET Wellenwerk::fft)
      string(APPEND Wellenwerk_NOT_FOUND_MESSAGE " Debian has FFTW in libfftw3-dev.")
    endif()
  endif()
endforeach()
