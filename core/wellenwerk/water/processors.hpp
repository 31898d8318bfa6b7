#pragma once

#include "wellenwerk/support/blueprint.hpp"
#include "wellenwerk/water/mesh_chime.hpp"
#include "wellenwerk/water/mesh_filter.hpp"
#include "wellenwerk/water/mesh_fm.hpp"
#include "wellenwerk/water/mesh_key.hpp"
#include "wellenwerk/water/mesh_probe.hpp"
#include "wellenwerk/water/mesh_rain.hpp"
#include "wellenwerk/water/mesh_scan.hpp"
#include "wellenwerk/water/water_mesh.hpp"
#include "wellenwerk/water/water_mesh_run.hpp"

namespace wellenwerk::water {

inline constexpr auto processors =
    blueprintsOf<MeshFM, MeshProbe, MeshScan, MeshFilter, WaterMeshRun, MeshChime, MeshKey, MeshRain>;

}  // namespace wellenwerk::water
