# macOS 10.15 and later on Intel's processors.

set(CMAKE_SYSTEM_PROCESSOR x86_64)
set(zig_target x86_64-macos.10.15)
include(${CMAKE_CURRENT_LIST_DIR}/zig-macos.cmake)
set(CMAKE_CXX_STANDARD_LIBRARIES_INIT "\"${CMAKE_CURRENT_LIST_DIR}/zig-cpu-model.c\"")
