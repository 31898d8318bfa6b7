# 64-bit ARM Linux, such as a Raspberry Pi, with Debian's cross compiler.
# CMAKE_FIND_ROOT_PATH names the folder that holds that system's libraries. Headers may be this machine's.

set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -cpu cortex-a72 -L /usr/aarch64-linux-gnu)
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CPACK_DEBIAN_PACKAGE_ARCHITECTURE arm64)
