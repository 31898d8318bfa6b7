// How a saxophone's sound changes with direction. The figures are table 4.1 of H. Struchholz, "Interaktive
// Visualisierung und Abhörung zur Klangabstrahlung von Musikinstrumenten", Fachhochschule Düsseldorf, 2005.
#pragma once
// IWYU pragma: private

#include <array>

namespace wellenwerk::directivity {

/// A peaking filter of the Audio EQ Cookbook.
struct Peak {
    float centre;  ///< Hertz.
    float width;   ///< Semitones between the points of half the gain.
    float gain;    ///< Decibels.
};

/// For each microphone of kIcosahedron, the four filters that turn the front one (the third) into it.
inline constexpr std::array<std::array<Peak, 4>, 12> kSaxophone{{
    {{{600, 12, 3}, {1600, 20, -5}, {5000, 15, -12}, {9000, 6, -10}}},
    {{{750, 20, -4}, {1800, 28, -7}, {3800, 10, -14}, {9000, 8, -8}}},
    {{{560, 24, 0}, {1600, 24, 0}, {4000, 24, 0}, {9000, 24, 0}}},
    {{{300, 20, -6}, {1600, 22, -13}, {4300, 16, -15}, {9000, 18, -12}}},
    {{{300, 20, -4}, {2200, 28, -12}, {3800, 24, -15}, {9000, 10, -10}}},
    {{{300, 20, -2}, {1700, 20, -13}, {4000, 18, -14}, {9000, 12, -8}}},
    {{{560, 10, 2}, {1600, 24, -8}, {4000, 16, -12}, {9000, 18, -6}}},
    {{{300, 20, -5}, {1400, 12, -13}, {3800, 24, -15}, {9000, 10, -8}}},
    {{{300, 16, -5}, {1700, 24, -12}, {4000, 26, -15}, {9000, 24, -11}}},
    {{{560, 16, 3}, {1600, 24, -10}, {4000, 16, -14}, {9000, 10, -11}}},
    {{{750, 12, -7}, {1800, 20, -9}, {3900, 14, -13}, {9000, 8, -10}}},
    {{{300, 8, -3}, {1900, 20, -10}, {4100, 12, -15}, {9000, 10, -10}}},
}};

}  // namespace wellenwerk::directivity
