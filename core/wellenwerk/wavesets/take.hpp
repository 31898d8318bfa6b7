// A store's contents outside the store, for jobs off the audio thread. These allocate, and throw on failure.
#pragma once

#include <chrono>
#include <optional>
#include <stdexcept>
#include <thread>
#include <vector>

#include "wellenwerk/wavesets/living.hpp"

namespace wellenwerk::wavesets {

/// What the stored audio alone does not tell of a waveset: filters, pauses and gates have left their mark.
struct Cut {
    std::uint32_t frames;
    std::uint32_t startFraction;
    std::uint32_t endFraction;
    float cycles;
    float peaks;
    float slopeEnergy;
};

/// A sound. If it has cuts, it is wavesets back to back, with `kEdge` frames before and after them.
struct SegmentedSound {
    static constexpr int kEdge = 2;

    int channels = 1;
    double sampleRate = 48000;
    std::vector<float> samples;  ///< Interleaved.
    Settings settings;
    std::vector<Cut> cuts;
    std::int64_t firstIndex = -1;  ///< In the store that it was copied from.

    std::int64_t frames() const noexcept { return static_cast<std::int64_t>(samples.size()) / channels; }

    static SegmentedSound of(const Storage& source) {
        SegmentedSound sound;
        sound.channels = source.channels;
        sound.sampleRate = source.sampleRate;
        sound.samples.reserve(static_cast<std::size_t>(source.frames * source.channels));
        for (std::int64_t frame = 0; frame < source.frames; ++frame) {
            for (int channel = 0; channel < source.channels; ++channel) {
                sound.samples.push_back(source.at(channel, frame));
            }
        }
        return sound;
    }
};
using Take = SegmentedSound;

/// Some wavesets of a store: `count` from the index `first`, slid to fit. A negative `first` asks for the
/// newest, and a `count` of 0 for all.
struct Excerpt {
    float first = -1;
    float count = 0;

    Range within(const Range& living) const noexcept {
        if (!(count >= 1 && count < static_cast<float>(living.count))) return living;
        const auto size = static_cast<int>(count);
        const std::uint64_t latest = living.first + (living.count - size);
        return {first >= 0 && first < kHuge ? std::min(living.find(first), latest) : latest, size};
    }
};

namespace detail {

/// A header that is read while it is written fails its seal, so this tries again.
inline Store openSettled(float* words, std::int64_t size) {
    for (int attempt = 0; attempt < 50; ++attempt) {
        std::atomic_thread_fence(std::memory_order_acquire);
        const Store store(words, size, true);
        std::atomic_thread_fence(std::memory_order_acquire);
        if (store.isValid()) return store;
        if (store.state() != Store::State::Damaged) throw std::runtime_error("there is no store");
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    throw std::runtime_error("the store is damaged");
}

/// The result is whole only if the wavesets lived throughout.
inline std::optional<SegmentedSound> unroll(const Store& store, const Range& living, const Excerpt& excerpt) {
    const Range range = excerpt.within(living);
    SegmentedSound sound{store.geometry().channels, store.header.sampleRate, {}, store.header.settings, {}};
    if (range.empty()) return sound;
    sound.firstIndex = static_cast<std::int64_t>(living.indexOf(range.first));
    const auto whole = [&](Column which, int slot) {
        return loadShared<std::uint32_t>(store.column(which) + slot);
    };
    const auto real = [&](Column which, int slot) { return loadShared<float>(store.column(which) + slot); };
    std::int64_t frames = 0;
    for (int i = 0; i < range.count; ++i) {
        const int slot = store.slot(range.first + i);
        sound.cuts.push_back({whole(Column::Frames, slot), whole(Column::StartFraction, slot),
                              whole(Column::EndFraction, slot), real(Column::Cycles, slot),
                              real(Column::Peaks, slot), real(Column::SlopeEnergy, slot)});
        frames += sound.cuts.back().frames;
    }
    if (frames > store.geometry().ringFrames) return std::nullopt;
    frames += 2 * SegmentedSound::kEdge;
    const std::uint64_t start =
        store.frameOf(whole(Column::Start, store.slot(range.first))) - SegmentedSound::kEdge;
    sound.samples.reserve(static_cast<std::size_t>(frames * sound.channels));
    for (std::int64_t frame = 0; frame < frames; ++frame) {
        const int place = store.place(start + frame);
        for (int channel = 0; channel < sound.channels; ++channel) {
            const auto sample = loadShared<float>(store.ring(channel) + place);
            sound.samples.push_back(std::isfinite(sample) ? sample : 0);
        }
    }
    return sound;
}

}  // namespace detail

/// Copies wavesets from a store that another thread may be recording into. A writer never changes a living
/// waveset, so those that lived both before and after the copy are whole.
inline SegmentedSound snapshot(float* words, std::int64_t size, const Excerpt& excerpt = {}) {
    if (!words) throw std::runtime_error("there is no store");
    if (excerpt.count >= 1) {  // a few wavesets seldom need a copy of the whole store
        const Store before = detail::openSettled(words, size);
        const Range living = livingIn(before);
        if (const Range range = excerpt.within(living); range.first > living.first) {
            auto sound = detail::unroll(before, living, excerpt);
            const Store after = detail::openSettled(words, size);
            if (sound && after.header.epoch == before.header.epoch && after.header.first <= range.first) {
                return std::move(*sound);
            }
        }
    }
    std::vector<float> copy(static_cast<std::size_t>(size));
    for (int attempt = 0; attempt < 20; ++attempt) {
        const Store before = detail::openSettled(words, size);
        const Geometry& geometry = before.geometry();
        const std::int64_t audio = geometry.audioOffset();
        copyShared(words, geometry.indexOffset(), copy.data());
        copyShared(words + audio, geometry.words() - audio, copy.data() + audio);
        const Store after = detail::openSettled(words, size);
        const bool isOvertaken = after.header.first >= before.header.next && !livingIn(after).empty();
        if (after.header.epoch != before.header.epoch || isOvertaken) continue;
        std::memcpy(copy.data(), &before.header, sizeof before.header);
        Store still(copy.data(), size);
        still.header.first = std::min(after.header.first, before.header.next);
        if (auto sound = detail::unroll(still, livingIn(still), excerpt)) return std::move(*sound);
        throw std::runtime_error("the store is damaged");
    }
    throw std::runtime_error("the store changes faster than it can be copied");
}

}  // namespace wellenwerk::wavesets
