// What keeps a file's contents from being lost to Pd's end.
#pragma once

#include <atomic>
#include <chrono>
#include <memory>
#include <thread>

namespace wellenwerk::pd {

/// Pd deletes no object when it quits. So it waits until every copy of this is gone, which a thread that
/// writes should own. Call it on Pd's thread.
std::shared_ptr<void> holdQuitting();

/// Pd is part of an app, whose signals are its own, and whose Pds may be playing or gone when it ends.
inline bool isEmbedded = false;
bool isInLibpd();

/// For the system's own file. A signal handler may use these.
namespace quitting {

inline std::atomic<bool> hasBegun{false};
inline std::atomic<int> holds{0};

/// Pd's clocks have stopped, so this does the jobs that wait their turn, and tells of their failures.
inline void (*carryOn)() = nullptr;
/// The patch is over, and must get no more answers.
inline std::atomic<bool> isExiting{false};

/// It gives up on a disk that hangs, and on a job that waits for an app's Pd.
inline void wait() {
    const bool isInHandler = hasBegun.exchange(true);
    isExiting = true;
    for (int turn = 0; turn < (isEmbedded ? 2500 : 10000); ++turn) {
        const bool isLast = holds == 0;
        if (carryOn && !isInHandler) carryOn();
        if (isLast) return;
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
}

}  // namespace quitting

/// Whoever holds Pd back should finish.
inline bool isQuitting() noexcept { return quitting::hasBegun; }

}  // namespace wellenwerk::pd
