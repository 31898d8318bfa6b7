find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_path(WELLENWERK_SNDFILE_INCLUDE sndfile.h REQUIRED)
find_library(WELLENWERK_SNDFILE sndfile REQUIRED)

add_executable(wellenwerk main.cpp atomic_file.cpp sound_file.cpp tracks.cpp)
# The subcommands. Each registers itself: see command.hpp.
target_sources(wellenwerk PRIVATE wavesets.cpp onsets.cpp)
target_sources(wellenwerk PRIVATE directivity/commands.cpp)
target_sources(wellenwerk PRIVATE decode.cpp describe.cpp)
target_sources(wellenwerk PRIVATE passages/find.cpp)

target_include_directories(wellenwerk SYSTEM PRIVATE ${WELLENWERK_SNDFILE_INCLUDE})
target_link_libraries(wellenwerk PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json ${WELLENWERK_SNDFILE})
# netCDF is loaded on demand: see directivity/netcdf_file.hpp.
find_package(Threads REQUIRED)
target_link_libraries(wellenwerk PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
wellenwerk_stage_binary(wellenwerk ${WELLENWERK_STAGE}/bin)
# Parsing arguments takes no time, and optimising its templates takes long.
set_source_files_properties(main.cpp describe.cpp PROPERTIES COMPILE_OPTIONS -O0)

# Each host's package has its own copy, which the classes and externals find by their own path.
foreach(package ${WELLENWERK_STAGE_SC} ${WELLENWERK_STAGE_PD})
  add_custom_command(TARGET wellenwerk POST_BUILD
    COMMAND ${CMAKE_COMMAND} -E make_directory ${package}/bin
    COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:wellenwerk> ${package}/bin VERBATIM)
endforeach()
