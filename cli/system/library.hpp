// Shared libraries that are loaded on demand. Each system has its own source file.
#pragma once

#include <string>

namespace wellenwerk::cli {

/// Null if it is not there. It stays loaded.
void* loadLibrary(const std::string& name);

/// Null if the library lacks it.
void* findFunction(void* library, const char* name);

}  // namespace wellenwerk::cli
