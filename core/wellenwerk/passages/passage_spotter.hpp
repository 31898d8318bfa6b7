#pragma once

#include "wellenwerk/passages/live/learner.hpp"
#include "wellenwerk/passages/live/warp.hpp"
#include "wellenwerk/support/processor.hpp"

namespace wellenwerk::passages {

/// Its work is dealt out to ticks of a millisecond, counted in samples, so the block size changes nothing.
class PassageSpotter {
public:
    static constexpr const char* name = "PassageSpotter";
    static constexpr const char* summary = "fires when a stored passage has just been played";

    static constexpr std::array params{
        param::audio("in", "the sound to listen to"),
        param::storage("bufnum", Holds::Sound, "a recording of the passage; it may change at any time"),
        param::signal("threshold", 0.56f, 0.05f, 1, "", "the least score that counts as the passage"),
        param::fixed("maxDur", 30, 1, 120, "seconds", "the longest passage that it has room for").whole(),
    };
    WELLENWERK_ENUM(Id, params, In, Bufnum, Threshold, MaxDur);
    static constexpr std::array outputs{
        output::trigger("trig", "1 for 40 ms, about 0.6 seconds after the passage has ended"),
        output::value("score", 0, "of the last match, from 0 to 1"),
        output::value("tempo", 0, "of the last match: 2 is twice as fast as the recording"),
        output::value("duration", 0, "of the last match, in seconds"),
        output::value("likeness", 0, "the score of what has just been heard: watch it to choose a threshold"),
        output::value("learned", 0, "rises from 0 to 1 while it learns the passage; at 1 it listens"),
    };
    WELLENWERK_ENUM(Out, outputs, Trig, Score, Tempo, Duration, Likeness, Learned);
    enum EventId { Found };
    static constexpr std::array events{Event{"found", "a bang at each match, once score and tempo are set"}};

    /// From the end of a match to its trigger.
    static constexpr double kDelaySeconds = (live::PeakPicker::kWait + 0.5) * live::kHopSeconds + 0.128;

    static void prepare() { live::SemitoneAnalyser::prepare(); }

    PassageSpotter(const Setup& setup, Arena& arena) noexcept
        : sampleRate_(setup.sampleRate),
          mostSeconds_(setup.count(MaxDur)),
          downsampler_(setup.sampleRate),
          semitones_(arena),
          learner_(mostSeconds_, arena),
          warp_(learner_.capacity(), arena) {}

    Fault process(const Block& block) noexcept {
        const Storage& sound = block.storage(Bufnum);
        const double rate = sound.sampleRate > 0 ? sound.sampleRate : sampleRate_;
        if (const Fault fault = check(static_cast<double>(sound.frames) / rate, rate)) return fault;
        if (!learner_.fits(sound, rate)) {
            learner_.begin(sound, rate);
            forget();
        }
        if (block.isResumed) forget();

        for (int i = 0; i < block.frames; ++i) {
            downsampler_.push(block.audio(In)[i], [&](float sample) {
                semitones_.push(sample);
                phase_ = (phase_ + 1) % live::kHop;
                if (phase_ % kTick == 0) tick(phase_ / kTick, block, block[Threshold][i]);
            });
            for (int out = 0; out <= Learned; ++out) block.out(out)[i] = values_[out];
        }
        if (heardInVain_ == kPatience) return Fault::about(Bufnum, "is silent");
        return {};
    }

private:
    static constexpr int kTick = 8;  // samples at live::kRate
    static constexpr int kTicks = live::kHop / kTick;
    static constexpr int kSlices = kTicks - 2;
    /// Frames of input until a silent passage is reported: it may be about to be recorded.
    static constexpr int kPatience = 12;

    Fault check(double seconds, double rate) const noexcept {
        if (rate < 1000) return Fault::about(Bufnum, "has a sample rate below 1000 Hz");
        if (seconds < 0.25)
            return Fault::about(Bufnum, "is too short: a passage needs a quarter of a second");
        if (seconds <= mostSeconds_) return {};
        return Fault::about(Bufnum, "lasts %d seconds, but maxDur is %d",
                            static_cast<int>(std::min(std::ceil(seconds), 1e9)), mostSeconds_);
    }

    void forget() noexcept {
        warp_.clear();
        picker_ = {};
        isWarping_ = false;
        values_[Trig] = values_[Likeness] = 0;
    }

    void tick(int number, const Block& block, float threshold) noexcept {
        if (number == 0) return semitones_.transform();
        if (number == 1) {
            heard_ = maker_.next(semitones_.bands());
            isWarping_ = learner_.isReady() && learner_.rows() > 0;
            if (isWarping_) warp_.beginColumn();
            if (isWarping_ || !learner_.isReady()) {
                heardInVain_ = 0;
            } else if (heard_ != live::Feature{}) {
                heardInVain_ = std::min(heardInVain_ + 1, kPatience);
            }
            return;
        }
        learner_.step(block.storage(Bufnum));
        values_[Learned] = learner_.progress();
        if (!learner_.isReady()) forget();
        if (!isWarping_) return;
        const int slice = number - 2, rows = learner_.rows();
        warp_.fill(learner_.features(), rows, heard_, rows * slice / kSlices, rows * (slice + 1) / kSlices);
        if (slice == kSlices - 1) decide(block, threshold);
    }

    void decide(const Block& block, float threshold) noexcept {
        const live::Path path = warp_.at(learner_.rows() - 1);
        const float mean = path.length > 0 ? path.sum / static_cast<float>(learner_.soundingRows()) : 0;
        values_[Likeness] = std::clamp(mean, 0.0f, 1.0f);
        values_[Trig] = 0;
        if (!picker_.hear({values_[Likeness], path.length, path.tempo(learner_.rows())}, threshold)) return;
        values_[Trig] = 1;
        values_[Score] = picker_.best().score;
        values_[Tempo] = picker_.best().tempo;
        values_[Duration] = static_cast<float>(picker_.best().length * live::kHopSeconds);
        block.raise(Found);
    }

    double sampleRate_;
    int mostSeconds_;
    live::Downsampler downsampler_;
    live::SemitoneAnalyser semitones_;
    live::FeatureMaker maker_;
    live::Learner learner_;
    live::StreamingDtw warp_;
    live::PeakPicker picker_;
    live::Feature heard_{};
    std::array<float, outputs.size()> values_{};
    int phase_ = 0;
    int heardInVain_ = 0;
    bool isWarping_ = false;
};

}  // namespace wellenwerk::passages
