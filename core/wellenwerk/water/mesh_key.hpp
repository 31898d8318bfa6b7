#pragma once

#include "wellenwerk/support/processor.hpp"
#include "wellenwerk/water/surface.hpp"

namespace wellenwerk::water {

/// The pad's keyboard: columns are semitones, and rows are harmonics.
class MeshKey {
public:
    static constexpr const char* name = "MeshKey";
    static constexpr const char* summary = "the water pad's key at a place, or for a pitch";
    static constexpr bool hasControlRate = true;
    enum Rules { Middle, Octave };
    static constexpr std::array rules{"middle", "octave"};
    static constexpr std::array params{
        param::signal("x", 0.5f, 0, 1, "", "the place, from left to right").inlet(),
        param::signal("y", 0.5f, 0, 1, "", "the place, from the first row to the last").inlet(),
        param::signal("freq", 0, 0, 1e6f, "Hz", "above 0 this pitch chooses the key, and the place does not")
            .inlet(),
        param::signal("lowest", 36, 0, 127, "", "the MIDI note of the first key").whole(),
        param::signal("size", 24, 1, kMaxSide, "masses", "the length of the basin's side").whole(),
        param::choice("rule", Middle, rules,
                      "a pitch takes a key near the middle, or one in its octave's row"),
    };
    WELLENWERK_ENUM(Id, params, X, Y, Freq, Lowest, Size, Rule);
    static constexpr std::array outputs{
        output::value("x", 0.5f, "the middle of the key"),
        output::value("y", 0.5f, "likewise"),
        output::value("freq", 0, "the given pitch, or else the key's own"),
    };

    MeshKey(const Setup&, Arena&) noexcept {}

    Fault process(const Block& block) noexcept {
        for (int i = 0; i < block.frames; ++i) {
            Asked asked{};
            for (std::size_t id = 0; id < asked.size(); ++id) asked[id] = block[static_cast<int>(id)][i];
            if (asked != asked_) answer_ = answer(asked);
            asked_ = asked;
            for (int k = 0; k < 3; ++k) block.out(k)[i] = answer_[k];
        }
        return {};
    }

    void preview(const Block& block) const noexcept { MeshKey(*this).process(block); }

private:
    using Asked = std::array<float, params.size()>;
    struct Key {
        int column = 0;
        int row = 0;
    };

    static std::array<float, 3> answer(const Asked& asked) noexcept {
        const auto size = static_cast<int>(asked[Size]);
        const double first = 440 * std::exp2((asked[Lowest] - 69.0) / 12);
        const auto under = [&](float place) {
            return std::min(size - 1, static_cast<int>(place * asked[Size]));
        };
        Key key{under(asked[X]), under(asked[Y])};
        double freq = asked[Freq];
        if (freq > 0) {
            const double semitones = 12 * std::log2(freq / first);
            key = asked[Rule] == Octave ? inOctave(semitones, size) : nearMiddle(semitones, size);
        } else {
            freq = std::min(first * std::exp2(key.column / 12.0) * (key.row + 1), double{kHuge});
        }
        return {Surface::placeOf(key.column, size), Surface::placeOf(key.row, size),
                static_cast<float>(freq)};
    }

    static int nearest(double column, int size) noexcept {
        return static_cast<int>(std::clamp(std::round(column), 0.0, size - 1.0));
    }

    static Key inOctave(double semitones, int size) noexcept {
        // A note's own frequency is rounded, and must not fall below its octave.
        const double octave = std::floor(std::max(0.0, semitones + 1e-3) / 12);
        const double harmonic = std::min<double>(std::exp2(octave), size);
        return {nearest(semitones - 12 * std::log2(harmonic), size), static_cast<int>(harmonic) - 1};
    }

    /// Of the keys that are about as near in pitch, that nearest the middle, since the rim hardly moves.
    static Key nearMiddle(double semitones, int size) noexcept {
        const auto offset = [size](int mass) { return (mass + 0.5) / size - 0.5; };
        Key best;
        double least = HUGE_VAL;
        for (int row = 0; row < size; ++row) {
            const double exact = semitones - 12 * std::log2(row + 1.0);
            const int column = nearest(exact, size);
            const double cost =
                2 * std::abs(exact - column) + offset(column) * offset(column) + offset(row) * offset(row);
            if (cost < least) best = {column, row};
            least = std::min(least, cost);
        }
        return best;
    }

    Asked asked_{};
    std::array<float, 3> answer_{};
};

}  // namespace wellenwerk::water
