# 32-bit ARM Linux with NEON, such as a Raspberry Pi 2 or later, with Debian's cross compiler.
# CMAKE_FIND_ROOT_PATH names the folder that holds that system's libraries. Headers may be this machine's.

set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR armv7l)
set(CMAKE_CXX_COMPILER arm-linux-gnueabihf-g++)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-arm -cpu cortex-a7 -L /usr/arm-linux-gnueabihf)
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CPACK_DEBIAN_PACKAGE_ARCHITECTURE armhf)
