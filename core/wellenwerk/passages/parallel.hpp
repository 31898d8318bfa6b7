// Independent jobs on all cores. Not for the audio thread.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace wellenwerk::passages {

/// Calls `job(i)` for each i below `count`, on this thread and others: `threads` in all, or one per core if
/// that is 0. The first exception stops further jobs, and is thrown from here.
template <class Job>
void inParallel(int count, int threads, const Job& job) {
    if (threads <= 0) threads = static_cast<int>(std::thread::hardware_concurrency());
    std::atomic<int> next{0};
    std::mutex mutex;
    std::exception_ptr failure;
    const auto work = [&] {
        try {
            for (int i = next++; i < count; i = next++) job(i);
        } catch (...) {
            next = count;
            const std::lock_guard lock(mutex);
            if (!failure) failure = std::current_exception();
        }
    };
    std::vector<std::thread> others;
    for (int i = 1; i < std::min(threads, count); ++i) {
        try {
            others.emplace_back(work);
        } catch (const std::system_error&) {
            break;  // The threads that did start share the work.
        }
    }
    work();
    for (std::thread& other : others) other.join();
    if (failure) std::rethrow_exception(failure);
}

}  // namespace wellenwerk::passages
