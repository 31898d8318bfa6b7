# What some of the core's headers for files need. No processor's header does, so each is taken where it is found.
#   support/hash.hpp   xxHash's header
#   support/text.hpp   iconv, except on Windows; fast_float's headers, where the C++ library reads no floats
# The installed package includes this file too, and so finds those of the machine that uses it.

function(wellenwerk_add_libraries target)
  find_path(WELLENWERK_XXHASH_INCLUDE xxhash.h DOC "The folder that holds xxhash.h")
  find_path(WELLENWERK_FAST_FLOAT_INCLUDE fast_float/fast_float.h DOC "The folder that holds fast_float's headers")
  # The build's own paths stay out of the installed package.
  foreach(folder ${WELLENWERK_XXHASH_INCLUDE} ${WELLENWERK_FAST_FLOAT_INCLUDE})
    if(folder)
      target_include_directories(${target} SYSTEM INTERFACE $<BUILD_INTERFACE:${folder}>)
    endif()
  endforeach()
  if(APPLE)
    target_link_libraries(${target} INTERFACE $<BUILD_INTERFACE:iconv>)  # elsewhere it is in the C library
  endif()
endfunction()
