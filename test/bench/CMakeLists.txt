find_package(benchmark REQUIRED)
find_library(WELLENWERK_SAMPLERATE samplerate REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(core_bench ${sources})
target_include_directories(core_bench PRIVATE ../core ../core/tables)
target_compile_options(core_bench PRIVATE -fno-math-errno)
target_link_libraries(core_bench PRIVATE catalogue Wellenwerk::fft benchmark::benchmark ${WELLENWERK_SAMPLERATE})

add_executable(block_bench blocks/main.cpp)
target_include_directories(block_bench PRIVATE ../core ../core/tables)
target_compile_options(block_bench PRIVATE -O1)
target_link_libraries(block_bench PRIVATE catalogue Wellenwerk::fft)

add_library(block_meter MODULE pd/block_meter.cpp)
target_include_directories(block_meter SYSTEM PRIVATE ${WELLENWERK_PD_INCLUDE})
set_target_properties(block_meter PROPERTIES PREFIX "" SUFFIX .pd_linux)
