#include <windows.h>

#include "folder_lock.hpp"

namespace wellenwerk {

// NOLINTBEGIN(performance-no-int-to-ptr): the other systems' handle is a number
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
// NOLINTEND(performance-no-int-to-ptr)

void FolderLock::sync() const noexcept {}  // left to the file system's journal

}  // namespace wellenwerk
