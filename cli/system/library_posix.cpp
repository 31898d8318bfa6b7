#include <dlfcn.h>

#include "library.hpp"

namespace wellenwerk::cli {

void* loadLibrary(const std::string& name) { return dlopen(name.c_str(), RTLD_LAZY | RTLD_LOCAL); }

void* findFunction(void* library, const char* name) { return dlsym(library, name); }

}  // namespace wellenwerk::cli
