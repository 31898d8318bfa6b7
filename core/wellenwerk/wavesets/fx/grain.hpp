// A piece of output from one zero crossing to another, and how it sounds.
#pragma once
// IWYU pragma: private

#include "wellenwerk/wavesets/fx/recipe.hpp"
#include "wellenwerk/wavesets/fx/track.hpp"

namespace wellenwerk::wavesets::fx {

/// Groups that are fitted to one length and added up, and then perhaps reshaped.
struct Grain {
    struct Layer {
        Group group;
        float gain;
        int passes;  ///< Through the group, within the grain. -1 is once backwards.
    };
    enum class Finish { None, Invert, Power, Substitute, Envelope, Overload };

    double length = 0;
    int layerCount = 0;
    std::array<Layer, kMaxTogether> layers{};
    Finish finish = Finish::None;
    float strength = 0;  ///< The power, or the overload's gain.
    Recipe recipe;

    void add(const Group& group, double gain = 1, int passes = 1) noexcept {
        layers[layerCount++] = {group, static_cast<float>(gain), passes};
    }

    /// The age in frames that its oldest material will have at its end, if it starts now.
    double finalAge() const noexcept {
        double oldest = 0;
        for (int i = 0; i < layerCount; ++i) {
            oldest = std::max(oldest, layers[i].group.track->age(layers[i].group.began));
        }
        return oldest + length;
    }
};

/// Plays one channel of grain after grain.
class GrainVoice {
public:
    /// Moves on to `grain`, or to silence if that is null.
    void begin(const Grain* grain, int channel, const Tables& tables) noexcept {
        bridge_ += lastEdge_;
        lastEdge_ = 0;
        if (!grain) return;
        for (int i = 0; i < grain->layerCount; ++i) readers_[i] = {grain->layers[i].group, channel};
        sign_ = 0;
        if (grain->finish != Grain::Finish::None) peak_ = readers_[0].peak();
        if (grain->finish == Grain::Finish::Substitute && grain->layerCount > 1) {
            otherGain_ = peak_ / std::max(readers_[1].peak(), 1e-9f);
        }
        bridge_ -= edge(*grain, 0, tables);
        lastEdge_ = edge(*grain, 1, tables);
    }

    /// The next sample, at a place from 0 to 1. A channel that was not cut jumps between grains; that is
    /// bridged with a curve which keeps `fall` of itself from sample to sample.
    float next(const Grain* grain, double place, const Tables& tables, float fall) noexcept {
        bridge_ = std::abs(bridge_) > 1e-7f ? bridge_ * fall : 0;
        if (!grain) return bridge_;
        if (grain->finish == Grain::Finish::Substitute) return bridge_ + substitute(*grain, place, tables);
        float sum = 0;
        for (int i = 0; i < grain->layerCount; ++i) {
            const Grain::Layer& layer = grain->layers[i];
            const GroupReader& reader = readers_[i];
            if (layer.passes > 1) {
                const double way = place * layer.passes;
                const double within = way - static_cast<int>(way);
                sum += layer.gain * (reader.at(within) - reader.baseline(within) + reader.baseline(place));
            } else {
                sum += layer.gain * reader.at(layer.passes < 0 ? 1 - place : place);
            }
        }
        if (grain->finish == Grain::Finish::Invert) return bridge_ + invert(sum, place);
        return bridge_ + reshape(*grain, sum, place, tables);
    }

private:
    float edge(const Grain& grain, double place, const Tables& tables) const noexcept {
        if (grain.finish == Grain::Finish::Invert) return 0;
        if (grain.finish == Grain::Finish::Substitute) {
            return grain.layerCount > 1 ? otherGain_ * readers_[1].baseline(place) : 0;
        }
        float sum = 0;
        for (int i = 0; i < grain.layerCount; ++i) {
            sum +=
                grain.layers[i].gain * readers_[i].baseline(grain.layers[i].passes < 0 ? 1 - place : place);
        }
        return reshape(grain, sum, place, tables);
    }

