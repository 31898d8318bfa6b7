#pragma once

#include "wellenwerk/wavesets/fx/live.hpp"

namespace wellenwerk::wavesets {

/// Wishart's waveset transformations on a live input, with stores of its own.
class WavesetFX {
public:
    static constexpr const char* name = "WavesetFX";
    static constexpr const char* summary = "transforms a live signal, waveset by waveset";
    static constexpr std::array params{
        param::audioList("in", 1, 1, kMaxChannels, "the sound; all channels are cut at the same places"),
        param::choice("transform", 0, fx::kTransformNames, "what is done to each group").required(),
        param::signal("groupSize", 1, 1, 1024, "", "wavesets that are treated as one").whole().inlet(),
        param::signal("amount", 1, 0, 1, "", "the effect's depth, or the share of groups that get it")
            .inlet(),
        param::signal("in2", 0, -kHuge, kHuge, "", "the second sound; without one, the first serves").inlet(),
        param::smoothed("mix", 1, 0, 1, "", "0 is the input alone, and 1 the effect alone").inlet(),
        param::signal("count", 0, 0, 256, "", "the transformation's n; 0 is its usual one").whole(),
        param::signal("ratio", 0, 0, 64, "", "its speed, power or gain; 0 is its usual one"),
        param::fixed("maxDelay", 0.2f, 0.01f, 60, "s", "nothing sounds later than this after it came in"),
        param::signal("drop", 1, 0, 256, "", "omit: how many out of n are silenced").whole(),
        param::signal("chance", 0, 0, 1, "", "omit: above 0, each is silenced with this chance instead"),
        param::choice("shape", 1, fx::kShapeNames, "substitute: what takes a group's place"),
        param::choice("envelope", 0, fx::kContourNames, "envelope: its course over a group"),
        param::choice("keep", 0, fx::kKeepNames, "shrink: which out of n are kept"),
        param::signal("shortest", 0, 0, 3600, "s", "filter drops shorter wavesets, and stretch passes them"),
        param::signal("longest", 0, 0, 3600, "s", "likewise for longer ones; 0 is no limit"),
        param::storage("table", Holds::Table, "substitute: one cycle, in place of the shape").optional(),
        param::storage("envTable", Holds::Table, "envelope: levels, in place of the envelope").optional(),
        param::storage("weights", Holds::Table, "harmonic: the levels at 2, 3, ... times the speed")
            .optional(),
        param::signal("minWSLen", 0.0005f, 0, 3600, "s", "a shorter waveset runs on to a later crossing"),
        param::signal("noiseGate", 0, 0, kHuge, "amplitude",
                      "what stays below it is a pause, and cuts nothing"),
        param::signal("lowPass", 0, 0, kHuge, "Hz", "higher partials cut nothing, but are kept; 0 is off"),
        param::signal("highPass", 0, 0, 20000, "Hz", "takes DC and rumble out of the sound; 0 is off"),
        param::signal("cutChannel", 0, -1, kMaxChannels - 1, "", "whose crossings cut; -1 is the mean of all")
            .whole(),
        param::fixed("seed", 0, 0, 1 << 24, "", "the same seed makes the same random choices").whole(),
    };
    WELLENWERK_ENUM(Id, params, In, Transform, GroupSize, Amount, In2, Mix, Count, Ratio, MaxDelay, Drop,
                    Chance, Shape, Envelope, Keep, Shortest, Longest, Table, EnvTable, Weights, MinWSLen,
                    NoiseGate, LowPass, HighPass, CutChannel, Seed);
    static constexpr std::array outputs{output::channels("out", "the transformed sound")};

    static int channels(const Setup& setup) noexcept { return setup.count(In); }

    /// `value(id)` gives a parameter's value.
    template <class Values>
    static fx::Recipe recipeOf(Values&& value) noexcept {
        const auto whole = [&](int id) { return static_cast<int>(value(id)); };
        return {static_cast<fx::Transform>(whole(Transform)),
                whole(GroupSize),
                value(Amount),
                whole(Count),
                value(Ratio),
                whole(Drop),
                value(Chance),
                static_cast<fx::Shape>(whole(Shape)),
                static_cast<fx::Contour>(whole(Envelope)),
                static_cast<fx::Keep>(whole(Keep)),
                value(Shortest),
                value(Longest)};
    }
    template <class Values>
    static Settings settingsOf(Values&& value) noexcept {
        return {value(MinWSLen), value(NoiseGate), value(LowPass), value(HighPass), 0, value(CutChannel)};
    }
    /// For `GrainVoice::next`.
    static float bridgeFall(double sampleRate) noexcept {
        return static_cast<float>(std::exp(-1000 / sampleRate));
    }

