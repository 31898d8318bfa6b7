#pragma once

#include "wellenwerk/directivity/directivity_interp.hpp"
#include "wellenwerk/support/blueprint.hpp"

namespace wellenwerk::directivity {

inline constexpr auto processors = blueprintsOf<DirectivityInterp>;

}  // namespace wellenwerk::directivity
