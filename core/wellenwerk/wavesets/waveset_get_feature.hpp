#pragma once

#include "wellenwerk/wavesets/features.hpp"
#include "wellenwerk/wavesets/living.hpp"

namespace wellenwerk::wavesets {

class WavesetGetFeature {
public:
    static constexpr const char* name = "WavesetGetFeature";
    static constexpr const char* summary = "reads a feature of one waveset, or of a group";
    static constexpr bool hasControlRate = true;
    static constexpr std::array params{
        param::storage("wsData", Holds::Wavesets, "the store to read"),
        param::choice("feature", 0, kFeatureNames, "what to read").required(),
        param::signal("idx", 0, -kHuge, kHuge, "", "the waveset's index").inlet().required(),
        param::signal("groupSize", 1, 1, kMaxMeasuredGroup, "wavesets",
                      "how many, centred on idx, count as one")
            .whole()
            .inlet(),
    };
    WELLENWERK_ENUM(Id, params, WsData, Which = findParam(params, "feature"), Idx, GroupSize);
    static constexpr std::array outputs{
        output::value("value", 0, "seconds, an amplitude, a count or hertz; 0 while the store is empty")};

    WavesetGetFeature(const Setup&, Arena&) noexcept {}

    Fault process(const Block& block) noexcept {
        Store store;
        if (const Fault fault = openToRead(block, WsData, store)) return fault;
        if (identity_.changesTo(store)) group_ = {};
        Living living(store, block);
        const bool isStill =
            block[Which].isConstant() && block[Idx].isConstant() && block[GroupSize].isConstant();
        for (int frame = 0; frame < block.frames; ++frame) {
            const Range group =
                living.at(frame).group(block[Idx][frame], static_cast<int>(block[GroupSize][frame]));
            block.out()[frame] = read(store, group, static_cast<Feature>(block[Which][frame]));
            if (isStill && living.isSettled()) {
                std::fill(block.out() + frame, block.out() + block.frames, block.out()[frame]);
                break;
            }
        }
        return {};
    }

    void preview(const Block& block) const noexcept { WavesetGetFeature(*this).process(block); }

private:
    float read(const Store& store, const Range& group, Feature feature) noexcept {
        if (group.empty()) return 0;
        if (group == group_ && feature == feature_) return value_;
        group_ = group;
        feature_ = feature;
        const Measures measures = Measures::of(store, group.first, group.count);
        return value_ = static_cast<float>(measures.value(feature, store.header.sampleRate));
    }

    StoreIdentity identity_;
    Range group_;
    Feature feature_ = Feature::Dur;
    float value_ = 0;
};

}  // namespace wellenwerk::wavesets
