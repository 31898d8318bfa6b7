// What one take's threads share: the host's, the one that writes its files, and the one that decodes.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <thread>

#include "job_runner.hpp"
#include "take_files.hpp"
#include "wellenwerk/passages/annotation.hpp"
#include "wellenwerk/passages/clip_player.hpp"
#include "wellenwerk/passages/stereo_ring.hpp"

namespace wellenwerk {

class TakeSession {
public:
    static constexpr int kMostMarks = 1 << 14;

    /// Without a `source`, it records at `liveRate`.
    TakeSession(std::string source, double liveRate)
        : isLive(source.empty()), rate(isLive ? liveRate : 0), sound(std::move(source)) {}

    /// On the host's thread.
    bool add(passages::TakeMark mark) {
        if (markCount == kMostMarks) return false;
        marks_[markCount] = std::make_unique<passages::TakeMark>(std::move(mark));
        ++markCount;
        return true;
    }

    /// Writes until the take is over or `mustEnd`, and then whatever is left.
    void write(const std::string& folder, const std::string& name, const std::function<bool()>& mustEnd) {
        const auto hasEnded = [&] { return isOver || mustEnd(); };
        while (!isLive && rate == 0 && !hasEnded()) rest();
        if (!isLive && rate == 0 && markCount == 0) return;
        const std::string stem = passages::freeStem(folder, name, isLive);
        std::optional<GrowingWave> wave;
        if (isLive) wave.emplace(sound = stem + ".wav", rate);
        GrowingFile labels(marks = stem + ".txt");
        isOpen = true;
        int written = 0;
        for (bool isLast = false; !isLast; rest()) {
            isLast = hasEnded();
            const bool hasNews = written < markCount;
            while (written < markCount) labels.write(marks_[written++]->line());
            if (wave) drain(*wave);
            if (hasNews) labels.secure();
        }
        if (wave) wave->finish();
        if (isLive) trimMarks(written, static_cast<double>(ring.taken) / rate);
    }

    /// Keeps the ring full.
    void decode(JobCall& call) {
        const Recording file = streamSound(sound, call);
        file.play([&](const float* samples, int frames) {
            for (; frames > 0; --frames, samples += file.channels) {
                for (; ring.room() == 0; rest()) call.report(0);
                std::copy_n(passages::stereoOf(samples, file.channels).begin(), 2, ring.at(ring.written));
                if (ring.written++ == 0) rate = file.sampleRate;
            }
        });
        if (ring.written == 0) throw std::runtime_error("'" + sound + "' holds no sound");
    }

    const bool isLive;
    passages::StereoRing ring;
    std::atomic<double> rate;  ///< 0 until a file's is known.
    std::atomic<int> markCount{0};
    std::atomic<bool> isOpen{false}, isOver{false};
    std::string sound, marks;  ///< Paths, once it is open.
    std::string failure;       ///< Why the host's thread has ended it, if not by request.

private:
    static void rest() { std::this_thread::sleep_for(std::chrono::milliseconds(10)); }

    void drain(GrowingWave& wave) {
        for (const std::int64_t end = ring.written; ring.taken < end;) {
            const std::int64_t count = std::min(
                end - ring.taken, passages::StereoRing::kFrames - ring.taken % passages::StereoRing::kFrames);
            wave.append(ring.at(ring.taken), count);
            ring.taken += count;
        }
    }

    /// A recording may have stopped within a post-roll.
    void trimMarks(int count, double length) const {
        std::string text;
        bool hasChanged = false;
        for (int i = 0; i < count; ++i) {
            passages::TakeMark mark = *marks_[i];
            hasChanged = hasChanged || mark.end > length;
            mark.end = std::min(mark.end, length);
            text += mark.line();
        }
        if (hasChanged) replaceFile(marks, {text});
    }

    std::array<std::unique_ptr<passages::TakeMark>, kMostMarks> marks_;
};

}  // namespace wellenwerk
