find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_path(WELLENWERK_SNDFILE_INCLUDE sndfile.h REQUIRED)
find_library(WELLENWERK_SNDFILE sndfile REQUIRED)
find_package(Threads REQUIRED)

add_executable(wellenwerk
  main.cpp
  sound_file.cpp
  tracks.cpp
  # The subcommands. Each registers itself: see command.hpp.
  decode.cpp
  describe.cpp
  directivity/commands.cpp
  onsets.cpp
  passages/find.cpp
  wavesets.cpp)
if(WIN32)
  enable_language(RC)
  target_sources(wellenwerk PRIVATE system/atomic_file_windows.cpp system/library_windows.cpp
                                    system/streams_windows.cpp system/utf8.rc)
else()
  target_sources(wellenwerk PRIVATE atomic_file.cpp system/library_posix.cpp)
endif()

target_include_directories(wellenwerk SYSTEM PRIVATE ${WELLENWERK_SNDFILE_INCLUDE})
# netCDF is loaded on demand: see directivity/netcdf_file.hpp.
target_link_libraries(wellenwerk PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json ${WELLENWERK_SNDFILE}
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
