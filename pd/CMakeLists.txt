set(WELLENWERK_PD_FLOATSIZE 32 CACHE STRING "The bits in Pd's numbers: 32, or 64 for double-precision Pd")
set(WELLENWERK_PD_SUFFIX "" CACHE STRING "The external's file suffix, if not the usual one")
find_package(Threads REQUIRED)

if(NOT WELLENWERK_PD_FLOATSIZE MATCHES "^(32|64)$")
  message(FATAL_ERROR "WELLENWERK_PD_FLOATSIZE is 32 or 64, not '${WELLENWERK_PD_FLOATSIZE}'")
endif()

# The suffix that Pd looks for. A double-precision Pd knows only those that name the system and the processor.
function(usual_pd_suffix result)
  string(TOLOWER ${CMAKE_SYSTEM_NAME} system)
  string(TOLOWER ${CMAKE_SYSTEM_PROCESSOR} processor)
  if(APPLE AND CMAKE_OSX_ARCHITECTURES)
    string(REGEX REPLACE ".*;.*" fat processor "${CMAKE_OSX_ARCHITECTURES}")
  endif()
  if(processor MATCHES "^(x86_64|amd64|x86|i.86)$")
    set(names i386 amd64)
  elseif(processor MATCHES "^(aarch64|arm)")
    set(names arm arm64)
  else()
    set(names ${processor} ${processor})
  endif()
  math(EXPR is_wide "${CMAKE_SIZEOF_VOID_P} / 8")
  list(GET names ${is_wide} processor)

  if(WELLENWERK_PD_FLOATSIZE EQUAL 64)
    set(${result} .${system}-${processor}-64${CMAKE_SHARED_MODULE_SUFFIX} PARENT_SCOPE)
  elseif(APPLE)
    set(${result} .pd_darwin PARENT_SCOPE)
  elseif(WIN32)
    set(${result} .dll PARENT_SCOPE)
  else()
    set(${result} .pd_linux PARENT_SCOPE)
  endif()
endfunction()

set(suffix ${WELLENWERK_PD_SUFFIX})
if(NOT suffix)
  usual_pd_suffix(suffix)
endif()

add_library(wellenwerk_pd MODULE
  check_report.cpp
  control_object.cpp
  instance.cpp
  internals.cpp
  job_object.cpp
  job_order.cpp
  jobs.cpp
  library.cpp
  owning_object.cpp
  settings.cpp
  signal_object.cpp
  state.cpp
  store_object.cpp
  view/picture.cpp
  view/view.cpp
  wiring.cpp
  # The instruments' own objects.
  annotator/objects.cpp
  directivity/layout_object.cpp
  directivity/views.cpp
  directivity_calibration.cpp
  directivity_pattern.cpp
  networks/control_net.cpp
  networks/net_files.cpp
  networks/net_view.cpp
  networks/owned_net.cpp
  networks/signal_net.cpp
  onset_data.cpp
  passages/search_object.cpp
  turntable/views.cpp
  water/show.cpp
  water/views.cpp
  water_mesh.cpp
  waveset_data.cpp)
target_include_directories(wellenwerk_pd SYSTEM PRIVATE ${WELLENWERK_PD_INCLUDE})
target_compile_definitions(wellenwerk_pd PRIVATE PD_FLOATSIZE=${WELLENWERK_PD_FLOATSIZE})
target_link_libraries(wellenwerk_pd PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
set_target_properties(wellenwerk_pd PROPERTIES OUTPUT_NAME wellenwerk PREFIX "" SUFFIX ${suffix})

if(WIN32)
  string(REPLACE 32 "" pd_name pd${WELLENWERK_PD_FLOATSIZE})  # pd or pd64
  find_library(WELLENWERK_PD_LIBRARY ${pd_name} HINTS ${WELLENWERK_PD_INCLUDE}/../bin REQUIRED
               DOC "The import library of Pd's DLL")
  target_sources(wellenwerk_pd PRIVATE system/keeping_windows.cpp)
  target_link_libraries(wellenwerk_pd PRIVATE ${WELLENWERK_PD_LIBRARY})
else()
  target_sources(wellenwerk_pd PRIVATE system/keeping_posix.cpp)
endif()
# Pd loads externals into one namespace, and the C++ library's templates would otherwise be exported.
if(APPLE)
  target_link_options(wellenwerk_pd PRIVATE LINKER:-undefined,dynamic_lookup)
  if(NOT WELLENWERK_ZIG)  # its linker lacks this option, and its C++ library is hidden anyway
    target_link_options(wellenwerk_pd PRIVATE LINKER:-exported_symbol,_wellenwerk_setup)
  endif()
elseif(NOT WIN32)
  target_link_options(wellenwerk_pd PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()
wellenwerk_stage_binary(wellenwerk_pd ${WELLENWERK_STAGE_PD})
add_subdirectory(entry)

wellenwerk_stage_files(stage_patches pd-patches ${WELLENWERK_STAGE_PD} *.pd)
