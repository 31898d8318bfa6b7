#pragma once

#include "wellenwerk/support/store_type.hpp"
#include "wellenwerk/wavesets/store.hpp"

namespace wellenwerk::wavesets {

/// A store with the sizes that the user asks for.
struct WavesetData {
    static constexpr std::array params{
        param::fixed("audioBufSize", 1000000, Geometry::kLeastFrames, kHuge, "frames", "the room for audio")
            .whole(),
        param::fixed("wsBufSize", 10000, 1, kMaxWavesets, "wavesets", "the most that it holds").whole(),
        param::fixed("numChannels", 1, 1, kMaxChannels, "", "how many channels the audio has").whole(),
    };
    WELLENWERK_ENUM(Id, params, AudioBufSize, WsBufSize, NumChannels);

    /// Room for this much audio, and for as many of the shortest default wavesets as fit in it.
    static void setSeconds(Setup& setup, double seconds) noexcept {
        setup.set(params, AudioBufSize, static_cast<float>(std::round(seconds * setup.sampleRate)));
        setup.set(params, WsBufSize, static_cast<float>(std::round(seconds / Settings{}.minLength)));
    }

    static Geometry geometry(const Setup& setup) noexcept {
        return Geometry::withRoomFor(setup.count(AudioBufSize), setup.count(WsBufSize),
                                     setup.count(NumChannels))
            .indexed();
    }
    static std::int64_t size(const Setup& setup) noexcept {
        const std::int64_t words = geometry(setup).words();
        return words < kMostStoreWords ? words : 0;
    }
    static void format(const Setup& setup, float* words) noexcept {
        Store(words, size(setup)).format(geometry(setup), setup.sampleRate);
    }
};

inline constexpr StoreType wavesetData{"WavesetData",
                                       "a store of wavesets, which drops its oldest when it is full",
                                       WavesetData::params, WavesetData::size, WavesetData::format};

}  // namespace wellenwerk::wavesets
