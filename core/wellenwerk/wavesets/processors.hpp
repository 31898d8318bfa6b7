#pragma once

#include "wellenwerk/support/blueprint.hpp"

namespace wellenwerk::wavesets {

inline constexpr auto processors = blueprintsOf<>;

}  // namespace wellenwerk::wavesets
