#include "stay_loaded.hpp"

#include <cstdint>
#include <string>
#include <vector>

#if defined(_WIN32)
#include <windows.h>
// It needs the types of windows.h.
#include <tlhelp32.h>
#elif defined(__APPLE__)
#include <dlfcn.h>
#include <mach-o/dyld.h>
#else
#include <dlfcn.h>
#include <link.h>
#endif

namespace wellenwerk::sc {

constexpr const char* kPluginsExport = "api_version";

#ifdef _WIN32

void stayLoaded() {
    const HANDLE modules = CreateToolhelp32Snapshot(TH32CS_SNAPMODULE, 0);
    MODULEENTRY32W entry{};
    entry.dwSize = sizeof(entry);
    for (BOOL isFound = Module32FirstW(modules, &entry); isFound; isFound = Module32NextW(modules, &entry)) {
        HMODULE pinned = nullptr;
        if (GetProcAddress(entry.hModule, kPluginsExport))
            GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_PIN, entry.szExePath, &pinned);
    }
    CloseHandle(modules);
}

#else

void stayLoaded() {
    std::vector<std::string> paths;
#ifdef __APPLE__
    for (std::uint32_t i = 0; const char* path = _dyld_get_image_name(i); ++i) paths.emplace_back(path);
#else
    const auto add = [](dl_phdr_info* library, std::size_t, void* list) {
        static_cast<std::vector<std::string>*>(list)->emplace_back(library->dlpi_name);
        return 0;
    };
    dl_iterate_phdr(add, &paths);
#endif
    for (const std::string& path : paths) {
        // A library stays while any handle to it is open.
        void* library = dlopen(path.c_str(), RTLD_LAZY | RTLD_NOLOAD);
        if (library && !dlsym(library, kPluginsExport)) dlclose(library);
    }
    dlerror();  // clears it for the host
}

#endif

}  // namespace wellenwerk::sc
