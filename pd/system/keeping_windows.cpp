#include <windows.h>

#include "keeping.hpp"

namespace wellenwerk::pd {
namespace {

/// A DLL's own atexit runs when the other threads are gone, so this asks the C library that Pd may use.
bool listenTo(const char* library, const char* function) {
    using AtExit = int(__cdecl*)(void(__cdecl*)());
    const HMODULE module = GetModuleHandleA(library);
    const FARPROC found = module ? GetProcAddress(module, function) : nullptr;
    return found && reinterpret_cast<AtExit>(reinterpret_cast<void (*)()>(found))(quitting::wait) == 0;
}

}  // namespace

bool isInLibpd() { return GetProcAddress(GetModuleHandleA("pd"), "pdinstance_new"); }

std::shared_ptr<void> holdQuitting() {
    [[maybe_unused]] static const bool isListening[] = {listenTo("ucrtbase.dll", "_crt_atexit"),
                                                        listenTo("msvcrt.dll", "atexit")};
    ++quitting::holds;
    return {nullptr, [](void*) { --quitting::holds; }};
}

}  // namespace wellenwerk::pd
