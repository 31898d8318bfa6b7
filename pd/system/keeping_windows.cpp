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

std::shared_ptr<void> holdQuitting() {
    [[maybe_unused]] static const bool isListening[] = {listenTo("ucrtbase.dll", "_crt_atexit"),
                                                        listenTo("msvcrt.dll", "atexit")};
    ++quitting::holds;
    return {nullptr, [](void*) { --quitting::holds; }};
}

/// One mutex stands for all folders.
FolderLock::FolderLock(const std::string&)
    : handle_(reinterpret_cast<std::intptr_t>(CreateMutexA(nullptr, FALSE, "wellenwerk-folders"))) {
    if (handle_ != 0) WaitForSingleObject(reinterpret_cast<HANDLE>(handle_), INFINITE);
}

FolderLock::~FolderLock() {
    if (handle_ == 0) return;
    ReleaseMutex(reinterpret_cast<HANDLE>(handle_));
    CloseHandle(reinterpret_cast<HANDLE>(handle_));
}

}  // namespace wellenwerk::pd
