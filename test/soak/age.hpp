// Sets every growing counter as if the rack had run for long. Some are private: see CMakeLists.txt.
#pragma once

#include "rack.hpp"
#include "wellenwerk/turntable/timecode_rate.hpp"
#include "wellenwerk/water/basin.hpp"
#include "wellenwerk/wavesets/fx/waveset_fx.hpp"
#include "wellenwerk/wavesets/synth_triggered.hpp"
#include "wellenwerk/wavesets/waveset_synth_continuous.hpp"

namespace wellenwerk::test {

/// The counts that a rack is about to reach.
struct Age {
    const char* name;
    std::uint64_t frames;
    std::uint64_t wavesets;
};

/// A year at 48 kHz, and of 2000 wavesets a second, each rounded up to where its low 32 bits wrap.
inline constexpr Age kYear{"a year", std::uint64_t{353} << 32, std::uint64_t{15} << 32};

inline void setCounts(wavesets::Store& store, std::uint64_t frames, std::uint64_t count) {
    store.header.end = store.header.head = frames;
    store.header.first = store.header.next = count;
    store.commit();
}

/// For a rack that has not played yet. The counts are reached within `seconds`, in the middle of a block.
/// Returns the number of the store's first waveset.
inline std::uint64_t makeOld(Rack& rack, const Age& age, int seconds) {
    const std::uint64_t frames = age.frames - static_cast<std::uint64_t>(seconds) * kSecond + 24;
    const std::uint64_t count = age.wavesets - static_cast<std::uint64_t>(seconds) * 441;
    rack.time = static_cast<std::uint32_t>(frames);

    wavesets::Store store(rack.wavesets.data(), static_cast<std::int64_t>(rack.wavesets.size()));
    setCounts(store, frames, count);
    const auto now = static_cast<wavesets::Clock>(frames);
    rack["SynthTriggered"].processor<wavesets::SynthTriggered>().now_ = now;
    rack["WavesetSynthContinuous"].processor<wavesets::WavesetSynthContinuous>().now_ = now;
    auto& effect = rack["WavesetFX"].processor<wavesets::WavesetFX>();
    effect.now_ = rack.time;
    setCounts(effect.first_.store_, frames, count);
    setCounts(effect.second_.store_, frames, count);

    auto& timecode = rack["TimecodeRate"].processor<turntable::TimecodeRate>().reader_;
    timecode.left_.count = timecode.right_.count = static_cast<double>(frames);

    rack.basin[water::Snapshot::kOffset + water::Snapshot::Serial] = 1e6f - static_cast<float>(seconds) * 40;
    return count;
}

}  // namespace wellenwerk::test
