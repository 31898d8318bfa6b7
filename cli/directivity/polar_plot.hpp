// A pattern's octaves in three planes, as SVG.
#pragma once

#include <iomanip>
#include <sstream>

#include "sofa_geometry.hpp"
#include "wellenwerk/directivity/pattern.hpp"
#include "wellenwerk/support/text.hpp"

namespace wellenwerk::cli {

class PolarPlot {
public:
    PolarPlot(const directivity::Pattern& pattern, std::vector<int> bands)
        : pattern_(pattern), bands_(std::move(bands)) {
        for (std::size_t i = 0; i < pattern.directions.size(); ++i) {
            const auto [azimuth, elevation] = pattern.directions[i];
            units_.push_back(Point::fromRadians(azimuth * kPi / 180, elevation * kPi / 180));
            // Half a decibel may stand out, so that a pattern that peaks at 0 dB fills its circle.
            for (const int band : bands_)
                top_ = std::max(top_, 5 * std::ceil((pattern.gains[i][band] - 0.5) / 5));
        }
    }

    std::string svg(const std::string& title) const {
        const std::array<Plane, 3> planes{{
            {"From above", {0, -1, 0}, {1, 0, 0}, {"right", "front", "left", "back"}},
            {"From the right", {1, 0, 0}, {0, 0, 1}, {"front", "up", "back", "down"}},
            {"From behind", {0, -1, 0}, {0, 0, 1}, {"right", "up", "left", "down"}},
        }};
        const int height = 490 + 24 * ((static_cast<int>(bands_.size()) - 1) / kLegendColumns);
        std::ostringstream out;
        out << std::fixed << std::setprecision(1)
            << "<svg xmlns='http://www.w3.org/2000/svg' width='1260' height='" << height
            << "' viewBox='0 0 1260 " << height << "' font-family='sans-serif' font-size='13'>\n"
            << "<rect width='100%' height='100%' fill='white'/>\n"
            << "<text x='20' y='28' font-size='17' font-weight='bold'>" << escaped(title) << "</text>\n";
        for (int i = 0; i < 3; ++i) {
            out << "<g transform='translate(" << 210 + 420 * i << " 260)' text-anchor='middle'>\n";
            drawGrid(out, planes[i]);
            drawCurves(out, planes[i]);
            out << "</g>\n";
        }
        for (int i = 0; i < static_cast<int>(bands_.size()); ++i) {
            const int x = 20 + 110 * (i % kLegendColumns), y = 468 + 24 * (i / kLegendColumns);
            out << "<path d='M" << x << ' ' << y - 4 << "h24' stroke-width='3' stroke='" << colour(i)
                << "'/><text x='" << x + 30 << "' y='" << y << "'>"
                << static_cast<int>(directivity::kBandNames[bands_[i]]) << " Hz</text>\n";
        }
        out << "</svg>\n";
        return out.str();
    }

private:
    static constexpr double kRadius = 160, kDepth = 40;  // pixels, dB
    static constexpr int kLegendColumns = 11;

    struct Plane {
        const char* name;
        Point rightward, upward;
        std::array<const char*, 4> sides;  // anticlockwise, from the right
    };

    static const char* colour(std::size_t curve) noexcept {
        constexpr std::array kColours{"#000000", "#0072b2", "#56b4e9", "#009e73",
                                      "#e69f00", "#d55e00", "#cc79a7", "#777777"};
        return kColours[curve % kColours.size()];
    }

    static std::string escaped(const std::string& words) {
        std::string safe;
        for (const char letter : text::legible(words)) {
            if (letter == '<' || letter == '>' || letter == '&') {
                safe += "&#" + std::to_string(letter) + ";";
            } else {
                safe += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
            }
        }
        return safe;
    }

    void drawGrid(std::ostream& out, const Plane& plane) const {
        out << "<text y='-195' font-weight='bold'>" << plane.name << "</text>\n";
        for (int angle = 0; angle < 180; angle += 30)
            out << "<path d='M" << -kRadius << " 0H" << kRadius << "' stroke='#ddd' transform='rotate("
                << angle << ")'/>\n";
        for (int ring = 0; ring < 4; ++ring) {
            const double radius = kRadius * (4 - ring) / 4, angle = ring * kPi / 2;
            out << "<circle r='" << radius << "' fill='none' stroke='#bbb'/>\n<text x='" << -0.71 * radius
                << "' y='" << 0.71 * radius + 10 << "' text-anchor='end' font-size='11' fill='#555'>"
                << std::lround(top_ - ring * kDepth / 4) << (ring == 0 ? " dB" : "") << "</text>\n<text x='"
                << (kRadius + 22) * std::cos(angle) << "' y='" << 4 - (kRadius + 13) * std::sin(angle) << "'>"
                << plane.sides[ring] << "</text>\n";
        }
    }

    void drawCurves(std::ostream& out, const Plane& plane) const {
        constexpr int kSteps = 360;
        std::vector<directivity::BandGains> cut(kSteps);
        for (int step = 0; step < kSteps; ++step) {
            const double angle = 2 * kPi * step / kSteps;
            cut[step] = gainsAt(plane.rightward * std::cos(angle) + plane.upward * std::sin(angle));
        }
        for (std::size_t curve = 0; curve < bands_.size(); ++curve) {
            out << "<polygon fill='none' stroke-width='1.8' stroke-linejoin='round' stroke='" << colour(curve)
                << "' points='";
            for (int step = 0; step < kSteps; ++step) {
                const double angle = 2 * kPi * step / kSteps;
                const double radius = kRadius * std::max(0.0, 1 + (cut[step][bands_[curve]] - top_) / kDepth);
                out << radius * std::cos(angle) << ',' << -radius * std::sin(angle) << ' ';
            }
            out << "'/>\n";
        }
    }

    /// Shepard's blend of the directions that are less than three times as far as the nearest.
    directivity::BandGains gainsAt(Point unit) const {
        double nearest = 2;
        for (const Point& other : units_) nearest = std::min(nearest, (other - unit).length() + 1e-9);
        directivity::BandGains sums{};
        float total = 0;
        for (std::size_t i = 0; i < units_.size(); ++i) {
            const auto closeness =
                static_cast<float>(nearest / ((units_[i] - unit).length() + 1e-9) - 1.0 / 3);
            if (closeness <= 0) continue;
            total += closeness * closeness;
            for (const int band : bands_) sums[band] += closeness * closeness * pattern_.gains[i][band];
        }
        for (float& sum : sums) sum /= total;
        return sums;
    }

    const directivity::Pattern& pattern_;
    std::vector<int> bands_;  // each once
    std::vector<Point> units_;
    double top_ = directivity::kLeastGain;
};

}  // namespace wellenwerk::cli
