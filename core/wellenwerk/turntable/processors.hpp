#pragma once

#include "wellenwerk/support/blueprint.hpp"

namespace wellenwerk::turntable {

inline constexpr auto processors = blueprintsOf<>;

}  // namespace wellenwerk::turntable
