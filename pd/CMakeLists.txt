find_path(WELLENWERK_PD_INCLUDE m_pd.h PATH_SUFFIXES pd REQUIRED DOC "The folder that holds m_pd.h")
if(APPLE)
  set(usual_suffix .pd_darwin)
elseif(WIN32)
  set(usual_suffix .dll)
else()
  set(usual_suffix .pd_linux)
endif()
set(WELLENWERK_PD_SUFFIX ${usual_suffix} CACHE STRING "The external's file suffix")

add_library(wellenwerk_pd MODULE library.cpp instance.cpp signal_object.cpp control_object.cpp store_object.cpp
                                 wavesets.cpp turntable.cpp directivity.cpp water.cpp)
target_include_directories(wellenwerk_pd SYSTEM PRIVATE ${WELLENWERK_PD_INCLUDE})
set_target_properties(wellenwerk_pd PROPERTIES OUTPUT_NAME wellenwerk PREFIX "" SUFFIX ${WELLENWERK_PD_SUFFIX})
if(APPLE)
  target_link_options(wellenwerk_pd PRIVATE -undefined dynamic_lookup)
elseif(NOT WIN32)
  # Pd loads externals into one namespace, and the C++ library's templates would otherwise be exported.
  target_link_options(wellenwerk_pd PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()
wellenwerk_stage_binary(wellenwerk_pd ${WELLENWERK_STAGE_PD})

wellenwerk_stage_files(stage_patches pd-patches ${WELLENWERK_STAGE_PD} *.pd)
