// The exact form of the transformations, for a finished sound. It allocates, and it throws.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "wellenwerk/wavesets/fx/waveset_fx.hpp"

namespace wellenwerk::wavesets::fx {

/// One vector per channel, all of one length.
using Channels = std::vector<std::vector<float>>;

/// All the wavesets of a sound.
class WholeTrack {
public:
    WholeTrack(const Channels& sound, double sampleRate, const Settings& settings, double scale = 1)
        : track_(make(sound, sampleRate, settings, scale)) {
        std::vector<const float*> channels;
        for (const auto& channel : sound) channels.push_back(channel.data());
        const auto frames = static_cast<int>(sound[0].size());
        track_.start();
        track_.record(settings, channels.data(), frames, 0);
        track_.moveTo(frames, frames);
        if (track_.first() > 0) {
            throw std::runtime_error("the sound has more than 4194304 wavesets; split it, or raise minWSLen");
        }
    }
    WholeTrack(const WholeTrack&) = delete;

    const Track& track() const { return track_; }

private:
    Track make(const Channels& sound, double sampleRate, const Settings& settings, double scale) {
        if (sound.empty() || sound.size() > kMaxChannels || sound[0].size() > (1U << 30)) {
            throw std::runtime_error("the sound must have 1 to 64 channels, and at most 2^30 frames");
        }
        const auto frames = static_cast<int>(sound[0].size());
        const double most = frames / std::max(2.0, settings.minLength * sampleRate - 1) + 2;
        const Geometry geometry = Track::withRoomFor(frames, std::min(static_cast<int>(most), kMaxWavesets),
                                                     static_cast<int>(sound.size()));
        Arena counter;
        [[maybe_unused]] const Track counted(geometry, sampleRate, counter);
        memory_.resize(counter.size());
        Arena arena(memory_.data());
        return {geometry, sampleRate, arena, scale};
    }

    std::vector<std::byte> memory_;
    Track track_;
};

struct Job {
    Recipe recipe;
    Settings settings;
    Tables tables;
    std::uint32_t seed = 0;
    double sampleRate = 48000;
    Channels second;  ///< Empty, mono, or with the channels of the first.
    double secondRate = 48000;
    /// The most samples, over all channels, that the result may have.
    std::size_t limit = 1000000000;
};

/// Nothing is skipped or repeated to keep up. What belongs to no waveset is copied: the start, the end
/// and the pauses. A sound without wavesets gives nothing.
inline std::optional<Channels> transform(const Channels& sound, const Job& job) {
    const WholeTrack whole(sound, job.sampleRate, job.settings);
    const Track& first = whole.track();
    if (first.empty()) return std::nullopt;
    std::optional<WholeTrack> second;
    if (!job.second.empty()) {
        second.emplace(job.second, job.secondRate, job.settings, job.sampleRate / job.secondRate);
        if (second->track().empty()) throw std::runtime_error("the second sound has no wavesets");
    }
    const auto groupAt = [](const Track& track, std::uint64_t from, int size) {
        return track.group({from, track.fitting(from, size, kHuge * 2.0)});
    };
    std::uint64_t secondCursor = 0;
    const auto partner = [&](const Group& group) {
        const int size = job.recipe.groupSize;
        if (!second) {
            const std::uint64_t back = static_cast<std::uint64_t>(job.recipe.n()) * size;
            return groupAt(first, group.range.first - std::min(back, group.range.first), size);
        }
        const Group found = groupAt(second->track(), secondCursor, size);
        secondCursor = (secondCursor + found.range.count) % second->track().next();
        return found;
    };

    const int channels = static_cast<int>(sound.size());
    // Tells of each grain in turn, and of each waveset that follows a pause.
    Grain grain;
    const auto compose = [&](const auto& onPause, const auto& onGrain) {
        Composer composer(job.sampleRate, job.seed);
        secondCursor = 0;
        for (std::uint64_t cursor = 0; cursor < first.next();) {
            if (cursor == 0 || first.followsGap(cursor)) onPause(cursor);
            const int count = first.fitting(cursor, job.recipe.window() * job.recipe.groupSize, kHuge * 2.0);
            cursor += composer.open(job.recipe, first, {cursor, count});
            while (composer.hasGrain()) {
                composer.compose(grain, job.tables, partner);
                onGrain();
            }
        }
        onPause(first.next());
    };
    const auto pauseBefore = [&](std::uint64_t waveset) {
        return std::pair<std::size_t, std::size_t>(
            waveset > 0 ? first.ended(waveset - 1) : 0,
            waveset < first.next() ? first.began(waveset) : sound[0].size());
    };
    double length = 0;  // known before any memory is taken for the result
    compose(
        [&](std::uint64_t waveset) {
            const auto [begin, end] = pauseBefore(waveset);
            length += static_cast<double>(std::max(begin, end) - begin);
        },
        [&] {
            length += grain.length;
            if (length * channels <= static_cast<double>(job.limit)) return;
            throw std::runtime_error("the result would be too long for a WAV file: the limit is " +
                                     std::to_string(job.limit * sizeof(float) / 1000000) + " MB, which is " +
                                     std::to_string(std::lround(job.limit / job.sampleRate / channels / 60)) +
                                     " minutes of this sound");
        });

    Channels result(channels);
    for (auto& channel : result) channel.reserve(static_cast<std::size_t>(length * 1.001) + 64);
    std::vector<GrainVoice> voices(channels);
    const float fall = WavesetFX::bridgeFall(job.sampleRate);
    const auto beginBackwards = [&](std::uint64_t waveset) {
        grain = {};
        grain.add(first.group({waveset, 1}), 1, -1);
        for (int i = 0; i < channels; ++i) voices[i].begin(&grain, i, job.tables);
    };
    // Backwards, a waveset begins where the copy after it does, and ends where the copy before it does.
    double position = 0;
    const auto copyUpTo = [&](std::uint64_t waveset) {
        if (waveset > 0) beginBackwards(waveset - 1);
        const auto [begin, end] = pauseBefore(waveset);
        for (int i = 0; i < channels; ++i) {
            for (std::size_t frame = begin; frame < end; ++frame) {
                result[i].push_back(sound[i][frame] + voices[i].next(nullptr, 0, job.tables, fall));
            }
        }
        if (waveset == first.next()) return;
        beginBackwards(waveset);
        for (GrainVoice& voice : voices) voice.next(nullptr, 0, job.tables, 0);
        position = 1 - static_cast<double>(grain.layers[0].group.loop.begin) * kFraction;
    };
    compose(copyUpTo, [&] {
        for (int i = 0; i < channels; ++i) voices[i].begin(&grain, i, job.tables);
        while (position <= grain.length) {
            for (int i = 0; i < channels; ++i) {
                result[i].push_back(voices[i].next(&grain, position / grain.length, job.tables, fall));
            }
            position += 1;
        }
        position -= grain.length;
    });
    return result;
}

}  // namespace wellenwerk::wavesets::fx
