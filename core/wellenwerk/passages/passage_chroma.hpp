#pragma once

#include "wellenwerk/passages/live/features.hpp"
#include "wellenwerk/support/processor.hpp"

namespace wellenwerk::passages {

class PassageChroma {
public:
    static constexpr const char* name = "PassageChroma";
    static constexpr const char* summary = "tells how strongly each of the twelve pitch classes sounds";

    static constexpr std::array params{
        param::audio("in", "the sound to listen to"),
        param::signal("threshold", -70, -120, 0, "dB", "while no note is stronger, all outputs are 0"),
    };
    WELLENWERK_ENUM(Id, params, In, Threshold);
    static constexpr std::array outputs{
        output::value("c", 0, "from 0 to 1; the squares of all twelve add up to 1"),
        output::value("cs", 0, "C sharp"),
        output::value("d", 0, "D"),
        output::value("ds", 0, "D sharp"),
        output::value("e", 0, "E"),
        output::value("f", 0, "F"),
        output::value("fs", 0, "F sharp"),
        output::value("g", 0, "G"),
        output::value("gs", 0, "G sharp"),
        output::value("a", 0, "A"),
        output::value("as", 0, "A sharp"),
        output::value("b", 0, "B"),
    };

    static void prepare() { live::SemitoneAnalyser::prepare(); }

    PassageChroma(const Setup& setup, Arena& arena) noexcept
        : downsampler_(setup.sampleRate), semitones_(arena) {}

    Fault process(const Block& block) noexcept {
        for (int i = 0; i < block.frames; ++i) {
            downsampler_.push(block.audio(In)[i], [&](float sample) {
                semitones_.push(sample);
                phase_ = (phase_ + 1) % live::kHop;
                if (phase_ == 0) semitones_.transform();
                if (phase_ == kTurn) aim(block[Threshold][i]);
            });
            const float way = static_cast<float>((phase_ + live::kHop - kTurn) % live::kHop) / live::kHop;
            for (int k = 0; k < live::kClasses; ++k) block.out(k)[i] = from_[k] + way * (to_[k] - from_[k]);
        }
        return {};
    }

private:
    static constexpr int kTurn = 16;  // a block or so after the transform

    void aim(float threshold) noexcept {
        const live::Bands bands = semitones_.bands();
        from_ = to_;
        to_ =
            live::strongest(bands) < std::pow(10.0f, threshold / 20) ? live::Chroma{} : live::chromaOf(bands);
    }

    live::Downsampler downsampler_;
    live::SemitoneAnalyser semitones_;
    live::Chroma from_{}, to_{};
    int phase_ = 0;
};

}  // namespace wellenwerk::passages
