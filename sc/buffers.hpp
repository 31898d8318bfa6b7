// Finds and locks the Buffers that a UGen names.
#pragma once

#include <algorithm>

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

/// A Storage parameter, and the input that carries its buffer's number.
struct BufferInput {
    int id;
    bool isWritten;
    const float* number;
    SndBuf* buffer;
};

/// Holds supernova's locks on some buffers. It takes each once, in order of address, so none can deadlock.
class BufferLocks {
public:
    BufferLocks() = default;
    BufferLocks(const BufferLocks&) = delete;
    BufferLocks& operator=(const BufferLocks&) = delete;

#ifdef SUPERNOVA
    /// Sorts the inputs, with a buffer's writers before its readers.
    void acquire(Span<BufferInput> inputs) noexcept {
        inputs_ = inputs;
        std::sort(inputs.begin(), inputs.end(), [](const BufferInput& a, const BufferInput& b) {
            return a.buffer != b.buffer ? a.buffer < b.buffer : a.isWritten && !b.isWritten;
        });
        for (const BufferInput& input : inputs_) {
            if (!takesLock(input)) continue;
            if (input.isWritten) {
                ACQUIRE_SNDBUF(input.buffer);
            } else {
                ACQUIRE_SNDBUF_SHARED(input.buffer);
            }
        }
    }
    ~BufferLocks() {
        for (const BufferInput& input : inputs_) {
            if (!takesLock(input)) continue;
            if (input.isWritten) {
                RELEASE_SNDBUF(input.buffer);
            } else {
                RELEASE_SNDBUF_SHARED(input.buffer);
            }
        }
    }

private:
    bool takesLock(const BufferInput& input) const noexcept {
        return input.buffer && (&input == inputs_.begin() || (&input - 1)->buffer != input.buffer);
    }

    Span<BufferInput> inputs_;
#else
    void acquire(Span<BufferInput>) noexcept {}
#endif
};

}  // namespace wellenwerk::sc
