// Memory that is large enough for Pd's thread not to wait while the system finds or frees it.
#pragma once

#include "jobs.hpp"
#include "system/pages.hpp"

namespace wellenwerk::pd {

/// The same thing, which its last owner discards.
template <class Thing>
std::shared_ptr<Thing> discardedInTheEnd(const std::shared_ptr<Thing>& thing) {
    return {thing.get(), [last = thing](Thing*) mutable { discard(std::move(last)); }};
}

/// The words of a store. Copies share them.
class StoreWords {
public:
    StoreWords() = default;
    StoreWords(const std::shared_ptr<std::vector<float>>& made)
        : words_(discardedInTheEnd(made), made->data()), size_(static_cast<std::int64_t>(made->size())) {}
    /// Zeros, at once: the system finds each page when it is first used.
    explicit StoreWords(std::int64_t size)
        : words_(discardedInTheEnd(std::static_pointer_cast<float>(mapZeros(size * sizeof(float))))),
          size_(size) {}

    float* data() const noexcept { return words_.get(); }
    std::int64_t size() const noexcept { return size_; }
    bool empty() const noexcept { return size_ == 0; }

    /// Has the system find the pages before the sound needs them. It changes nothing, so they may be in use.
    void touch(const Task& task) const noexcept {
        constexpr int kPage = 4096 / sizeof(float);
        auto* words = reinterpret_cast<volatile std::uint32_t*>(data());
        for (std::int64_t at = 0; at < size_ && !task.isCancelled; at += kPage)
            __atomic_fetch_add(words + at, 0, __ATOMIC_RELAXED);
    }

private:
    std::shared_ptr<float> words_;
    std::int64_t size_ = 0;
};

}  // namespace wellenwerk::pd
