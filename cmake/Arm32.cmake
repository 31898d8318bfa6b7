# What 32-bit ARM Linux needs, as on a Raspberry Pi with a 32-bit system. docs/systems.md has the consequences.

if(NOT (CMAKE_SYSTEM_NAME STREQUAL Linux AND CMAKE_SIZEOF_VOID_P EQUAL 4 AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(arm|aarch64)"))
  return()
endif()

# Raspberry Pi OS compiles for plain ARMv6 on every model, which has neither NEON nor 64-bit atomics.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^armv6")
  add_compile_options(-marm -march=armv6kz -mfpu=vfp)
else()
  add_compile_options(-march=armv7-a -mfpu=neon)
  # This NEON always flushes denormals, so GCC leaves it unused without the first option. The others take back
  # what else that allows. The linker must not get it, or loading a plugin would change the host's arithmetic.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    add_compile_options(-funsafe-math-optimizations -fno-associative-math -fno-reciprocal-math -fsigned-zeros
                        -ftrapping-math)
  endif()
endif()
add_compile_options(-Wno-psabi)  # notes on code that is linked with GCC 6's
