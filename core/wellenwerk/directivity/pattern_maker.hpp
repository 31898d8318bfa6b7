// Makes the words of a PatternStore, from a Pattern or a formula. Not for the audio thread. Failures throw.
#pragma once

#include <atomic>
#include <optional>
#include <string>

#include "wellenwerk/directivity/band_fit.hpp"
#include "wellenwerk/directivity/centred_net.hpp"
#include "wellenwerk/directivity/pattern_store.hpp"

namespace wellenwerk::directivity {

using PatternWords = std::vector<float>;

namespace making {

using Kind = PatternStore::Kind;

inline PatternWords sealed(Kind kind, float radius, double rate, PatternWords body, std::size_t faces = 0) {
    if (!(radius >= 0.001f && radius <= 1000))
        throw std::runtime_error("the radius must be from 0.001 to 1000 m");
    const std::size_t rows = (body.size() - faces * PatternStore::kFaceWords) / PatternStore::rowWords(kind);
    body.insert(body.begin(),
                {PatternStore::kMagic, static_cast<float>(kind), 0, radius, static_cast<float>(rate),
                 static_cast<float>(rows), static_cast<float>(faces)});
    const std::string_view bytes(reinterpret_cast<const char*>(body.data()), body.size() * sizeof(float));
    body[PatternStore::Stamp] = static_cast<float>(1 + std::hash<std::string_view>()(bytes) % 16777213);
    return body;
}

inline void append(PatternWords& words, const BankSetting& setting) {
    words.push_back(setting.level);
    words.insert(words.end(), setting.gains.begin(), setting.gains.end());
}

/// A point in a gap gets the mean of the measured ones, in which the nearest count most.
inline BandGains gainsAt(const Pattern& pattern, const SphereNet& net, std::size_t point) {
    std::array<double, kBands> sums{};
    double total = 0;
    const auto add = [&](std::size_t from, double weight) {
        for (const int source : net.sources[from]) {
            const BandGains gains = completed(pattern.gains[source]);
            const double share = weight / static_cast<double>(net.sources[from].size());
            for (int band = 0; band < kBands; ++band) sums[band] += share * gains[band];
            total += share;
        }
    };
    add(point, 1);
    for (std::size_t other = 0; net.sources[point].empty() && other < net.points.size(); ++other) {
        add(other, std::pow(1 - SphereNet::dot(net.points[point], net.points[other]), -4));
    }
    BandGains gains;
    for (int band = 0; band < kBands; ++band) gains[band] = static_cast<float>(sums[band] / total);
    return gains;
}

/// (2 J1(x) / x)², by Poisson's integral.
inline double pistonPower(double x) noexcept {
    const int steps = 12 + static_cast<int>(0.6 * x);
    double sum = 0;
    for (int i = 0; i < steps; ++i) {
        const double c = std::cos(kPi * (i + 0.5) / steps);
        sum += std::cos(x * c) * (1 - c * c);
    }
    return std::pow(2 * sum / steps, 2);
}

}  // namespace making

inline PatternWords makePattern(const Pattern& pattern, double sampleRate,
                                const std::atomic<bool>* isCancelled = nullptr,
                                std::atomic<float>* progress = nullptr) {
    if (pattern.directions.empty()) throw std::runtime_error("the pattern has no directions");
    PatternWords body;
    for (std::size_t i = 0; i < pattern.peaks.size(); ++i) {
        for (const float word : PatternStore::peakRow(pattern.directions[i], pattern.peaks[i]))
            body.push_back(word);
    }
    if (!body.empty())
        return making::sealed(making::Kind::Peaking, pattern.radius, sampleRate, std::move(body));
    const SphereNet net(pattern.directions);
    const BandFit fit(sampleRate);
    for (std::size_t point = 0; point < net.points.size(); ++point) {
        if (isCancelled && *isCancelled) throw std::runtime_error("cancelled");
        if (progress) *progress = static_cast<float>(point) / static_cast<float>(net.points.size());
        making::append(body, fit.fit(making::gainsAt(pattern, net, point)));
        for (const double value : net.points[point]) body.push_back(static_cast<float>(value));
    }
    const CentredNet centred(net);
    constexpr std::size_t kWidth = PatternStore::rowWords(making::Kind::Net);
    for (const std::vector<int>& corners : centred.polygons) {
        for (std::size_t word = 0; word < kWidth; ++word) {
            double sum = 0;
            for (const int corner : corners) sum += body[corner * kWidth + word];
            body.push_back(static_cast<float>(sum / static_cast<double>(corners.size())));
        }
    }
    for (const SphereNet::Face& face : centred.faces) {
        for (const int corner : face.corners) body.push_back(static_cast<float>(corner));
        for (const int neighbour : face.neighbours) body.push_back(static_cast<float>(neighbour));
    }
    return making::sealed(making::Kind::Net, pattern.radius, sampleRate, std::move(body),
                          centred.faces.size());
}

/// The gain is 1 − shape + shape × the cosine of the angle from the front.
inline PatternWords makeFirstOrder(float shape, float radius, double sampleRate) {
    if (!(shape >= 0 && shape <= 1))
        throw std::runtime_error("the shape must be from 0 (omni) to 1 (figure of eight)");
    return making::sealed(making::Kind::FirstOrder, radius, sampleRate, {shape});
}

/// A round piston in a wall, with each band's mean power. The formula ends at the wall; behind it the
/// pattern goes over to the smooth mean of the lobes there, so that no beam points backwards.
inline PatternWords makePiston(float diameter, float radius, double sampleRate) {
    if (!(diameter >= 0.01f && diameter <= 2))
        throw std::runtime_error("the diameter must be from 0.01 to 2 m");
    constexpr double kSpeedOfSound = 343;
    constexpr int kPoints = 7;
    const BandFit fit(sampleRate);
    PatternWords body;
    BandGains gains;
    for (int degrees = 0; degrees <= 90; ++degrees) {
        const double scale = kPi * diameter / kSpeedOfSound * std::sin(degrees * kPi / 180);
        for (int band = 0; band < kBands; ++band) {
            double power = 0;
            for (int i = 0; i < kPoints; ++i) {
                power += making::pistonPower(scale * bandCentre(band - 0.5 + (i + 0.5) / kPoints)) / kPoints;
            }
            gains[band] = static_cast<float>(10 * std::log10(power));
        }
        making::append(body, fit.fit(gains));
    }
    for (int band = 0; band < kBands; ++band) {
        const double x = kPi * diameter / kSpeedOfSound * bandCentre(band);
        gains[band] = static_cast<float>(-10 * std::log10(1 + x * x / 4 + kPi / 4 * x * x * x));
    }
    const std::size_t width = PatternStore::rowWords(making::Kind::Axial), side = body.size() - width;
    PatternWords back;
    making::append(back, fit.fit(gains));
    for (int degrees = 1; degrees <= 90; ++degrees) {
        const auto part = static_cast<float>(std::sin(degrees * kPi / 180));
        for (std::size_t i = 0; i < width; ++i)
            body.push_back(body[side + i] + part * (back[i] - body[side + i]));
    }
    return making::sealed(making::Kind::Axial, radius, sampleRate, std::move(body));
}

inline constexpr const char* kBuiltInNames =
    "saxophone, omni, subcardioid, cardioid, supercardioid, hypercardioid, figure8, firstorder, piston";

/// `name` is one of kBuiltInNames. `value` is the shape of firstorder, or the diameter of the piston.
inline PatternWords makeBuiltIn(const std::string& name, std::optional<float> value, float radius,
                                double sampleRate) {
    static constexpr std::array<std::pair<const char*, float>, 6> kShapes{{{"omni", 0.0f},
                                                                           {"subcardioid", 0.3f},
                                                                           {"cardioid", 0.5f},
                                                                           {"supercardioid", 0.634f},
                                                                           {"hypercardioid", 0.75f},
                                                                           {"figure8", 1.0f}}};
    for (const auto& [known, shape] : kShapes) {
        if (name == known) return makeFirstOrder(shape, radius, sampleRate);
    }
    if (name == "firstorder") return makeFirstOrder(value.value_or(0.5f), radius, sampleRate);
    if (name == "piston") return makePiston(value.value_or(0.2f), radius, sampleRate);
    if (name != "saxophone")
        throw std::runtime_error("there is no pattern '" + name + "'; use one of " + kBuiltInNames);
    Pattern pattern = saxophonePattern();
    pattern.radius = radius;
    return makePattern(pattern, sampleRate);
}

}  // namespace wellenwerk::directivity
