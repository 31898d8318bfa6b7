#pragma once

#include <thread>
#include <vector>

namespace wellenwerk::test {

/// Calls `body(i)` on a thread for each i. Nothing orders them, so ThreadSanitizer sees a race between them
/// however they happen to be timed.
template <class Body>
void together(int count, const Body& body) {
    std::vector<std::thread> threads(count);
    for (int i = 0; i < count; ++i) threads[i] = std::thread(body, i);
    for (std::thread& thread : threads) thread.join();
}

}  // namespace wellenwerk::test
