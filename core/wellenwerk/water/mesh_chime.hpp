#pragma once

#include "wellenwerk/support/numbers.hpp"
#include "wellenwerk/water/mesh_probe.hpp"

namespace wellenwerk::water {

/// Sines at the modes of a free bar, each under a peak follower of the water's height.
class MeshChime {
public:
    static constexpr const char* name = "MeshChime";
    static constexpr const char* summary = "a chime that rings as the waves pass it";
    static constexpr std::array presets{"tube", "bar"};
    /// It begins as MeshProbe's table does, so that the probe can read the same block.
    static constexpr std::array params{
        param::storage("basin", Holds::Basin, "the basin that it hangs over"),
        MeshProbe::params[MeshProbe::X],
        MeshProbe::params[MeshProbe::Y],
        param::signal("freq", 880, 0, 1e5f, "Hz", "its lowest mode").inlet(),
        param::signal("ring", 2.5f, 0.01f, 1000, "s", "the time in which that mode falls by 60 dB"),
        param::choice("preset", 0, presets, "a tube is soft, and its high modes die first; a bar is bright"),
    };
    WELLENWERK_ENUM(Id, params, Store = findParam(params, "basin"), X, Y, Freq, Ring, Preset);
    static constexpr std::array outputs{output::sound("out", "the chime")};

    MeshChime(const Setup& setup, Arena& arena) noexcept
        : probe_(setup, arena),
          period_(1 / setup.sampleRate),
          driftShare_(shareAt(kDriftHertz)),
          riseShare_(shareAt(kRiseHertz)) {}

    Fault process(const Block& block) noexcept {
        const Fault fault = probe_.process(block);
        if (fault && !fault.isWarning) return fault;
        if (block.isResumed) modes_ = {};
        for (int i = 0; i < block.frames; ++i) {
            if (block[Ring][i] != ring_ || block[Preset][i] != preset_)
                tune(block[Ring][i], block[Preset][i]);
            const double height = block.out()[i];
            drift_ += driftShare_ * (height - drift_);
            const bool isBar = preset_ > 0;
            const double push = isBar ? std::abs(height - drift_) : std::tanh(kDrive * std::abs(height));
            double sum = 0;
            for (int k = 0; k < kModes; ++k) {
                Mode& mode = modes_[k];
                const double rate = block[Freq][i] * kRatios[k] * period_;
                const double wanted = push * gains_[k];
                const double rise = isBar ? riseShare_ : 1;
                mode.peak += (wanted > mode.peak ? rise : falls_[k]) * (wanted - mode.peak);
                mode.level += smoothShare_ * (mode.peak - mode.level);
                if (mode.level > kInaudible)
                    sum +=
                        mode.level * std::clamp(50 * (0.47 - rate), 0.0, 1.0) * std::sin(kTwoPi * mode.phase);
                mode.phase += rate;
                mode.phase -= std::floor(mode.phase);
            }
            block.out()[i] = static_cast<float>(sum);
        }
        return fault;
    }

private:
    static constexpr int kModes = 4;
    /// Of an Euler-Bernoulli beam with free ends.
    static constexpr std::array<double, kModes> kRatios{1, 2.756, 5.404, 8.933};

    /// These numbers are a matter of taste.
    struct Voicing {
        std::array<double, kModes> gains;
        std::array<double, kModes> rings;  // as shares of `ring`
        double smoothHertz;
    };
    static constexpr std::array<Voicing, 2> kVoicings{
        {{{0.08, 0.032, 0.016, 0.0064}, {1, 0.32, 0.1, 0.04}, 275}, {{2, 0.6, 0.16, 0}, {1, 1, 1, 1}, 80}}};
    static constexpr double kDrive = 4;        // a tube's level saturates
    static constexpr double kDriftHertz = 1;   // a bar ignores slower motion
    static constexpr double kRiseHertz = 300;  // and takes a moment to rise
    static constexpr double kInaudible = 1e-9;

    struct Mode {
        double peak = 0, level = 0, phase = 0;
    };

    double shareAt(double hertz) const noexcept { return 1 - std::exp(-kTwoPi * hertz * period_); }

    void tune(float ring, float preset) noexcept {
        ring_ = ring;
        preset_ = preset;
        const Voicing& voicing = kVoicings[static_cast<int>(preset)];
        gains_ = voicing.gains;
        smoothShare_ = shareAt(voicing.smoothHertz);
        for (int k = 0; k < kModes; ++k) falls_[k] = 1 - std::pow(0.001, period_ / (ring * voicing.rings[k]));
    }

    MeshProbe probe_;
    double period_;
    double driftShare_;
    double riseShare_;
    double smoothShare_ = 1;
    double drift_ = 0;
    float ring_ = 0;
    float preset_ = 0;
    std::array<double, kModes> gains_{}, falls_{};
    std::array<Mode, kModes> modes_{};
};

}  // namespace wellenwerk::water
