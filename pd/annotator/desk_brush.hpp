// What the annotator's desk is drawn with: its colours, rounded areas, text and keys.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "../view/picture.hpp"
#include "wellenwerk/passages/desk/control.hpp"
#include "wellenwerk/support/numbers.hpp"

namespace wellenwerk::pd {

using passages::Area;
using passages::DeskControl;

/// Places are those on a desk of kSize, whatever the size of the picture.
class DeskBrush {
public:
    static constexpr Point kSize{1040, 640};
    static double scaleFor(Point size) { return std::min(size.x / kSize.x, size.y / kSize.y); }

protected:
    using Align = Picture::Align;
    using Control = DeskControl;
    static constexpr Ink kGround = 0x14171C, kCard = 0x1D222A, kWell = 0x2B313A, kInk = 0xF2F4F7,
                         kDim = 0xAAB2BC, kFaint = 0x6C7684, kAccent = 0xF0A63C, kRed = 0xF0605A,
                         kGreen = 0x7FD18B;

    DeskBrush(Picture& picture, std::vector<DeskControl>& controls)
        : picture_(picture), controls_(controls), scale_(scaleFor(picture.size())) {}

    /// As much of the text's start, or of its end, as is likely to fit.
    static std::string fitted(const std::string& text, double width, double height, bool keepsEnd = false) {
        double room = width / height;
        for (std::size_t n = 0; n < text.size(); ++n) {
            const std::size_t i = keepsEnd ? text.size() - 1 - n : n;
            const auto byte = static_cast<unsigned char>(text[i]);
            if ((byte & 0xC0) == 0x80) continue;
            room -= byte >= 0xE3 ? 1 : byte >= 'A' && byte <= 'Z' ? 0.7 : 0.55;
            if (room < 0.5) return keepsEnd ? "…" + text.substr(i) : text.substr(0, i) + "…";
        }
        return text;
    }

    Point at(double x, double y) const { return {x * scale_, y * scale_}; }
    void write(double x, double y, const std::string& text, Ink ink, double height = 13,
               Align align = Align::Left) {
        picture_.text(at(x, y), text, ink, height * scale_, align);
    }
    void fill(Area area, Ink ink, double radius = 6) {
        const double r = std::min({radius, area.width / 2, area.height / 2});
        std::vector<Point> corners;
        for (int corner = 0; corner < 4; ++corner) {
            const double x = corner == 0 || corner == 3 ? area.right() - r : area.x + r;
            const double y = corner < 2 ? area.y + area.height - r : area.y + r;
            for (int step = 0; step <= 3; ++step) {
                const double angle = (3 * corner + step) * kPi / 6;
                corners.push_back(at(x + r * std::cos(angle), y + r * std::sin(angle)));
            }
        }
        picture_.polygon(corners, ink);
    }
    void key(Control control, const std::string& text, Ink ground = kWell, double height = 13) {
        const Area& area = control.area;
        fill(area, ground);
        write(area.x + area.width / 2, area.middle(), text, ground == kWell ? kInk : kGround, height,
              Align::Centre);
        controls_.push_back(control);
    }

    /// Keys to turn the page, which end at `right`. Returns where the page's items begin and end.
    std::pair<int, int> page(Control::Kind kind, int wanted, int count, int size, double right, double y) {
        const int pages = std::max(1, (count + size - 1) / size);
        const int shown = std::min(wanted, pages - 1);
        if (pages > 1) {
            key({kind, (shown + pages - 1) % pages, {right - 108, y, 34, 28}}, "<");
            write(right - 54, y + 14, std::to_string(shown + 1) + "/" + std::to_string(pages), kDim, 12,
                  Align::Centre);
            key({kind, (shown + 1) % pages, {right - 34, y, 34, 28}}, ">");
        }
        return {shown * size, std::min(count, (shown + 1) * size)};
    }

    Picture& picture_;
    std::vector<DeskControl>& controls_;
    double scale_;
};

}  // namespace wellenwerk::pd
