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

    /// If one differs from the take's own, its cuts no longer hold.
    void applyTo(Take& take) const {
        SettingValues wanted = valuesOf(take.settings);
        for (int id = 0; id < kSettingCount; ++id) wanted[id] = values[id].value_or(wanted[id]);
        if (wanted != valuesOf(take.settings)) take.cuts.clear();
        take.settings = settingsFrom(wanted);
    }
};

/// Gives a plain sound the store's channels, so that the store's players go on: further channels are mixed
/// in, and missing ones repeat. Saved wavesets keep their own.
inline void matchChannels(Take& take, const Setup& store) {
    const int channels = store.count(WavesetData::NumChannels);
    if (!take.cuts.empty() || channels == take.channels) return;
    std::vector<float> mixed(static_cast<std::size_t>(take.frames() * channels));
    for (std::int64_t frame = 0; frame < take.frames(); ++frame) {
        for (int channel = 0; channel < channels; ++channel) {
            float sum = 0;
            float count = 0;
            for (int from = channel % take.channels; from < take.channels; from += channels) {
                sum += take.samples[frame * take.channels + from];
                count += 1;
            }
            mixed[frame * channels + channel] = sum / count;
        }
    }
    take.samples = std::move(mixed);
    take.channels = channels;
}

/// The sizes of a WavesetData that holds all of `take`, and is no smaller than `setup`.
inline Setup grownFor(const Take& take, Setup setup) {
    if (take.channels > kMaxChannels) {
        throw std::runtime_error("the sound has " + std::to_string(take.channels) +
                                 " channels; the most is " + std::to_string(kMaxChannels));
    }
    const auto frames = static_cast<double>(take.frames());
    const double wavesets = take.cuts.empty()
                                ? frames / std::max(2.0, take.settings.minLength * take.sampleRate - 1) + 1
                                : static_cast<double>(take.cuts.size());
    const auto grow = [&](int id, double least) {
        const auto rounded = static_cast<float>(least * (1 + 0x1p-23));  // never down
        if (least > setup[id]) setup.set(WavesetData::params, id, rounded);
    };
    grow(WavesetData::AudioBufSize, frames - (take.cuts.empty() ? 0 : 2 * Take::kEdge));
    grow(WavesetData::WsBufSize, wavesets);
    setup.values[WavesetData::NumChannels] = static_cast<float>(take.channels);
    setup.sampleRate = take.sampleRate;
    if (WavesetData::size(setup) == 0)
        throw std::runtime_error("the sound needs more than the 2 GB that a store can have");
    return setup;
}

namespace detail {

inline void analyse(const Take& take, Recorder& recorder, Store& store) noexcept {
    std::array<float, kMaxChannels> frame{};
    std::array<const float*, kMaxChannels> sounds{};
    for (int channel = 0; channel < take.channels; ++channel) sounds[channel] = &frame[channel];
    for (auto sample = take.samples.begin(); take.samples.end() - sample >= take.channels;) {
        for (int channel = 0; channel < take.channels; ++channel, ++sample) {
            frame[channel] = std::abs(*sample) <= kHuge ? *sample : 0;
        }
        recorder.listen(sounds.data(), 0);
        recorder.record(store, 0);
    }
}

inline void restore(const Take& take, Recorder& recorder, Store& store) noexcept {
    const float* samples = take.samples.data();
    const auto writeEdge = [&] {
        for (int frame = 0; frame < Take::kEdge; ++frame) {
            for (int channel = 0; channel < take.channels; ++channel) {
                store.write(channel, store.place(store.header.end + frame), *samples++);
            }
        }
    };
    writeEdge();
    store.header.end = Take::kEdge;
    for (const Cut& cut : take.cuts) {
        Measures known;
        known.frames = cut.frames;
        known.cycles = cut.cycles;
        known.peaks = cut.peaks;
        known.slopeEnergy = cut.slopeEnergy;
        recorder.restore(store, samples, known, cut.startFraction, cut.endFraction);
        samples += std::size_t{cut.frames} * take.channels;
    }
    writeEdge();
}

}  // namespace detail

/// Makes a store of `words`, which are zeros and have the size of `setup`, from `grownFor`.
/// Returns how many wavesets it holds, which is never 0.
inline int fill(const Take& take, const Setup& setup, float* words) {
    const FlushDenormals flushing;
    Arena counter;
    [[maybe_unused]] const Recorder counted(take.channels, take.sampleRate, counter);
    std::vector<std::byte> memory(counter.size());
    Arena arena(memory.data());
    Recorder recorder(take.channels, take.sampleRate, arena);
    recorder.configure(take.settings);
    WavesetData::format(setup, words);
    Store store(words, WavesetData::size(setup));
    (take.cuts.empty() ? detail::analyse : detail::restore)(take, recorder, store);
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
