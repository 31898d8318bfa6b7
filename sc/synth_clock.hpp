// A synth's place on the clock that all processors share. Since SuperCollider 3.15 a synth may run several
// blocks in one of the server's (Reblock), and at a multiple of its rate (Resample).
#pragma once

#include <cmath>
#include <cstdint>

#include "server.hpp"

namespace wellenwerk::sc {

/// It counts the synth's audio frames since the server's start, also for a unit at control rate.
class SynthClock {
public:
    /// These macros give the synth's own values, and the World's members the server's.
    explicit SynthClock(const Unit* unit) noexcept
        : ownFrames_(FULLBUFLENGTH),
          serverFrames_(unit->mWorld->mBufLength *
                        static_cast<int>(std::lround(FULLRATE / unit->mWorld->mSampleRate))),
          serverBlock_(unit->mWorld->mBufCounter) {}

    /// Call before each of the synth's blocks. It follows the server, so a pause leaves it right.
    void tick(const World& world) noexcept {
        offset_ = world.mBufCounter == serverBlock_ ? nextOffset_ : 0;
        nextOffset_ = offset_ + ownFrames_;
        serverBlock_ = world.mBufCounter;
    }

    /// See `Block::time`.
    std::uint32_t time() const noexcept {
        return static_cast<std::uint32_t>(serverBlock_) * static_cast<std::uint32_t>(serverFrames_) +
               static_cast<std::uint32_t>(offset_);
    }
    /// See `Block::lead`. A synth that ran earlier has finished the server's block.
    int lead() const noexcept { return serverFrames_ - offset_; }

private:
    int ownFrames_;
    int serverFrames_;
    int serverBlock_;
    int offset_ = 0;
    int nextOffset_ = 0;
};

}  // namespace wellenwerk::sc
