// One run of a job: what it is given, and what it leaves. Not for the audio thread.
#pragma once

#include <algorithm>
#include <atomic>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "wellenwerk/support/job_field.hpp"
#include "wellenwerk/support/recording.hpp"

namespace wellenwerk {

/// What a Field holds. One that is left out has nothing in it.
struct Value {
    std::vector<double> numbers;
    std::vector<std::string> texts;             ///< Also paths, and the file of a Sound.
    Storage storage;                            ///< A Sound or a Store: interleaved floats.
    std::shared_ptr<std::vector<float>> words;  ///< The memory of `storage`, unless that is the host's.
    std::vector<std::vector<Value>> rows;       ///< Each by column.

    Value() = default;
    Value(double number) : numbers{number} {}
    Value(std::string text) : texts{std::move(text)} {}
    template <class Number>
    Value(const std::vector<Number>& list) : numbers(list.begin(), list.end()) {}
    Value(std::vector<std::string> list) : texts(std::move(list)) {}
    Value(std::vector<float> interleaved, int channels, double sampleRate) {
        hold(std::move(interleaved), channels, sampleRate);
    }

    void hold(std::vector<float> interleaved, int channels, double sampleRate) {
        words = std::make_shared<std::vector<float>>(std::move(interleaved));
        const auto frames = static_cast<std::int64_t>(words->size()) / std::max(channels, 1);
        storage = Storage::interleaved(words->data(), frames, channels, sampleRate);
    }

    bool isGiven() const noexcept {
        return !numbers.empty() || !texts.empty() || storage.data || words || !rows.empty();
    }
    double number(double otherwise = 0) const noexcept { return numbers.empty() ? otherwise : numbers[0]; }
    std::string text() const { return texts.empty() ? std::string() : texts[0]; }
};

/// By their places in a table.
using Values = std::vector<Value>;

struct Cancelled : std::runtime_error {
    Cancelled() : std::runtime_error("cancelled") {}
};

/// The host's thread may touch only the atomics while the job runs.
struct JobCall {
    Values inputs;
    Values results;
    double sampleRate = 48000;  ///< The host's.
    std::vector<std::string> warnings;
    std::atomic<bool> isCancelled{false};
    std::atomic<float> progress{0};
    /// While it is set, the job may be reading the host's own memory, which must stay.
    std::atomic<bool> isBorrowing{false};
    /// The program sets these.
    std::function<Recording(const std::string& path)> openSound;
    std::function<Storage(const Recording&)> saveSound;
    std::function<void(double part)> onProgress;

    const Value& operator[](int id) const noexcept { return inputs[id]; }

    /// Tells how far the job is, from 0 to 1. Throws if it has been cancelled.
    void report(double part) {
        if (isCancelled) throw Cancelled();
        progress = part > 0 ? static_cast<float>(std::min(part, 1.0)) : 0;
        if (onProgress) onProgress(progress);
    }

    void warn(const std::string& text) {
        if (std::find(warnings.begin(), warnings.end(), text) == warnings.end()) warnings.push_back(text);
    }

    /// Takes its own copy of all inputs that are in the host's memory.
    void copyBorrowed() {
        for (Value& value : inputs) {
            const Storage sound = value.storage;
            if (!sound.data || value.words) continue;
            const auto* first = static_cast<const float*>(sound.data);
            value.hold({first, first + sound.frames * sound.channels}, sound.channels, sound.sampleRate);
        }
        isBorrowing = false;
    }

    /// A Sound result of any length. The program passes it on piece by piece.
    void give(int id, const Recording& sound) {
        if (saveSound) {
            results[id].storage = saveSound(sound);
            return;
        }
        std::vector<float> all;
        sound.play([&](const float* piece, int frames) {
            all.insert(all.end(), piece, piece + static_cast<std::ptrdiff_t>(frames) * sound.channels);
        });
        results[id].hold(std::move(all), sound.channels, sound.sampleRate);
    }

    /// A Sound parameter, from memory or from its file.
    Recording recording(int id) {
        const Storage& sound = inputs[id].storage;
        if (!sound.data && !inputs[id].words) return openSound(inputs[id].text());
        return {sound.sampleRate, sound.channels, [this, &sound](const Recording::Listener& listener) {
                    constexpr std::int64_t kPiece = 4096;
                    std::vector<float> piece;
                    for (std::int64_t frame = 0; frame < sound.frames; frame += kPiece) {
                        if (isCancelled) throw Cancelled();
                        const std::int64_t count = std::min(kPiece, sound.frames - frame);
                        const float* from = static_cast<const float*>(sound.data) + frame * sound.channels;
                        piece.assign(from, from + count * sound.channels);
                        for (float& sample : piece) sample = std::isfinite(sample) ? sample : 0;
                        listener(piece.data(), static_cast<int>(count));
                    }
                }};
    }
};

}  // namespace wellenwerk
