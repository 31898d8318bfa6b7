add_executable(soak main.cpp)
target_include_directories(soak PRIVATE ../core)
target_link_libraries(soak PRIVATE catalogue Wellenwerk::fft)
# age.hpp sets counters that the processors keep to themselves.
target_compile_options(soak PRIVATE -O2 -fno-access-control)

add_test(NAME soak/limits COMMAND soak limits)
add_test(NAME soak/minute COMMAND soak 0.015)
