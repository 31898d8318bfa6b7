if(APPLE OR WIN32)
  set(usual_suffix .scx)
else()
  set(usual_suffix .so)
endif()
set(WELLENWERK_SC_SUFFIX ${usual_suffix} CACHE STRING "The plugins' file suffix")

foreach(server scsynth supernova)
  add_library(Wellenwerk_${server} MODULE
    adapter.cpp
    job_commands.cpp
    jobs.cpp
    mass_net.cpp
    named_commands.cpp
    plugin.cpp
    registry.cpp
    show.cpp
    stores.cpp
    waveset_note.cpp
    system/stay_loaded.cpp)
  target_include_directories(Wellenwerk_${server} SYSTEM PRIVATE ${WELLENWERK_SC_INCLUDE}/plugin_interface
                                                                 ${WELLENWERK_SC_INCLUDE}/common)
  target_link_libraries(Wellenwerk_${server} PRIVATE ${CMAKE_DL_LIBS})
  set_target_properties(Wellenwerk_${server} PROPERTIES PREFIX "" SUFFIX ${WELLENWERK_SC_SUFFIX})
  wellenwerk_stage_binary(Wellenwerk_${server} ${WELLENWERK_STAGE_SC})
endforeach()
target_compile_definitions(Wellenwerk_supernova PRIVATE SUPERNOVA)

wellenwerk_stage_files(stage_classes sclang ${WELLENWERK_STAGE_SC}/Classes *)
wellenwerk_stage_files(stage_help HelpSource ${WELLENWERK_STAGE_SC}/HelpSource *)
