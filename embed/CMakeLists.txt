# Wellenwerk::pd: the external's objects as a static library, for an app that links Pd itself.
# WellenwerkConfig.cmake adds FFTW.

add_library(wellenwerk_embedded STATIC embed.cpp $<TARGET_OBJECTS:wellenwerk_pd> $<TARGET_OBJECTS:catalogue>)
add_dependencies(wellenwerk_embedded wellenwerk_pd)
set_target_properties(wellenwerk_embedded PROPERTIES EXPORT_NAME pd OUTPUT_NAME wellenwerk_pd
                                                     POSITION_INDEPENDENT_CODE ON)
target_include_directories(wellenwerk_embedded PRIVATE ../catalogue)
target_include_directories(wellenwerk_embedded SYSTEM PRIVATE ${WELLENWERK_PD_INCLUDE})
target_link_libraries(wellenwerk_embedded INTERFACE ${CMAKE_DL_LIBS} $<$<BOOL:${WIN32}>:ws2_32>)
# A job's thread may outlive the plugin that started it.
target_link_options(wellenwerk_embedded INTERFACE $<$<PLATFORM_ID:Linux>:LINKER:-z,nodelete>)

set(only_when_named COMPONENT embedded EXCLUDE_FROM_ALL)
install(TARGETS wellenwerk_embedded EXPORT WellenwerkPd ARCHIVE DESTINATION lib ${only_when_named}
        INCLUDES DESTINATION include)
install(FILES wellenwerk_embed.h DESTINATION include ${only_when_named})
install(EXPORT WellenwerkPd NAMESPACE Wellenwerk:: DESTINATION share/cmake/Wellenwerk ${only_when_named})
