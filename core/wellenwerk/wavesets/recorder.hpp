#pragma once
// IWYU pragma: private

#include "wellenwerk/wavesets/detector.hpp"
#include "wellenwerk/wavesets/index_writer.hpp"

namespace wellenwerk::wavesets {

/// Cuts a signal into wavesets, measures them, and writes them to a store.
///
/// For each block: `configure`, then `listen` for every frame, each followed by `record` or `interrupt`,
/// and `finish` if any was recorded.
class Recorder {
public:
    Recorder(int channels, double sampleRate, Arena& arena) noexcept
        : channels_(channels),
          sampleRate_(sampleRate),
          lanes_(arena.take<Lane>(channels)),
          detector_(sampleRate) {}

    /// At most as many as it was made for. `configure` must follow.
    void setChannels(int channels) noexcept {
        if (channels != channels_) interrupt();
        channels_ = channels;
    }

    void configure(const Settings& settings) noexcept {
        if (settings.highPass != settings_.highPass) {
            drift_ = 1 - std::exp(-kTwoPi * settings.highPass / sampleRate_);
        }
        settings_ = settings;
        // A period of exactly the shortest length must pass, however it was rounded.
        shortest_ = settings.minLength * sampleRate_ * (1 - 1e-6) - 1e-3;
        longest_ = settings.maxLength > 0 ? settings.maxLength * sampleRate_ : kHuge;
        cutChannel_ = std::min(static_cast<int>(settings.cutChannel), channels_ - 1);
        detector_.configure(settings);
    }

    /// Takes one frame: `sounds[channel][frame]`.
    void listen(const float* const* sounds, int frame) noexcept {
        float sum = 0;
        for (int channel = 0; channel < channels_; ++channel) {
            Lane& lane = lanes_[channel];
            float sample = sounds[channel][frame];
            if (drift_ > 0)
                sample = static_cast<float>(sample - (lane.offset += drift_ * (sample - lane.offset)));
            lane.recent = {sample, lane.recent[0], lane.recent[1]};
            sum += sample;
        }
        const float cut =
            cutChannel_ < 0 ? sum / static_cast<float>(channels_) : lanes_[cutChannel_].recent[0];
        isPastPeak_ = isRising_ && cut < lastCut_;
        if (cut != lastCut_) isRising_ = cut > lastCut_;
        lastCut_ = cut;
        if (settings_.noiseGate > 0 && std::abs(cut - restLevel_) <= 2 * settings_.noiseGate) {
            restFrames_ += 1;
        } else {
            restLevel_ = cut;
            restFrames_ = 0;
        }
        hadSwung_ = detector_.hasSwung();
        event_ = detector_.step(cut);
    }

    /// Whether the frame that was heard last equals the one before, to within -140 dB.
    bool isStill() const noexcept { return stepEnergy() < 1e-14; }

    /// Drops the unfinished waveset.
    void interrupt() noexcept { isOpen_ = false; }

    /// After frames that it has not heard: the next sample has no predecessor.
    void forget() noexcept {
        interrupt();
        detector_ = Detector(sampleRate_);
    }

    /// Stores the frame that was heard last. Returns whether it completed a waveset.
    bool record(Store& store, std::uint32_t time) noexcept {
        bool isComplete = false;
        if (event_ != Detector::Event::None) isComplete = cross(store, time);
        if (!isOpen_) return false;
        if (open_.frames >= std::min<double>(longest_, store.geometry().frames) ||
            detector_.isClosed(open_.frames) || isAtRest(store)) {
            isOpen_ = false;
            return isComplete;
        }
        for (int channel = 0; channel < channels_; ++channel) {
            const float sample = lanes_[channel].recent[0];
            store.write(channel, place_, sample);
            open_.energy += double{sample} * sample;
            open_.peak = std::max(open_.peak, std::abs(sample));
        }
        open_.slopeEnergy += stepEnergy();
        open_.peaks += isPastPeak_ ? 1 : 0;
        open_.frames += 1;
        if (++place_ == store.geometry().ringFrames) place_ = 0;
        Header& header = store.header;
        if (++frame_ > header.head) {
            header.head = frame_;
            if (header.head > oldestDiesAfter_) dropOverwritten(store, time);
        }
        return isComplete;
    }

    /// Stores a waveset that was cut earlier, from its interleaved samples, in a store that has room for it.
    /// Its energy and peak are measured again. Not for a recorder that has listened.
    void restore(Store& store, const float* samples, const Measures& known, std::uint32_t startFraction,
                 std::uint32_t endFraction) noexcept {
        begin(store, startFraction, true);
        open_.frames = known.frames;
        open_.slopeEnergy = known.slopeEnergy * channels_;
        open_.peaks = known.peaks;
        open_.cycles = known.cycles;
        for (const auto end = frame_ + static_cast<std::uint64_t>(known.frames); frame_ < end; ++frame_) {
            for (int channel = 0; channel < channels_; ++channel, ++samples) {
                store.write(channel, store.place(frame_), *samples);
                open_.energy += double{*samples} * *samples;
                open_.peak = std::max(open_.peak, std::abs(*samples));
            }
        }
        store.header.head = frame_;
        append(store, endFraction, 0);
        isOpen_ = false;
    }

    void finish(Store& store) noexcept {
        // The interpolation of the newest waveset's end reads one frame past the one that completed it.
        if (isOpen_ && open_.frames == 1) {
            for (int channel = 0; channel < channels_; ++channel) {
                store.write(channel, place_, 2 * lanes_[channel].recent[0] - lanes_[channel].recent[1]);
            }
        }
        store.header.settings = settings_;
        store.commit();
    }

private:
    static constexpr double kLeastRestSeconds = 0.1;
    static constexpr double kMostRestSeconds = 0.5;

