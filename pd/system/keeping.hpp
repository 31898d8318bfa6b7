// What keeps a file's contents from being lost: to Pd's end, or to another Pd.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <memory>
#include <string>
#include <thread>

namespace wellenwerk::pd {

/// Pd deletes no object when it quits. So it waits until every copy of this is gone, which a thread that
/// writes should own. Call it on Pd's thread.
std::shared_ptr<void> holdQuitting();

/// For the system's own file. A signal handler may use these.
namespace quitting {

inline std::atomic<bool> hasBegun{false};
inline std::atomic<int> holds{0};

/// It gives up on a disk that hangs.
inline void wait() {
    hasBegun = true;
    for (int turn = 0; turn < 10000 && holds > 0; ++turn)
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
}

}  // namespace quitting

/// Whoever holds Pd back should finish.
inline bool isQuitting() noexcept { return quitting::hasBegun; }

/// Waits until no other process has this folder's lock. Where the system has none to give, it goes without.
class FolderLock {
public:
    explicit FolderLock(const std::string& folder);
    ~FolderLock();
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;

private:
    std::intptr_t handle_;
};

}  // namespace wellenwerk::pd
