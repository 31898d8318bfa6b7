// The newest of all that the host has sent. The pipe's thread writes it, and the server's reads it.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <mutex>
#include <string>
#include <utility>

namespace wellenwerk::show {

using Bytes = std::shared_ptr<const std::string>;

class Board {
public:
    /// The messages, in the order in which a new page gets them. The floor's picture is fetched.
    enum Slot : std::size_t { Settings, Mask, Links, Water, Network, Pulse, Floor };
    static constexpr std::size_t kMessages = Floor;

    void put(Slot slot, Bytes bytes) {
        const std::lock_guard lock(mutex_);
        slots_[slot].swap(bytes);
    }

    Bytes at(std::size_t slot) const {
        const std::lock_guard lock(mutex_);
        return slots_[slot];
    }

private:
    mutable std::mutex mutex_;
    std::array<Bytes, Floor + 1> slots_;
};

}  // namespace wellenwerk::show
