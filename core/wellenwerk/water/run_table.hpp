// The table of WaterMeshRun, which its parts read too.
#pragma once
// IWYU pragma: private

#include "wellenwerk/support/param.hpp"
#include "wellenwerk/water/surface.hpp"

namespace wellenwerk::water {

enum class Rim { Fixed, Free, Absorbing };
enum class Mode { Springs, Water, Membrane };

struct RunTable {
    static constexpr const char* name = "WaterMeshRun";
    static constexpr const char* summary = "move a basin, with stones, rain and a finger";
    static constexpr std::array kRims{"fixed", "free", "absorbing"};
    static constexpr std::array kModes{"springs", "water", "membrane"};
    static constexpr std::array params{
        param::storage("basin", Holds::Basin, "the basin that it moves; naming another makes none").written(),
        param::trigger("trig", "drops a stone").inlet(),
        param::latched("x", 0.5f, 0, 1, "", "where the stone falls, from left to right").inlet(),
        param::latched("y", 0.5f, 0, 1, "", "where the stone falls, from the first row to the last").inlet(),
        param::latched("force", 1, -100, 100, "", "how hard it falls").inlet(),
        param::signal("stoneSize", 5, 0, kLargestStone, "masses", "the radius of stones, rain and finger"),
        param::signal("damping", 0.02f, 0, kHuge, "", "how fast the waves die (PMPD: D0 + De)"),
        param::signal("stiffness", 0.125f, 0, kHuge, "", "of the springs between masses (PMPD: K)"),
        param::signal("restPull", 0.015625f, 0, kHuge, "", "the pull of the rest plane (PMPD: K0)"),
        param::signal("speed", 1, 0, 32, "", "of the waves: at 1 the mesh takes 120 steps a second"),
        param::signal("width", 0, 0, kMaxSide, "masses", "from left to right; 0 is the most").whole(),
        param::signal("height", 0, 0, kMaxSide, "masses", "the rows; 0 is the most").whole(),
        param::choice("rim", 0, kRims, "what the edge does with a wave"),
        param::choice("mode", 0, kModes, "how the basin moves"),
        param::signal("rain", 0, 0, 2000, "Hz", "drops a second, at random times and places"),
        param::signal("rainForce", 0.3f, -100, 100, "", "how hard the heaviest of them fall"),
        param::signal("press", 0, -100, 100, "", "how deep the finger is; 0 lifts it"),
        param::signal("fingerX", 0.5f, 0, 1, "", "where the finger is, from left to right"),
        param::signal("fingerY", 0.5f, 0, 1, "", "where the finger is, from the first row to the last"),
        param::signal("mass", 1, 1e-6f, kHuge, "", "divides all forces of the springs (PMPD: M)"),
        param::signal("linkDamping", 0, 0, kHuge, "", "makes short waves die sooner (PMPD: D)"),
        param::storage("mask", Holds::Table, "by rows: 1 is water, 0 is land").optional(),
        param::storage("stiffnessMap", Holds::Table, "by rows: 0 to 1, times the stiffness").optional(),
        param::storage("dampingMap", Holds::Table, "by rows: 0 to 1, further damping").optional(),
        param::signal("maskWidth", 0, 0, 65536, "", "values in a row of mask and maps; 0 is square").whole(),
        param::storage("heights", Holds::Table,
                       "receives the heights by rows, so it needs width times height values")
            .optional()
            .written(),
        param::signal("pickX", 0.37f, 0, 1, "", "where the output is taken, from left to right"),
        param::signal("pickY", 0.41f, 0, 1, "", "where the output is taken, from the first row to the last"),
        param::signal("metres", 1, 0.001f, 10000, "m", "water: the basin's width"),
        param::signal("depth", 1, 0.0001f, 10000, "m", "water: its depth"),
        param::signal("gravity", 9.81f, 0, 1000, "m/s^2", "water: the pull on long waves"),
        param::signal("tension", 0.07275f, 0, 100, "N/m", "water: surface tension, the pull on ripples"),
        param::signal("density", 998.2f, 1, 100000, "kg/m^3", "water: its density"),
        param::signal("pitch", 110, 1, 4000, "Hz", "membrane: its lowest mode"),
        param::audio("in", "membrane: a sound that excites it at x and y"),
        param::storage("forces", Holds::Table, "by rows: a picture that pushes the whole surface").optional(),
        param::signal("forcesWidth", 0, 0, 65536, "", "values in a row of forces; 0 is square").whole(),
        param::signal("rainSeed", 0, 0, 16777216, "", "the same seed gives the same rain; 0 is any").whole(),
    };
    WELLENWERK_ENUM(Id, params, Store = findParam(params, "basin"), Trig, X, Y, Force, StoneSize, Damping,
                    Stiffness, RestPull, Speed, Width, Height, RimKind = findParam(params, "rim"),
                    ModeKind = findParam(params, "mode"), Rain, RainForce, Press, FingerX, FingerY, Mass,
                    LinkDamping, Mask, StiffnessMap, DampingMap, MaskWidth, Heights, PickX, PickY, Metres,
                    Depth, Gravity, Tension, Density, Pitch, In, Forces, ForcesWidth, RainSeed);
    static constexpr std::array outputs{
        output::sound("out", "the height at pickX and pickY; of a membrane, its sound")};
    static constexpr std::array<int, 3> kDrop{X, Y, Force};
    static constexpr std::array gestures{Gesture{"drop", kDrop, "sets x, y and force, and drops a stone"}};
};

}  // namespace wellenwerk::water
