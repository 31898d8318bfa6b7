// Makes a store of a whole sound, off the audio thread.
#pragma once

#include <optional>
#include <string>

#include "wellenwerk/support/denormals.hpp"
#include "wellenwerk/wavesets/take.hpp"
#include "wellenwerk/wavesets/waveset_analysis.hpp"
#include "wellenwerk/wavesets/waveset_data.hpp"

namespace wellenwerk::wavesets {

/// The parameters of the analysis that a filling takes, in the order of `Settings`.
inline constexpr int kSettingCount = 6;
inline constexpr Span<const Param> kSettingParams(&WavesetAnalysis::params[WavesetAnalysis::MinWSLen],
                                                  kSettingCount);
using SettingValues = std::array<float, kSettingCount>;

inline SettingValues valuesOf(const Settings& settings) noexcept {
    return {settings.minLength, settings.noiseGate, settings.lowPass,
            settings.highPass,  settings.maxLength, settings.cutChannel};
}

inline Settings settingsFrom(SettingValues values) noexcept {
    for (int id = 0; id < kSettingCount; ++id) {
        const Param& param = kSettingParams[id];
        values[id] = std::isfinite(values[id]) ? param.accept(values[id]) : param.initial;
    }
    return {values[0], values[1], values[2], values[3], values[4], values[5]};
}

/// The settings that a user has named.
struct Overrides {
    std::array<std::optional<float>, kSettingCount> values;

    /// If one differs from the sound's own, its cuts no longer hold.
    void applyTo(SegmentedSound& sound) const {
        SettingValues wanted = valuesOf(sound.settings);
        for (int id = 0; id < kSettingCount; ++id) wanted[id] = values[id].value_or(wanted[id]);
        if (wanted != valuesOf(sound.settings)) sound.cuts.clear();
        sound.settings = settingsFrom(wanted);
    }
};

/// Gives a plain sound the store's channels, so that the store's players go on: further channels are mixed
/// in, and missing ones repeat. Saved wavesets keep their own.
inline void matchChannels(SegmentedSound& sound, const Setup& store) {
    const int channels = store.count(WavesetData::NumChannels);
    if (!sound.cuts.empty() || channels == sound.channels) return;
    std::vector<float> mixed(static_cast<std::size_t>(sound.frames() * channels));
    for (std::int64_t frame = 0; frame < sound.frames(); ++frame) {
        for (int channel = 0; channel < channels; ++channel) {
            float sum = 0;
            float count = 0;
            for (int from = channel % sound.channels; from < sound.channels; from += channels) {
                sum += sound.samples[frame * sound.channels + from];
                count += 1;
            }
            mixed[frame * channels + channel] = sum / count;
        }
    }
    sound.samples = std::move(mixed);
    sound.channels = channels;
}

/// The sizes of a WavesetData that holds all of `sound`, and is no smaller than `setup`.
inline Setup grownFor(const SegmentedSound& sound, Setup setup) {
    if (sound.channels > kMaxChannels) {
        throw std::runtime_error("the sound has " + std::to_string(sound.channels) +
                                 " channels; the most is " + std::to_string(kMaxChannels));
    }
    const auto frames = static_cast<double>(sound.frames());
    const double wavesets = sound.cuts.empty()
                                ? frames / std::max(2.0, sound.settings.minLength * sound.sampleRate - 1) + 1
                                : static_cast<double>(sound.cuts.size());
    const auto grow = [&](int id, double least) {
        const auto rounded = static_cast<float>(least * (1 + 0x1p-23));  // never down
        if (least > setup[id]) setup.set(WavesetData::params, id, rounded);
    };
    grow(WavesetData::AudioBufSize, frames - (sound.cuts.empty() ? 0 : 2 * SegmentedSound::kEdge));
    grow(WavesetData::WsBufSize, wavesets);
    setup.values[WavesetData::NumChannels] = static_cast<float>(sound.channels);
    setup.sampleRate = sound.sampleRate;
    if (WavesetData::size(setup) == 0)
        throw std::runtime_error("the sound needs more than the 2 GB that a store can have");
    return setup;
}

namespace detail {

inline void analyse(const SegmentedSound& sound, Recorder& recorder, Store& store) noexcept {
    std::array<float, kMaxChannels> frame{};
    std::array<const float*, kMaxChannels> sounds{};
    for (int channel = 0; channel < sound.channels; ++channel) sounds[channel] = &frame[channel];
    std::uint32_t time = 0;  // for the Timeline
    for (auto sample = sound.samples.begin(); sound.samples.end() - sample >= sound.channels;) {
        for (int channel = 0; channel < sound.channels; ++channel, ++sample) {
            frame[channel] = std::abs(*sample) <= kHuge ? *sample : 0;
        }
        recorder.listen(sounds.data(), 0);
        recorder.record(store, time++);
    }
}

inline void restore(const SegmentedSound& sound, Recorder& recorder, Store& store) noexcept {
    const float* samples = sound.samples.data();
    const auto writeEdge = [&] {
        for (int frame = 0; frame < SegmentedSound::kEdge; ++frame) {
            for (int channel = 0; channel < sound.channels; ++channel) {
                store.write(channel, store.place(store.header.end + frame), *samples++);
            }
        }
    };
    writeEdge();
    store.header.end = SegmentedSound::kEdge;
    for (const Cut& cut : sound.cuts) {
        Measures known;
        known.frames = cut.frames;
        known.cycles = cut.cycles;
        known.peaks = cut.peaks;
        known.slopeEnergy = cut.slopeEnergy;
        recorder.restore(store, samples, known, cut.startFraction, cut.endFraction);
        samples += std::size_t{cut.frames} * sound.channels;
    }
    writeEdge();
}

}  // namespace detail

/// Makes a store of `words`, which are zeros and have the size of `setup`, from `grownFor`.
/// Returns how many wavesets it holds, which is never 0.
inline int fill(const SegmentedSound& sound, const Setup& setup, float* words) {
    const FlushDenormals flushing;
    Arena counter;
    [[maybe_unused]] const Recorder counted(sound.channels, sound.sampleRate, counter);
    std::vector<std::byte> memory(counter.size());
    Arena arena(memory.data());
    Recorder recorder(sound.channels, sound.sampleRate, arena);
    recorder.configure(sound.settings);
    WavesetData::format(setup, words);
    Store store(words, WavesetData::size(setup));
    (sound.cuts.empty() ? detail::analyse : detail::restore)(sound, recorder, store);
    recorder.finish(store);
    const int count = livingIn(store).count;
    if (count == 0) throw std::runtime_error("the sound has no whole waveset with these settings");
    if (count == kMaxWavesets && store.header.first > 0) {
        throw std::runtime_error("the sound has more than the " + std::to_string(kMaxWavesets) +
                                 " wavesets that a store can hold; raise minWSLen");
    }
    return count;
}

}  // namespace wellenwerk::wavesets
