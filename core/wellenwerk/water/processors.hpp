#pragma once

#include "wellenwerk/support/blueprint.hpp"

namespace wellenwerk::water {

inline constexpr auto processors = blueprintsOf<>;

}  // namespace wellenwerk::water