    struct Lane {
        double offset;                ///< What the high-pass takes away.
        std::array<float, 3> recent;  ///< Newest first.
    };

    /// Silence need not be at zero: a stopped record holds its last sample, and a microphone has an offset.
    /// The wait overwrites the oldest wavesets of a full store, so a small one waits less.
    bool isAtRest(const Store& store) const noexcept {
        const double frames = std::min<double>(restFrames_, open_.frames);
        return frames > kLeastRestSeconds * sampleRate_ &&
               frames > std::min(store.geometry().frames / 4.0, kMostRestSeconds * sampleRate_);
    }

    double stepEnergy() const noexcept {
        double sum = 0;
        for (int channel = 0; channel < channels_; ++channel) {
            const double step = lanes_[channel].recent[0] - lanes_[channel].recent[1];
            sum += step * step;
        }
        return sum;
    }

    bool cross(Store& store, std::uint32_t time) noexcept {
        if (!isOpen_ || event_ != Detector::Event::Cycle) {
            const bool isNoise =
                !hadSwung_ && open_.cycles == 0 && (!isJoined_ || open_.frames > detector_.holdFrames());
            if (!isOpen_ || isNoise) begin(store, locate(), false);
            return false;
        }
        open_.cycles += 1;
        if (open_.frames + 1 < shortest_) return false;
        const std::uint32_t fraction = locate();
        const double length = open_.frames + (fraction - static_cast<double>(startFraction_)) * kFraction;
        if (length < shortest_) return false;
        append(store, fraction, time);
        begin(store, fraction, true);
        return true;
    }

    std::uint32_t locate() const noexcept {
        return static_cast<std::uint32_t>(
            std::clamp(detector_.fraction() / kFraction, 0.0, double{UINT32_MAX}));
    }

    void begin(Store& store, std::uint32_t fraction, bool isJoined) noexcept {
        Header& header = store.header;
        if (!isJoined && header.first == header.next) {
            // Nothing lies before it, so there is room for the two frames that the interpolation reads.
            if (header.end < 2) header.end = 2;
            for (int channel = 0; channel < channels_; ++channel) {
                for (const int age : {1, 2}) {
                    store.write(channel, store.place(header.end - age), lanes_[channel].recent[age]);
                }
            }
        }
        isOpen_ = true;
        isJoined_ = isJoined;
        startFraction_ = fraction;
        frame_ = header.end;
        place_ = store.place(frame_);
        oldestDiesAfter_ = 0;
        open_ = {};
        open_.slopeEnergy = -stepEnergy() * fraction * kFraction;  // that part of the step is not its own
    }

    void append(Store& store, std::uint32_t endFraction, std::uint32_t time) noexcept {
        Header& header = store.header;
        if (header.next - header.first == static_cast<std::uint64_t>(store.geometry().entries)) {
            store.setWhole(Column::Death, store.slot(header.first++), time);
        }
        const int slot = store.slot(header.next++);
        const double slopeEnergy = open_.slopeEnergy + stepEnergy() * endFraction * kFraction;
        store.setWhole(Column::Start, slot, static_cast<std::uint32_t>(header.end));
        store.setWhole(Column::Frames, slot, static_cast<std::uint32_t>(open_.frames));
        store.setWhole(Column::StartFraction, slot, startFraction_);
        store.setWhole(Column::EndFraction, slot, endFraction);
        store.setWhole(Column::Birth, slot, time);
        store.set(Column::Energy, slot, static_cast<float>(open_.energy / channels_));
        store.set(Column::SlopeEnergy, slot, static_cast<float>(std::max(0.0, slopeEnergy) / channels_));
        store.set(Column::Peak, slot, open_.peak);
        store.set(Column::Peaks, slot, open_.peaks);
        store.set(Column::Cycles, slot, open_.cycles);
        header.end = frame_;
        if (store.geometry().hasIndex) IndexWriter(store).addNewest();
    }

    /// The head moves by one frame at a time, so at most one waveset is due.
    void dropOverwritten(Store& store, std::uint32_t time) noexcept {
        Header& header = store.header;
        if (header.first == header.next) return;
        const int slot = store.slot(header.first);
        oldestDiesAfter_ = store.start(slot) + store.geometry().frames;
        if (header.head <= oldestDiesAfter_) return;
        store.setWhole(Column::Death, slot, time);
        ++header.first;
    }

    int channels_;
    double sampleRate_;
    Lane* lanes_;
    Detector detector_;

    Settings settings_;
    double shortest_ = 0;
    double longest_ = 0;
    double drift_ = 0;
    int cutChannel_ = 0;

    Detector::Event event_ = Detector::Event::None;
    bool hadSwung_ = false;
    float lastCut_ = 0;
    bool isRising_ = false;
    bool isPastPeak_ = false;
    float restLevel_ = 0;
    double restFrames_ = 0;  // since the signal last moved by more than the gate is wide

    // The unfinished waveset.
    bool isOpen_ = false;
    bool isJoined_ = false;  // it follows the one before without a gap
    std::uint32_t startFraction_ = 0;
    Measures open_;
    std::uint64_t frame_ = 0;
    int place_ = 0;
    std::uint64_t oldestDiesAfter_ = 0;
};

}  // namespace wellenwerk::wavesets
