find_package(benchmark REQUIRED)
find_library(WELLENWERK_SAMPLERATE samplerate REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(core_bench ${sources})
target_include_directories(core_bench PRIVATE ../core)
target_compile_options(core_bench PRIVATE -fno-math-errno)
target_link_libraries(core_bench PRIVATE Wellenwerk::fft benchmark::benchmark ${WELLENWERK_SAMPLERATE})
