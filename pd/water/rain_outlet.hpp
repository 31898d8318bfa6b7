// The outlet that `-drops 1` gives [water_mesh~].
#pragma once

#include "../frame_clock.hpp"
#include "../reference.hpp"
#include "../words.hpp"
#include "wellenwerk/water/basin.hpp"

namespace wellenwerk::pd {

/// Sends `x y force` for each raindrop. A block's drops are known only after it, so all come exactly two
/// blocks late, which keeps the logical time between them.
class RainOutlet {
public:
    RainOutlet(t_object& object, t_symbol* basin) : outlet_(outlet_new(&object, &s_list)), basin_(basin) {
        clock_.delay(0);
    }

private:
    /// One drop per call, and last of all, since a message may delete this object.
    void poll() {
        const double frame = 1000.0 / sys_getsr();
        const int block = sys_getblksize();
        clock_.delay(block * frame);
        const water::Basin basin(findStore(Holds::Basin, basin_));
        if (!basin) return;
        seen_ = basin.firstRaindrop(seen_, basin.header().writtenTo - water::Basin::kHistory);
        if (seen_ == basin.raindrops()) return;
        const water::Basin::Stone drop = basin.raindrop(seen_);
        const auto late = static_cast<std::uint32_t>(2 * block);
        const std::uint32_t wait = drop.time + late - static_cast<std::uint32_t>(std::llround(framesNow()));
        if (wait > 0 && wait <= late) return clock_.delay(wait * frame);
        ++seen_;
        clock_.delay(0);
        std::array<t_atom, 3> atoms{Word(drop.x), Word(drop.y), Word(drop.force)};
        outlet_list(outlet_, &s_list, 3, atoms.data());
    }

    t_outlet* outlet_;
    t_symbol* basin_;
    std::uint32_t seen_ = 0;
    Clock clock_ = Clock::of<&RainOutlet::poll>(this);
};

}  // namespace wellenwerk::pd
