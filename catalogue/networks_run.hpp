// The processor behind MassNetRun and [mass_net~]. It is not among the catalogue's, since Pd's objects take
// PMPD's arguments in place of its table's.
#pragma once

#include "wellenwerk/support/blueprint.hpp"

namespace wellenwerk::networks {

struct RunTable {
    static constexpr int kMostChannels = 1024;
    static constexpr int kMostOversampling = 256;

    static constexpr const char* name = "MassNetRun";
    static constexpr const char* summary = "moves a network of masses";
    static constexpr std::array params{
        param::storage("net", Holds::Basin, "the network").written(),
        param::audioList("in", 1, 1, kMostChannels, "forces and positions"),
        param::fixed("numChannels", 1, 1, kMostChannels, "", "how many outputs").whole(),
        param::signal("speed", 1, 0, 16, "", "a factor on the step rate"),
        param::signal("glide", 0.005f, 0, 1, "s", "how long an output takes for the jump that an edit makes"),
    };
    WELLENWERK_ENUM(Id, params, Net, In, NumChannels, Speed, Glide);
    static constexpr std::array outputs{output::channels("out", "positions and speeds")};
};

const Blueprint& runBlueprint() noexcept;

}  // namespace wellenwerk::networks
