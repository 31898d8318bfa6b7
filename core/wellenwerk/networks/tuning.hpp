// From hertz and seconds to the constants of one step, for each form that the builders make.
//
// A mode with stiffness k and loss z moves as x[n+1] = (2 - k - z) x[n] - (1 - z) x[n-1]. The lowest mode of
// each form is known exactly, so its poles are placed exactly, at any step rate.
#pragma once
// IWYU pragma: private
#include <algorithm>
#include <cmath>
#include <cstdint>

#include "wellenwerk/support/numbers.hpp"

namespace wellenwerk::networks::play {

/// Saved files and models hold these numbers, so more are only appended.
enum class Form : std::int32_t { None, String, Ring, Bar, Sheet, Cloth, Cloud, Contact };

struct Grid {
    int columns = 0;
    int rows = 1;
    int count() const noexcept { return columns * rows; }
};

struct Tone {
    double freq = 0;     ///< Of the lowest mode, in Hz.
    double decay = 0;    ///< Seconds in which it falls by 60 dB.
    double damping = 0;  ///< The part of that loss which grows with the square of a mode's frequency.
};

struct Mode {
    double stiffness = 0;
    double loss = 0;

    /// It turns by `angle` and shrinks by exp(-`fall`) in each step.
    static Mode withPoles(double angle, double fall) noexcept {
        const double gap = std::expm1(-fall), chord = 2 * std::sin(angle / 2);
        return {gap * gap + (1 + gap) * chord * chord, -std::expm1(-2 * fall)};
    }
    static double fallOf(double decay, double rate) noexcept { return std::log(1000.0) / (decay * rate); }
};

/// A link's K or D has up to two parts. One resists stretching. The other resists bending: each three masses
/// in a row add it twice to their two links, and take it once from a link between the outer two.
struct Strength {
    double stretch = 0;
    double bend = 0;
};

/// For masses of weight 1.
struct Constants {
    Strength stiffness;
    Strength damping;
    double drag = 0;  ///< Each mass's DEnv.
    bool isStable = false;
};

/// The eigenvalue of a chain for a wave that turns by `angle` from mass to mass.
inline double chainEigenvalue(double angle) noexcept { return 4 * std::pow(std::sin(angle / 2), 2); }

/// A ring's spokes, relative to its links. With a third, its second mode is an octave above the first.
inline double spokeShare(int count) noexcept { return chainEigenvalue(kTwoPi / count) / 3; }

/// The smallest and largest eigenvalues of a form whose stretching links have K = 1.
struct Eigenvalues {
    double lowest = 0;
    double highest = 0;

    Eigenvalues(Form form, Grid grid) noexcept {
        const double across = chainEigenvalue(kPi / (grid.columns - 1));
        if (form == Form::Ring) {
            lowest = spokeShare(grid.columns);
            highest = 4 + lowest;
        } else if (form == Form::Cloth) {
            lowest = chainEigenvalue(kPi / (2 * grid.rows - 1));
            highest = 8;
        } else {
            lowest = across + (form == Form::Sheet ? chainEigenvalue(kPi / (grid.rows - 1)) : 0);
            highest = (form == Form::Sheet ? 8 : 4) - lowest;
        }
    }
};

/// A mode is stable while k + 2z is below 4.
inline constexpr double kStableBelow = 3.9;

inline Constants constantsFor(Form form, Grid grid, Tone tone, double rate) noexcept {
    const double angle = kTwoPi * tone.freq / rate;
    const Mode mode = Mode::withPoles(angle, Mode::fallOf(tone.decay, rate));
    const Eigenvalues range(form, grid);
    Strength elastic{1, 0}, viscous{1, 0};
    if (form == Form::Bar) elastic = viscous = {0, 1};
    // A chain's high partials are flat. This much bending cancels that, to the fourth order.
    if (form == Form::String) elastic.bend = std::max(0.0, 1 - mode.stiffness / range.lowest) / 12;
    const auto at = [](Strength part, double value) { return (part.stretch + part.bend * value) * value; };

    const double scale = mode.stiffness / at(elastic, range.lowest);
    const double spare = kStableBelow - scale * at(elastic, range.highest) - 2 * mode.loss;
    // What the links cannot lose without upsetting the highest mode is left to the drag.
    const double viscosity = std::min(tone.damping * mode.loss / at(viscous, range.lowest),
                                      std::clamp(spare / 2, 0.0, 1.0) / at(viscous, range.highest));
    return {{scale * elastic.stretch, scale * elastic.bend},
            {viscosity * viscous.stretch, viscosity * viscous.bend},
            std::max(0.0, mode.loss - viscosity * at(viscous, range.lowest)),
            angle < kPi && spare >= 0};
}

inline bool hasRows(Form form) noexcept { return form == Form::Sheet || form == Form::Cloth; }

/// The fewest masses along a side.
inline int fewestAlong(Form form) noexcept { return form == Form::Cloth ? 2 : 3; }

/// As many masses as leave room to tune it up by a fifth, within a cost that suits the form. Rates above
/// 48 kHz add none, so a model made at 96 kHz also runs at 44.1 kHz.
inline Grid gridFor(Form form, Tone tone, double rate) noexcept {
    const auto square = [&](int side) { return Grid{side, hasRows(form) ? side : 1}; };
    int side = form == Form::String ? 256 : form == Form::Ring ? 128 : 24;
    while (
        side > fewestAlong(form) &&
        !constantsFor(form, square(side), {1.5 * tone.freq, tone.decay, 0}, std::min(rate, 48000.0)).isStable)
        --side;
    return square(side);
}

/// The highest frequency that it can be tuned to, or 0 if the decay alone is too short.
inline double highestFreq(Form form, Grid grid, Tone tone, double rate) noexcept {
    double low = 0, high = rate / 2;
    for (int i = 0; i < 40; ++i) {
        tone.freq = (low + high) / 2;
        (constantsFor(form, grid, tone, rate).isStable ? low : high) = tone.freq;
    }
    return low;
}

/// The weight that a force meets in the lowest mode, where that is widest.
inline double modalWeight(Form form, Grid grid) noexcept {
    if (form == Form::Ring) return grid.columns;
    if (form == Form::Cloth) return grid.columns * (grid.rows - 0.5) / 2;
    if (form == Form::Sheet) return (grid.columns - 1) * (grid.rows - 1) / 4.0;
    return (grid.columns - 1) / 2.0;
}

/// A collision lasts half a period, and takes `damping` of the speed. Times the reduced mass, these are K and
/// D.
inline Mode collision(Tone tone, double rate) noexcept {
    const double angle = kTwoPi * tone.freq / rate;
    return Mode::withPoles(angle, -std::log(std::max(1 - tone.damping, 0.05)) * angle / kPi);
}

/// With shorter collisions, a heap of grains would gain energy.
inline constexpr double kStepsPerCollision = 5;

}  // namespace wellenwerk::networks::play
