// Standard output, written by a thread of its own, so that a host that does not read holds up no page.
#pragma once

#include <condition_variable>
#include <cstdio>
#include <mutex>
#include <string>
#include <thread>

#include "limits.hpp"
#include "show_messages.hpp"

namespace wellenwerk::show {

/// Its thread may be stuck in a write, so it lives until the process ends.
class Outbox {
public:
    Outbox() {
        std::thread([this] { write(); }).detach();
    }

    /// False if too much is waiting already. What is vital is taken even so, and its sender bounds it.
    bool send(std::string_view message, bool isVital = false) {
        const std::lock_guard lock(mutex_);
        if (!isVital && waiting_.size() + message.size() > kMaxWaitingBytes) return false;
        waiting_ += framed(message);
        changed_.notify_all();
        return true;
    }

    /// Gives a host that reads the time to get it all.
    void drain() {
        std::unique_lock lock(mutex_);
        changed_.wait_for(lock, std::chrono::milliseconds(500),
                          [&] { return waiting_.empty() && !isWriting_; });
    }

private:
    [[noreturn]] void write() {
        std::string bytes;
        std::unique_lock lock(mutex_);
        for (;;) {
            changed_.wait(lock, [&] { return !waiting_.empty(); });
            bytes.swap(waiting_);
            isWriting_ = true;
            lock.unlock();
            std::fwrite(bytes.data(), 1, bytes.size(), stdout);
            std::fflush(stdout);
            bytes.clear();
            lock.lock();
            isWriting_ = false;
            changed_.notify_all();
        }
    }

    std::mutex mutex_;
    std::condition_variable changed_;
    std::string waiting_;
    bool isWriting_ = false;
};

}  // namespace wellenwerk::show
