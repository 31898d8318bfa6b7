#pragma once

#include "wellenwerk/support/blueprint.hpp"
#include "wellenwerk/water/mesh_fm.hpp"

namespace wellenwerk::water {

inline constexpr auto processors = blueprintsOf<MeshFM>;

}  // namespace wellenwerk::water
