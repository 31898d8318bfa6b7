#pragma once

#include "wellenwerk/support/blueprint.hpp"
#include "wellenwerk/turntable/beat_clock.hpp"
#include "wellenwerk/turntable/loop_buffer_scratch.hpp"
#include "wellenwerk/turntable/scratch_fader.hpp"
#include "wellenwerk/turntable/scratch_hand.hpp"
#include "wellenwerk/turntable/scratch_mix.hpp"
#include "wellenwerk/turntable/scratch_pattern.hpp"
#include "wellenwerk/turntable/timecode_rate.hpp"

namespace wellenwerk::turntable {

inline constexpr auto processors = blueprintsOf<LoopBufferScratch, ScratchHand, ScratchPattern, TimecodeRate,
                                                ScratchFader, ScratchMix, BeatClock>;

}  // namespace wellenwerk::turntable
