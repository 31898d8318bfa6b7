#pragma once

#include "wellenwerk/support/blueprint.hpp"
#include "wellenwerk/water/mesh_filter.hpp"
#include "wellenwerk/water/mesh_fm.hpp"
#include "wellenwerk/water/mesh_probe.hpp"
#include "wellenwerk/water/mesh_scan.hpp"

namespace wellenwerk::water {

inline constexpr auto processors = blueprintsOf<MeshFM, MeshProbe, MeshScan, MeshFilter>;

}  // namespace wellenwerk::water
