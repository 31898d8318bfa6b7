#pragma once

#include "wellenwerk/water/basin.hpp"

namespace wellenwerk::water {

/// Reports the rain of a basin's runner, each drop on its own sample.
class MeshRain {
public:
    static constexpr const char* name = "MeshRain";
    static constexpr const char* summary = "the time, place and force of each raindrop";
    static constexpr std::array params{
        param::storage("basin", Holds::Basin, "the basin that it rains on"),
        param::signal("threshold", 0, 0, 100, "", "drops with less force are left out").inlet(),
    };
    WELLENWERK_ENUM(Id, params, Store = findParam(params, "basin"), Threshold);
    static constexpr std::array outputs{output::trigger("trig", "1 on the sample on which a drop falls"),
                                        output::value("x", 0, "its place, from left to right"),
                                        output::value("y", 0, "its place, from the first row to the last"),
                                        output::value("force", 0, "how hard it falls")};

    MeshRain(const Setup&, Arena&) noexcept {}

    Fault process(const Block& block) noexcept {
        const Basin basin(block.storage(Store));
        if (!basin) return Basin::fault(Store);
        const Basin::Clock clock = basin.clock(block);
        seen_ = basin.firstRaindrop(seen_, clock.time(0) - (isStarted_ ? kPatience : 0));
        isStarted_ = true;
        for (int frame = 0; frame < block.frames; ++frame) {
            const auto isDue = [&] {
                return seen_ != basin.raindrops() && !basin.raindrop(seen_).isAfter(clock.time(frame));
            };
            while (isDue() && std::abs(basin.raindrop(seen_).force) < block[Threshold][frame]) ++seen_;
            // A trigger needs a 0 before it, so a drop that follows another at once waits for that.
            isHigh_ = !isHigh_ && isDue();
            if (isHigh_) last_ = basin.raindrop(seen_++);
            block.out(0)[frame] = isHigh_ ? 1 : 0;
            block.out(1)[frame] = last_.x;
            block.out(2)[frame] = last_.y;
            block.out(3)[frame] = last_.force;
        }
        return {};
    }

private:
    static constexpr std::uint32_t kPatience = 1024;  // frames; older drops fell while it was paused

    Basin::Stone last_{};
    std::uint32_t seen_ = 0;
    bool isStarted_ = false;
    bool isHigh_ = false;
};

}  // namespace wellenwerk::water
