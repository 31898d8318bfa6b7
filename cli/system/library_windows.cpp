#include <windows.h>

#include "library.hpp"

namespace wellenwerk::cli {

void* loadLibrary(const std::string& name) {
    SetDllDirectoryA("");  // never from the working folder
    return LoadLibraryA(name.c_str());
}

void* findFunction(void* library, const char* name) {
    return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(library), name));
}

}  // namespace wellenwerk::cli
