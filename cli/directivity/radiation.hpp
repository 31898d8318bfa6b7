// Measured levels by direction and band, and the pattern that they make.
#pragma once

#include <numeric>

#include "../command.hpp"
#include "../warning.hpp"
#include "sofa_geometry.hpp"
#include "wellenwerk/directivity/mean_spectrum.hpp"
#include "wellenwerk/directivity/pattern.hpp"

namespace wellenwerk::cli {

using directivity::kBands;
/// Decibels. NaN in a band that was not measured.
using Levels = std::array<double, kBands>;

struct Radiation {
    std::vector<Point> places;
    std::vector<Levels> levels;

    /// The one nearest to the front, and the upper one among equals.
    std::size_t front() const {
        const auto score = [](Point place) { return (place.x + 1e-3 * place.z) / place.length(); };
        const auto isBehind = [&](Point a, Point b) { return score(a) < score(b); };
        return std::max_element(places.begin(), places.end(), isBehind) - places.begin();
    }

    /// Brings all places to their mean radius, by the 1 / r law.
    double equaliseRadii() {
        double radius = 0;
        for (const Point& place : places) radius += place.length() / static_cast<double>(places.size());
        for (std::size_t i = 0; i < places.size(); ++i) {
            const double change = 20 * std::log10(places[i].length() / radius);
            for (double& level : levels[i]) level += change;
        }
        return radius;
    }

    double strongest() const {
        double most = -HUGE_VAL;
        for (const Levels& row : levels) {
            for (const double level : row) most = std::fmax(most, level);
        }
        return most;
    }

    /// Each direction's power counts by its share of the sphere, since grids crowd at their poles.
    Levels mean() const {
        constexpr int kProbes = 4096;
        std::vector<Point> units = places;
        for (Point& unit : units) unit = unit * (1 / unit.length());
        Levels sums{};
        for (int probe = 0; probe < kProbes; ++probe) {
            const Point at = Point::fromRadians(probe * kPi * (3 - std::sqrt(5.0)),
                                                std::asin((2 * probe + 1.0) / kProbes - 1));
            const auto isFarther = [&](Point a, Point b) { return a.dot(at) < b.dot(at); };
            const Levels& row =
                levels[std::max_element(units.begin(), units.end(), isFarther) - units.begin()];
            for (int band = 0; band < kBands; ++band) sums[band] += std::pow(10.0, row[band] / 10) / kProbes;
        }
        for (double& sum : sums) sum = directivity::levelOfPower(sum);
        return sums;
    }

    /// The levels that are to become 0 dB, for "none", "front", "mean" or a direction's number.
    Levels reference(const std::string& name) const {
        if (name == "none") return {};
        if (name == "mean") return mean();
        std::size_t index = front();
        if (name != "front") {
            const bool isNumber = name.find_first_not_of("0123456789") == std::string::npos;
            index = isNumber ? std::strtoul(name.c_str(), nullptr, 10) - 1 : places.size();
        }
        if (index >= places.size()) {
            throw UsageError("--reference must be front, mean, none or a number from 1 to " +
                             std::to_string(places.size()) + ", not '" + name + "'");
        }
        Levels chosen = levels[index];
        if (std::none_of(chosen.begin(), chosen.end(),
                         [&, most = strongest()](double level) { return level > most - 60; })) {
            throw std::runtime_error("the reference, number " + std::to_string(index + 1) +
                                     ", is silent: choose another with --reference");
        }
        return chosen;
    }
};

/// Bands in which the reference is very weak hold only noise, so they follow their neighbours.
inline directivity::Pattern makePattern(Radiation radiation, const std::string& referenceName) {
    constexpr double kNoiseDepth = 70, kMostPlausible = 24, kLeastPlausible = -60;  // dB
    if (radiation.places.size() > directivity::kMaxDirections) {
        throw std::runtime_error("there are " + std::to_string(radiation.places.size()) +
                                 " directions, but a pattern holds " +
                                 std::to_string(directivity::kMaxDirections));
    }
    if (radiation.strongest() < -250)
        throw std::runtime_error("the measurement is silent in every direction");
    directivity::Pattern pattern;
    pattern.radius = static_cast<float>(std::clamp(radiation.equaliseRadii(), 0.001, 1000.0));
    Levels reference = radiation.reference(referenceName);
    const double strongest = radiation.strongest();
    if (referenceName == "none" && (strongest > kMostPlausible || strongest < kLeastPlausible)) {
        reference.fill(strongest);
        warn("the strongest level, " + std::to_string(std::lround(strongest)) + " dB, becomes 0 dB");
    }
    const double top = std::accumulate(reference.begin(), reference.end(), -HUGE_VAL,
                                       [](double a, double b) { return std::fmax(a, b); });
    for (std::size_t i = 0; i < radiation.places.size(); ++i) {
        directivity::BandGains gains;
        for (int band = 0; band < kBands; ++band) {
            const bool isHeard = reference[band] > top - kNoiseDepth;
            gains[band] = isHeard ? static_cast<float>(radiation.levels[i][band] - reference[band]) : NAN;
        }
        const Point place = radiation.places[i];
        pattern.directions.push_back(
            {static_cast<float>(place.azimuth()), static_cast<float>(place.elevation())});
        pattern.gains.push_back(directivity::completed(gains));
    }
    return pattern;
}

}  // namespace wellenwerk::cli
