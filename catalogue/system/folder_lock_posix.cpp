#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>

#include "folder_lock.hpp"

namespace wellenwerk {

FolderLock::FolderLock(const std::string& folder) : handle_(open(folder.c_str(), O_RDONLY | O_CLOEXEC)) {
    while (handle_ >= 0 && flock(static_cast<int>(handle_), LOCK_EX) != 0 && errno == EINTR) continue;
}

FolderLock::~FolderLock() {
    if (handle_ >= 0) close(static_cast<int>(handle_));
}

void FolderLock::sync() const noexcept {
    if (handle_ >= 0) fsync(static_cast<int>(handle_));
}

}  // namespace wellenwerk
