// What the processors for a multichannel recording share: their parameters, and the gains that follow.
#pragma once
// IWYU pragma: private

#include "wellenwerk/directivity/gain_glide.hpp"
#include "wellenwerk/directivity/layout_reader.hpp"

namespace wellenwerk::directivity {

/// The table of such a processor. `first` gives the number of microphones.
constexpr auto microphoneParams(const Param& first) {
    return std::array{
        first,
        param::angle("azimuth", 0, "the listener's direction: 0 in front, positive to the left").inlet(),
        param::angle("elevation", 0, "the listener's height: 0 level, 90 above").inlet(),
        param::signal("distance", 1, 0, kHuge, "m", "the level falls beyond the microphones' radius").inlet(),
        param::storage("layout", Holds::Table,
                       "azimuth, elevation and radius of each microphone; by default an icosahedron")
            .optional(),
        param::choice("weighting", 0, kWeightingNames, "which microphones a listener hears"),
        param::storage("gains", Holds::Table, "a factor from 0 to 16 on each microphone").optional(),
    };
}

inline constexpr Param kMicrophoneSignals =
    param::audioList("in", 12, 2, kMaxMicrophones, "one signal per microphone, in the layout's order");

/// How much of each microphone the listener hears: weight, distance and calibration.
class MicrophoneMix {
    static constexpr std::array params = microphoneParams(kMicrophoneSignals);

public:
    WELLENWERK_ENUM(Id, params, In, Azimuth, Elevation, Distance, LayoutTable = findParam(params, "layout"),
                    WeightingChoice = findParam(params, "weighting"), GainTable = findParam(params, "gains"));

    explicit MicrophoneMix(int count) noexcept : count_(count), reader_(LayoutTable, count) {
        factors_.fill(1);
    }

    int count() const noexcept { return count_; }
    const PerMicrophone& gains() const noexcept { return gains_; }

    /// The greatest of `gains`. Neither rounding nor the order of the channels decides between equals.
    int strongest(const float* gains) const noexcept {
        auto best = static_cast<int>(std::max_element(gains, gains + count_) - gains);
        const float least = 0.9999f * gains[best];
        for (int i = 0; i < count_; ++i) {
            if (gains[i] > least && reader_.layout().precedes(i, best)) best = i;
        }
        return best;
    }

    /// Call it in every block, before `aim`.
    Fault follow(const Block& block) noexcept {
        const Storage& layout = block.storage(LayoutTable);
        if (const Fault fault = reader_.follow(layout)) return fault;
        const Storage& gains = block.storage(GainTable);
        if (gains.empty() && layout.channels != 4 && !hasFactors_) return {};
        return followFactors(layout, gains);
    }

    /// Sets the gains for the listener at this frame. Returns whether they may have changed.
    bool aim(const Block& block, int frame) noexcept {
        const Position now{block[Azimuth][frame], block[Elevation][frame], block[Distance][frame]};
        const auto weighting = static_cast<Weighting>(static_cast<int>(block[WeightingChoice][frame]));
        if (!reader_.takeChange() && !isStale_ && now.azimuth == listener_.azimuth &&
            now.elevation == listener_.elevation && now.radius == listener_.radius &&
            weighting == weighting_) {
            return false;
        }
        listener_ = now;
        weighting_ = weighting;
        isStale_ = false;
        reader_.layout().weighAt(listener_, gains_, weighting);
        if (hasFactors_) {
            for (int i = 0; i < count_; ++i) gains_[i] *= factors_[i];
        }
        return true;
    }

private:
    Fault followFactors(const Storage& layout, const Storage& gains) noexcept {
        if (!gains.empty() && (gains.channels != 1 || gains.frames != count_)) {
            const auto values = std::min<std::int64_t>(gains.frames * gains.channels, INT32_MAX);
            return Fault::about(GainTable, "has %d values, but needs one channel of %d",
                                static_cast<int>(values), count_);
        }
        const bool isInLayout = !layout.empty() && layout.channels == 4;
        const int source = gains.empty() ? LayoutTable : GainTable;
        for (int i = 0; i < count_; ++i) {
            const float factor = !gains.empty() ? gains.at(0, i) : isInLayout ? layout.at(3, i) : 1;
            if (factor == factors_[i]) continue;
            if (!(factor >= 0 && factor <= kMostMicrophoneFactor)) {
                return Fault::about(source, "gives microphone %d a gain that is not from 0 to 16", i + 1);
            }
            factors_[i] = factor;
            isStale_ = hasFactors_ = true;
        }
        if (gains.empty() && !isInLayout) hasFactors_ = false;
        return {};
    }

    int count_;
    Position listener_{};
    Weighting weighting_ = Weighting::Cap;
    bool hasFactors_ = false;
    bool isStale_ = false;
    alignas(32) PerMicrophone gains_{};
    LayoutReader reader_;
    PerMicrophone factors_{};
};

}  // namespace wellenwerk::directivity
