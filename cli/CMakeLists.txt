find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_path(WELLENWERK_SNDFILE_INCLUDE sndfile.h REQUIRED)
find_library(WELLENWERK_SNDFILE sndfile REQUIRED)
find_package(Threads REQUIRED)
find_path(WELLENWERK_MPG123_INCLUDE mpg123.h)
find_library(WELLENWERK_MPG123 mpg123)

add_executable(wellenwerk
  jobs.cpp
  main.cpp
  slices.cpp
  sound/container.cpp
  sound/ffmpeg_decoder.cpp
  sound/sndfile_decoder.cpp
  sound_file.cpp
  system/exchange.cpp
  system/signals.cpp
  tracks.cpp
  # The subcommands. Each registers itself: see command.hpp.
  check.cpp
  decode.cpp
  describe.cpp
  directivity/commands.cpp
  endings.cpp
  job.cpp
  onsets.cpp
  passages/find.cpp
  record.cpp
  settings.cpp
  wavesets.cpp)
if(WIN32)
  enable_language(RC)
  target_sources(wellenwerk PRIVATE system/library_windows.cpp system/streams_windows.cpp system/utf8.rc)
else()
  target_sources(wellenwerk PRIVATE system/library_posix.cpp)
endif()
if(WELLENWERK_MPG123 AND WELLENWERK_MPG123_INCLUDE)
  target_sources(wellenwerk PRIVATE sound/mpeg_decoder.cpp)
  set_source_files_properties(sound_file.cpp PROPERTIES COMPILE_DEFINITIONS WELLENWERK_MPG123)
  target_include_directories(wellenwerk SYSTEM PRIVATE ${WELLENWERK_MPG123_INCLUDE})
  target_link_libraries(wellenwerk PRIVATE ${WELLENWERK_MPG123} $<$<BOOL:${WIN32}>:shlwapi>)  # a static one needs it
else()
  message(WARNING "libmpg123 was not found, so the program will need FFmpeg to read MP3.")
endif()
set(WELLENWERK_HDF5 "" CACHE STRING "HDF5 and its libraries, to read SOFA files without netCDF")
if(WELLENWERK_HDF5)
  find_path(WELLENWERK_HDF5_INCLUDE hdf5.h REQUIRED)
  target_sources(wellenwerk PRIVATE directivity/netcdf_hdf5.cpp)
  target_include_directories(wellenwerk SYSTEM PRIVATE ${WELLENWERK_HDF5_INCLUDE})
  target_link_libraries(wellenwerk PRIVATE ${WELLENWERK_HDF5} $<$<BOOL:${WIN32}>:shlwapi>)
else()
  target_sources(wellenwerk PRIVATE directivity/netcdf_loaded.cpp)
endif()

add_subdirectory(show)
target_include_directories(wellenwerk SYSTEM PRIVATE ${WELLENWERK_SNDFILE_INCLUDE})
target_link_libraries(wellenwerk PRIVATE show CLI11::CLI11 nlohmann_json::nlohmann_json ${WELLENWERK_SNDFILE}
                                         Threads::Threads ${CMAKE_DL_LIBS})
wellenwerk_stage_binary(wellenwerk ${WELLENWERK_STAGE}/bin)
# Parsing arguments takes no time, and optimising its templates takes long.
set_source_files_properties(main.cpp describe.cpp PROPERTIES COMPILE_OPTIONS -O0)

# Each host's package has its own copy, which the classes and externals find by their own path.
foreach(package ${WELLENWERK_STAGE_SC} ${WELLENWERK_STAGE_PD})
  add_custom_command(TARGET wellenwerk POST_BUILD
    COMMAND ${CMAKE_COMMAND} -E make_directory ${package}/bin
    COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:wellenwerk> ${package}/bin VERBATIM)
endforeach()
