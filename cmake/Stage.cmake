# The `stage` target: what users install, under <build>/stage.

set(WELLENWERK_STAGE ${PROJECT_BINARY_DIR}/stage)
set(WELLENWERK_STAGE_SC ${WELLENWERK_STAGE}/SuperCollider/Wellenwerk)
set(WELLENWERK_STAGE_PD ${WELLENWERK_STAGE}/Pd/wellenwerk)

add_custom_target(stage ALL)

# Builds `target` on the core, with the source's warnings.
function(wellenwerk_source_target target)
  target_link_libraries(${target} PRIVATE Wellenwerk::fft)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -fno-math-errno
                                           $<$<NOT:$<BOOL:${CMAKE_UNITY_BUILD}>>:-Wshadow>
                                           $<$<BOOL:${WELLENWERK_WERROR}>:-Werror>)
endfunction()

# Builds `target` straight into `folder`.
function(wellenwerk_stage_binary target folder)
  wellenwerk_source_target(${target})
  target_link_libraries(${target} PRIVATE catalogue)
  set_target_properties(${target} PROPERTIES LIBRARY_OUTPUT_DIRECTORY $<1:${folder}>
                                             RUNTIME_OUTPUT_DIRECTORY $<1:${folder}>)
  add_dependencies(stage ${target})
endfunction()

# Copies the contents of `source` to `folder`, and removes the files that match `pattern` and have no source.
function(wellenwerk_stage_files name source folder pattern)
  add_custom_target(${name}
    COMMAND ${CMAKE_COMMAND} -DFROM=${PROJECT_SOURCE_DIR}/${source} -DTO=${folder} -DPATTERN=${pattern}
            -P ${PROJECT_SOURCE_DIR}/cmake/Mirror.cmake
    VERBATIM)
  add_dependencies(stage ${name})
endfunction()
