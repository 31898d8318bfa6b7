#pragma once

#include <cstdint>
#include <string>

namespace wellenwerk {

/// Waits until no other process has this folder's lock. Where the system has none to give, it goes without.
class FolderLock {
public:
    explicit FolderLock(const std::string& folder);
    ~FolderLock();
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;

    /// Puts the folder's names on the disk, so that a power cut does not undo a renaming.
    void sync() const noexcept;

private:
    std::intptr_t handle_;
};

}  // namespace wellenwerk
