// Finds and locks the Buffers that a UGen names.
#pragma once

#include <algorithm>
#include <array>

#include "wellenwerk/support/processor.hpp"

#include "server.hpp"

namespace wellenwerk::sc {

/// Null for a number that names no buffer. The servers' own macro would fall back to buffer 0.
inline SndBuf* findBuffer(const Unit& unit, float number) noexcept {
    if (!(number >= 0 && number < kHuge)) return nullptr;
    const auto index = static_cast<std::uint32_t>(number);
    const World& world = *unit.mWorld;
    if (index < world.mNumSndBufs) return world.mSndBufs + index;
    const auto local = static_cast<int>(index - world.mNumSndBufs);
    return local < unit.mParent->localBufNum ? unit.mParent->mLocalSndBufs + local : nullptr;
}

/// Holds supernova's locks on some buffers. It takes each once, in order of address, so none can deadlock.
class BufferLocks {
public:
    BufferLocks() = default;
    BufferLocks(const BufferLocks&) = delete;
    BufferLocks& operator=(const BufferLocks&) = delete;

    /// Before `acquire`.
    void add(SndBuf* buffer, bool isWritten) noexcept {
        int place = 0;
        while (place < count_ && entries_[place].buffer < buffer) ++place;
        if (place == count_ || entries_[place].buffer != buffer) {
            for (int i = count_++; i > place; --i) entries_[i] = entries_[i - 1];
            entries_[place] = {buffer, false};
        }
        entries_[place].isWritten |= isWritten;
    }

#ifdef SUPERNOVA
    void acquire() noexcept {
        for (const Entry& entry : Span(entries_.data(), count_)) {
            if (entry.isWritten) {
                ACQUIRE_SNDBUF(entry.buffer);
            } else {
                ACQUIRE_SNDBUF_SHARED(entry.buffer);
            }
        }
    }
    ~BufferLocks() {
        for (const Entry& entry : Span(entries_.data(), count_)) {
            if (entry.isWritten) {
                RELEASE_SNDBUF(entry.buffer);
            } else {
                RELEASE_SNDBUF_SHARED(entry.buffer);
            }
        }
    }
#else
    void acquire() noexcept {}
#endif

private:
    struct Entry {
        SndBuf* buffer;
        bool isWritten;
    };
    std::array<Entry, kMaxParams> entries_;
    int count_ = 0;
};

}  // namespace wellenwerk::sc
