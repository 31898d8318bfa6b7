# FFTW's CMake files leave out its NEON kernels. As CMAKE_PROJECT_INCLUDE, this adds them, for 64-bit ARM.

file(GLOB neon_sources dft/simd/neon/*.c rdft/simd/neon/*.c)
add_compile_definitions(HAVE_NEON=1)
cmake_language(DEFER CALL target_sources fftw3f PRIVATE ${neon_sources})
# Debian's patch to this file knows only Linux, where it answers that all these processors have NEON.
set_source_files_properties(simd-support/neon.c PROPERTIES COMPILE_DEFINITIONS __linux__)
