# macOS 11 on Apple's processors, with zig 0.15 as the compiler and linker. It links its own C++ library statically,
# and signs ad hoc. CMAKE_FIND_ROOT_PATH names the folder that holds that system's libraries and headers.
# zig must be on the PATH.

set(CMAKE_SYSTEM_NAME Darwin)
set(CMAKE_SYSTEM_PROCESSOR arm64)
find_program(WELLENWERK_ZIG zig REQUIRED NO_CMAKE_FIND_ROOT_PATH)
set(CMAKE_C_COMPILER ${WELLENWERK_ZIG} cc)
set(CMAKE_CXX_COMPILER ${WELLENWERK_ZIG} c++)
foreach(language C CXX ASM)
  # Unless told otherwise, zig adds debugging information, and a sanitizer to unoptimised code.
  set(CMAKE_${language}_FLAGS_INIT "-target aarch64-macos.11.0 -g0 -fno-sanitize=undefined")
  set(CMAKE_${language}_COMPILER_LAUNCHER "")  # it has a cache of its own
endforeach()
set(CMAKE_MODULE_LINKER_FLAGS_INIT -shared)  # it makes no bundles, and dlopen takes a dynamic library as well
find_program(CMAKE_AR llvm-ar REQUIRED NO_CMAKE_FIND_ROOT_PATH)
find_program(CMAKE_RANLIB llvm-ranlib REQUIRED NO_CMAKE_FIND_ROOT_PATH)
# Nothing may touch a binary once it is signed.
set(CMAKE_INSTALL_NAME_TOOL false CACHE FILEPATH "")
set(CMAKE_STRIP "" CACHE FILEPATH "")
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
