#pragma once

#include <array>
#include <atomic>
#include <cstddef>

namespace wellenwerk::show {

/// A queue from one thread to one other, with no lock. Its items are filled and read in place.
template <class Item, std::size_t kSize>
class Ring {
public:
    /// The place of the next item, until `push`. Null if it is full.
    Item* back() noexcept { return pushed_ - popped_ < kSize ? &items_[pushed_ % kSize] : nullptr; }
    void push() noexcept { ++pushed_; }

    /// The oldest item, until `pop`. Null if it is empty.
    const Item* front() const noexcept { return pushed_ != popped_ ? &items_[popped_ % kSize] : nullptr; }
    void pop() noexcept { ++popped_; }

private:
    static_assert((kSize & (kSize - 1)) == 0, "the counts wrap");

    std::array<Item, kSize> items_{};
    std::atomic<std::size_t> pushed_{0}, popped_{0};
};

}  // namespace wellenwerk::show
