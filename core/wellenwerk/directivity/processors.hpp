#pragma once

#include "wellenwerk/support/blueprint.hpp"

namespace wellenwerk::directivity {

inline constexpr auto processors = blueprintsOf<>;

}  // namespace wellenwerk::directivity
