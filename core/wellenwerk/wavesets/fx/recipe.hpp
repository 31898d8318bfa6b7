// The transformations by name, and the values that steer them.
#pragma once
// IWYU pragma: private

#include <array>

#include "wellenwerk/support/storage.hpp"

namespace wellenwerk::wavesets::fx {

// clang-format off
enum class Transform {
    Transpose, Reverse, Invert, Omit, Shuffle, Distort, Substitute, Harmonic, Average, Envelope, Transfer,
    Interleave, Stretch, Morph, Shrink, Multiply, Divide, Pitch, Telescope, Filter, Strongest, Fractal, Overload
};
inline constexpr std::array<const char*, 23> kTransformNames{
    "transpose", "reverse", "invert", "omit", "shuffle", "distort", "substitute", "harmonic", "average",
    "envelope", "transfer", "interleave", "stretch", "morph", "shrink", "multiply", "divide", "pitch",
    "telescope", "filter", "strongest", "fractal", "overload"};
// clang-format on

enum class Shape { Sine, Square, Saw, Triangle, Click, Waveset };
inline constexpr std::array<const char*, 6> kShapeNames{"sine",     "square", "saw",
                                                        "triangle", "click",  "waveset"};

enum class Contour { Decay, Swell, Hann, Trough };
inline constexpr std::array<const char*, 4> kContourNames{"decay", "swell", "hann", "trough"};

enum class Keep { First, Strongest, AllButWeakest };
inline constexpr std::array<const char*, 3> kKeepNames{"first", "strongest", "allButWeakest"};

/// The most groups that a transformation looks at together, and the most copies that it adds up.
inline constexpr int kMaxTogether = 32;

/// The parameters of `WavesetFX` with the same names.
struct Recipe {
    Transform transform = Transform::Transpose;
    int groupSize = 1;
    double amount = 1;
    int count = 0;
    double ratio = 0;
    int drop = 1;
    double chance = 0;
    Shape shape = Shape::Square;
    Contour envelope = Contour::Decay;
    Keep keep = Keep::First;
    double shortest = 0;
    double longest = 0;

    /// `count`, or the transformation's own.
    int n() const noexcept {
        if (count > 0) return count;
        switch (transform) {
            case Transform::Omit:
            case Transform::Multiply:
            case Transform::Divide:
                return 2;
            case Transform::Stretch:
            case Transform::Shrink:
                return 3;
            case Transform::Shuffle:
            case Transform::Average:
                return 8;
            case Transform::Transfer:
            case Transform::Interleave:
            case Transform::Substitute:
            case Transform::Overload:
                return 16;
            default:
                return 4;
        }
    }

    /// `ratio`, or the transformation's own.
    double r() const noexcept {
        if (ratio > 0) return ratio < 1.0 / 64 ? 1.0 / 64 : ratio;
        switch (transform) {
            case Transform::Transpose:
            case Transform::Fractal:
                return 0.5;
            case Transform::Distort:
            case Transform::Overload:
                return 4;
            default:
                return 2;
        }
    }

    /// Whether `amount` scales the effect. Otherwise it is the share of the groups that are treated.
    bool isGradual() const noexcept {
        switch (transform) {
            case Transform::Transpose:
            case Transform::Distort:
            case Transform::Harmonic:
            case Transform::Envelope:
            case Transform::Pitch:
            case Transform::Fractal:
            case Transform::Overload:
                return true;
            default:
                return false;
        }
    }

    /// How many groups in a row it needs.
    int window() const noexcept {
        switch (transform) {
            case Transform::Shuffle:
            case Transform::Average:
            case Transform::Shrink:
            case Transform::Divide:
            case Transform::Telescope:
            case Transform::Strongest:
            case Transform::Fractal:
                return n() < kMaxTogether ? n() : kMaxTogether;
            case Transform::Morph:
                return 2;
            default:
                return 1;
        }
    }
};

/// The user's tables, each of which may be empty. They are good for one block.
struct Tables {
    Storage shape;
    Storage envelope;
    Storage weights;

    /// A value that is safe to play, whatever the table holds.
    static float at(const Storage& table, std::int64_t frame) noexcept {
        const float value = table.at(0, frame);
        return value >= -16 && value <= 16 ? value : 0;
    }
};

}  // namespace wellenwerk::wavesets::fx
