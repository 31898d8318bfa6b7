#pragma once

#include "wellenwerk/support/blueprint.hpp"
#include "wellenwerk/turntable/loop_buffer_scratch.hpp"

namespace wellenwerk::turntable {

inline constexpr auto processors = blueprintsOf<LoopBufferScratch>;

}  // namespace wellenwerk::turntable
