#pragma once

#include "wellenwerk/directivity/directivity_interp.hpp"
#include "wellenwerk/directivity/directivity_room.hpp"
#include "wellenwerk/support/blueprint.hpp"

namespace wellenwerk::directivity {

inline constexpr auto processors = blueprintsOf<DirectivityInterp, DirectivityRoom>;

}  // namespace wellenwerk::directivity