    WavesetFX(const Setup& setup, Arena& arena) noexcept
        : channels_(channels(setup)),
          maxDelay_(setup[MaxDelay] * setup.sampleRate),
          longest_(setup[MaxDelay] / 2),
          holdFrames_(static_cast<int>(0.005 * setup.sampleRate)),
          fall_(bridgeFall(setup.sampleRate)),
          first_(geometry(setup, channels_), setup.sampleRate, arena),
          second_(geometry(setup, 1), setup.sampleRate, arena),
          schedule_(maxDelay_ - 2, setup.sampleRate, setup.count(Seed)),
          voices_(arena.take<fx::GrainVoice>(channels_)) {}

    void start() noexcept {
        first_.start();
        second_.start();
    }

    Fault process(const Block& block) noexcept {
        const fx::Tables tables{block.storage(Table), block.storage(EnvTable), block.storage(Weights)};
        if (block.isResumed) restart();
        record(block);
        for (int frame = 0; frame < block.frames; ++frame, ++now_) {
            bool isQuiet = true;
            for (int channel = 0; channel < channels_; ++channel) {
                isQuiet = isQuiet && std::abs(block.audio(In, channel)[frame]) <= block[NoiseGate][0] + 1e-6f;
            }
            quietFor_ = isQuiet ? std::min(quietFor_ + 1, holdFrames_) : 0;

            const fx::Grain* grain = schedule_.grain();
            if (grain ? (position_ += 1) > grain->length : now_ % kPollFrames == 0) {
                grain = nextGrain(block, frame, tables);
            }
            const double place = grain ? position_ / grain->length : 0;
            const float mix = block[Mix][frame];
            for (int channel = 0; channel < channels_; ++channel) {
                block.out(channel)[frame] = mix * voices_[channel].next(grain, place, tables, fall_) +
                                            (1 - mix) * block.audio(In, channel)[frame];
            }
        }
        return {};
    }

private:
    /// How often it looks for wavesets while it is silent.
    static constexpr int kPollFrames = 8;
    /// Grains shorter than a frame that are passed over, at most, from one sample to the next.
    static constexpr int kGrainsPerFrame = 4;
    static constexpr int kWavesetsPerSecond = 6000;

    static Geometry geometry(const Setup& setup, int channels) noexcept {
        return fx::Track::withRoomFor(static_cast<int>(setup[MaxDelay] * setup.sampleRate),
                                      static_cast<int>(setup[MaxDelay] * kWavesetsPerSecond) + 2 * kMaxFrames,
                                      channels);
    }

    /// After lost blocks, what is stored is too old.
    void restart() noexcept {
        now_ += static_cast<std::uint32_t>(maxDelay_);
        first_.forget();
        second_.forget();
        schedule_.stop();
        std::fill_n(voices_, channels_, fx::GrainVoice{});
    }

    void record(const Block& block) noexcept {
        Settings settings = settingsOf([&](int id) { return block[id][0]; });
        settings.maxLength = longest_;
        first_.record(settings, block.sounds[In], block.frames, now_);
        std::array<float, kMaxFrames> second;
        for (int frame = 0; frame < block.frames; ++frame) second[frame] = block[In2][frame];
        const float* const channel = second.data();
        hasSecond_ = hasSecond_ || !block[In2].isConstant() || block[In2][0] != 0;
        if (hasSecond_) second_.record(settings, &channel, block.frames, now_);
    }

    const fx::Grain* nextGrain(const Block& block, int frame, const fx::Tables& tables) noexcept {
        first_.moveTo(now_, maxDelay_);
        second_.moveTo(now_, maxDelay_);
        const fx::Recipe recipe = recipeOf([&](int id) { return block[id][frame]; });
        const fx::Grain* grain = schedule_.grain();
        for (int passed = 0; passed < kGrainsPerFrame; ++passed) {
            const bool wasSilent = !grain;
            if (grain) position_ -= grain->length;
            schedule_.advance(recipe, tables, first_, second_, quietFor_ < holdFrames_);
            grain = schedule_.grain();
            if (!grain) break;
            // Out of silence it starts on a frame, so that what is not transformed is not interpolated.
            if (wasSilent) position_ = 1 - static_cast<double>(grain->layers[0].group.loop.begin) * kFraction;
            if (position_ <= grain->length) break;
        }
        if (grain) position_ = std::min(position_, grain->length);
        for (int channel = 0; channel < channels_; ++channel) voices_[channel].begin(grain, channel, tables);
        return grain;
    }

    int channels_;
    double maxDelay_;  // frames
    float longest_;    // seconds, for one waveset
    int holdFrames_;
    float fall_;
    fx::Track first_;
    fx::Track second_;
    fx::LiveSchedule schedule_;
    fx::GrainVoice* voices_;
    std::uint32_t now_ = 0;
    double position_ = 0;  // frames into the grain
    int quietFor_ = 0;
    bool hasSecond_ = false;
};

}  // namespace wellenwerk::wavesets
