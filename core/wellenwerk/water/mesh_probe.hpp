#pragma once

#include "wellenwerk/water/basin_watch.hpp"
#include "wellenwerk/water/network_watch.hpp"

namespace wellenwerk::water {

class MeshProbe {
public:
    static constexpr const char* name = "MeshProbe";
    static constexpr const char* summary = "the height of the water at any point, to drive anything else";
    static constexpr bool hasControlRate = true;
    static constexpr std::array params{
        param::storage("basin", Holds::Basin, "the basin or mass network to measure"),
        param::smoothed("x", 0.5f, 0, 1, "", "the point, from left to right").inlet(),
        param::smoothed("y", 0.5f, 0, 1, "", "the point, from the first row to the last").inlet(),
    };
    WELLENWERK_ENUM(Id, params, Store = findParam(params, "basin"), X, Y);
    static constexpr std::array outputs{output::sound("height", "0 in still water")};

    MeshProbe(const Setup& setup, Arena&) noexcept : watch_(setup.sampleRate), network_(setup.sampleRate) {}

    Fault process(const Block& block) noexcept {
        const Basin basin(block.storage(Store));
        if (!basin) return measureNetwork(block);
        Block timed = block;
        // A Pd message has no place in a block: it gets the newest frame.
        if (block.lead == 0) timed.time = basin.header().writtenTo - 1;
        // Far from the last frame that was written, the clock stands still.
        if (block.lead != 0 && !watch_.isStepped(basin, block))
            timed.time = basin.header().writtenTo + (1U << 31);
        const Basin::Clock clock = basin.clock(timed);
        const bool isStill = block[X].isConstant() && block[Y].isConstant();
        Curve curve;
        int slot = -1;
        for (int frame = 0; frame < block.frames; ++frame) {
            const Moment moment = clock[frame];
            if (moment.slot != slot || !isStill)
                curve = basin.curve(moment.slot, block[X][frame], block[Y][frame]);
            slot = moment.slot;
            block.out()[frame] = curve(moment.phase);
        }
        height_.hold(block.out()[block.frames - 1]);
        hasRun_ = true;
        return watch_.warning(Store);
    }

    void preview(const Block& block) const noexcept { MeshProbe(*this).process(block); }

private:
    Fault measureNetwork(const Block& block) noexcept {
        const dsp::MassRows rows(block.storage(Store));
        if (!rows) return NetworkWatch::fault(Store);
        float height = rows.height(block[X][0], block[Y][0]);
        // A Pd message gets the height as it is.
        if (block.lead == 0) {
            std::fill_n(block.out(), block.frames, height);
            return {};
        }
        if (block.isResumed || !hasRun_) height_.hold(block.isResumed ? 0 : height);
        hasRun_ = true;
        network_.follow(rows, block);
        const double pull = network_.pull(1);
        const bool isStill = block[X].isConstant() && block[Y].isConstant();
        for (int frame = 0; frame < block.frames; ++frame) {
            if (!isStill) height = rows.height(block[X][frame], block[Y][frame]);
            block.out()[frame] = height_.follow(height, pull);
        }
        return network_.warning(Store);
    }

    BasinWatch watch_;
    NetworkWatch network_;
    SmoothHeight height_;
    bool hasRun_ = false;
};

}  // namespace wellenwerk::water
