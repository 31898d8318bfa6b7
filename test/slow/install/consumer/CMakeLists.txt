# Another project that uses the core: the installed one, or with -DFROM=FOLDER a checkout.
cmake_minimum_required(VERSION 3.20)
project(Consumer LANGUAGES CXX)

if(FROM)
  include(FetchContent)
  FetchContent_Declare(Wellenwerk SOURCE_DIR ${FROM})
  FetchContent_MakeAvailable(Wellenwerk)
else()
  find_package(Wellenwerk 0.1 REQUIRED COMPONENTS core fft)
endif()

foreach(part core fft)
  add_executable(uses_${part} uses_${part}.cpp)
  target_link_libraries(uses_${part} PRIVATE Wellenwerk::${part})
endforeach()
