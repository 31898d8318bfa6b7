# Script: copies FROM into TO, and removes the files in TO that match PATTERN and are no longer in FROM.
# A leftover class file would stop sclang's whole class library from compiling.

file(GLOB_RECURSE staged RELATIVE ${TO} ${TO}/${PATTERN})
foreach(name IN LISTS staged)
  if(NOT EXISTS ${FROM}/${name})
    file(REMOVE ${TO}/${name})
  endif()
endforeach()
file(GLOB_RECURSE sources RELATIVE ${FROM} ${FROM}/*)
foreach(name IN LISTS sources)
  configure_file(${FROM}/${name} ${TO}/${name} COPYONLY)
endforeach()
