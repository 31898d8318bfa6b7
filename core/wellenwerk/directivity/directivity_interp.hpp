#pragma once

#include "wellenwerk/directivity/gain_glide.hpp"
#include "wellenwerk/directivity/layout_reader.hpp"

namespace wellenwerk::directivity {

/// Mixes the microphones around a source for a listener. The sound has no latency.
class DirectivityInterp {
public:
    static constexpr const char* name = "DirectivityInterp";
    static constexpr const char* summary = "walk around a source that was recorded from all sides";
    enum Id { In, Azimuth, Elevation, Distance, LayoutTable };
    static constexpr std::array params{
        param::audioList("in", 12, 2, kMaxMicrophones, "one signal per microphone, in the layout's order")
            .unchecked(),
        param::angle("azimuth", 0, "the listener's direction: 0 in front, positive to the left").inlet(),
        param::angle("elevation", 0, "the listener's height: 0 level, 90 above").inlet(),
        param::signal("distance", 1, 0, kHuge, "m", "the level falls beyond the microphones' radius").inlet(),
        param::storage("layout", Holds::Table,
                       "azimuth, elevation and radius of each microphone; by default an icosahedron")
            .optional(),
    };
    static constexpr std::array outputs{output::sound("out", "what the listener hears")};

    DirectivityInterp(const Setup& setup, Arena& arena) noexcept
        : glide_(setup.count(In), setup.sampleRate, arena), reader_(LayoutTable, setup.count(In)) {}

    Fault process(const Block& block) noexcept {
        if (const Fault fault = reader_.follow(block.storage(LayoutTable))) return fault;
        if (block.isResumed || !isStarted_) {
            // After a fault the sound fades in, since the signals are running by then.
            aim(block, 0);
            glide_.jump(block.isResumed ? PerMicrophone{} : targets_);
            isStarted_ = true;
        }
        for (int frame = 0; frame < block.frames;) {
            if (glide_.framesLeft() == 0) glide_.tick(targets_, aim(block, frame));
            const int count = std::min(block.frames - frame, glide_.framesLeft());
            glide_.mix(block.sounds[In], frame, count, block.out());
            frame += count;
        }
        return {};
    }

private:
    /// Sets the targets for the listener at this frame. Returns whether they may have changed.
    bool aim(const Block& block, int frame) noexcept {
        const Position now{block[Azimuth][frame], block[Elevation][frame], block[Distance][frame]};
        if (!reader_.takeChange() && now.azimuth == listener_.azimuth &&
            now.elevation == listener_.elevation && now.radius == listener_.radius) {
            return false;
        }
        listener_ = now;
        reader_.layout().weigh(Direction::fromDegrees(now.azimuth, now.elevation), targets_);
        reader_.layout().attenuate(now.radius, targets_);
        return true;
    }

    GainGlide glide_;
    Position listener_{};
    bool isStarted_ = false;
    alignas(32) PerMicrophone targets_{};
    LayoutReader reader_;
};

}  // namespace wellenwerk::directivity