    float invert(float x, double place) noexcept {
        if (std::abs(x) <= 1e-6f * peak_) return 0;
        const float sign = x > 0 ? 1.0f : -1.0f;
        if (sign != sign_) halfPeak_ = readers_[0].peakOfHalf(place, sign);
        sign_ = sign;
        return sign * halfPeak_ - x;
    }

    float reshape(const Grain& grain, float x, double place, const Tables& tables) const noexcept {
        const float size = std::abs(x);
        switch (grain.finish) {
            case Grain::Finish::Power:
                return size < peak_ ? std::copysign(peak_ * std::pow(size / peak_, grain.strength), x) : x;
            case Grain::Finish::Envelope:
                return x * static_cast<float>(1 + grain.recipe.amount * (contour(grain, place, tables) - 1));
            case Grain::Finish::Overload: {
                if (size * grain.strength <= peak_) return x * grain.strength;
                const double excess = 1 - peak_ / (size * grain.strength);
                const double ripple = (1 - std::cos(kTwoPi * grain.recipe.n() * place)) / 4;
                return std::copysign(peak_ * static_cast<float>(1 - excess * ripple), x);
            }
            default:
                return x;
        }
    }

    /// Straight lines between a table's values; past the last comes the first.
    static float lookUp(const Storage& table, double position) noexcept {
        const auto whole = static_cast<std::int64_t>(position);
        const float before = Tables::at(table, whole % table.frames);
        const float after = Tables::at(table, (whole + 1) % table.frames);
        return before + (after - before) * static_cast<float>(position - static_cast<double>(whole));
    }

    static double contour(const Grain& grain, double place, const Tables& tables) noexcept {
        if (!tables.envelope.empty()) {
            return lookUp(tables.envelope, place * static_cast<double>(tables.envelope.frames - 1));
        }
        switch (grain.recipe.envelope) {
            case Contour::Decay:
                return std::pow(1 - place, grain.recipe.r());
            case Contour::Swell:
                return std::pow(place, grain.recipe.r());
            case Contour::Hann:
                return std::pow(std::abs(std::sin(kPi * place)), grain.recipe.r());
            case Contour::Trough:
                return std::pow(std::abs(1 - 2 * place), grain.recipe.r());
        }
        return 1;
    }

    /// A step from -1 to 1 that is `frames` in the past, rounded so that it aliases less.
    static double softStep(double frames) noexcept {
        const double rest = std::max(0.0, 1 - std::abs(frames));
        return std::copysign(1 - rest * rest, frames);
    }

    float substitute(const Grain& grain, double place, const Tables& tables) const noexcept {
        if (grain.layerCount > 1) return otherGain_ * readers_[1].at(place);
        if (!tables.shape.empty()) {
            return peak_ * lookUp(tables.shape, place * static_cast<double>(tables.shape.frames));
        }
        const double frames = place * grain.length;
        const double middle = softStep(grain.length / 2 - frames);
        const double fromEnd = std::min(place, 1 - place);
        double value = 0;
        switch (grain.recipe.shape) {
            case Shape::Square:
                value = middle * softStep(fromEnd * grain.length);
                break;
            case Shape::Saw:
                value = middle * 2 * fromEnd;
                break;
            case Shape::Triangle:
                value = std::copysign(1 - std::abs(4 * fromEnd - 1), 0.5 - place);
                break;
            case Shape::Click:
                value = std::sin(kTwoPi * std::min(1.0, frames / std::min(8.0, grain.length)));
                break;
            default:
                value = std::sin(kTwoPi * place);
        }
        return peak_ * static_cast<float>(value);
    }

    std::array<GroupReader, kMaxTogether> readers_;
    float peak_ = 0;
    float otherGain_ = 0;
    float sign_ = 0;
    float halfPeak_ = 0;
    float bridge_ = 0;
    float lastEdge_ = 0;
};

}  // namespace wellenwerk::wavesets::fx
