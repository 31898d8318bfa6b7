# What arm64-macos.cmake and x86_64-macos.cmake share. zig 0.15 compiles and links the C++, with its own C++ library
# inside each binary. CMAKE_FIND_ROOT_PATH names the folder that holds that system's libraries and headers.
# zig must be on the PATH. For a C project, CC names the compiler.

set(CMAKE_SYSTEM_NAME Darwin)
find_program(WELLENWERK_ZIG zig REQUIRED NO_CMAKE_FIND_ROOT_PATH)
set(ENV{ASM} "$ENV{CC}")  # CMake would drop its options
set(CMAKE_CXX_COMPILER ${WELLENWERK_ZIG} c++)
# Unless told otherwise, zig adds debugging information, and a sanitizer to unoptimised code.
set(CMAKE_CXX_FLAGS_INIT "-target ${zig_target} -g0 -fno-sanitize=undefined")
set(CMAKE_CXX_COMPILER_LAUNCHER "")  # it has a cache of its own
set(CMAKE_EXE_LINKER_FLAGS_INIT -Wl,-headerpad,0x1000)  # room for a signature's load command
# It makes no bundles, and dlopen takes a dynamic library as well.
set(CMAKE_MODULE_LINKER_FLAGS_INIT "-shared ${CMAKE_EXE_LINKER_FLAGS_INIT}")
find_program(CMAKE_AR llvm-ar REQUIRED NO_CMAKE_FIND_ROOT_PATH)
find_program(CMAKE_RANLIB llvm-ranlib REQUIRED NO_CMAKE_FIND_ROOT_PATH)
# Nothing may touch a binary once it is signed.
set(CMAKE_INSTALL_NAME_TOOL false CACHE FILEPATH "")
set(CMAKE_STRIP "" CACHE FILEPATH "")
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
