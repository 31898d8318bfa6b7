// A table of any resolution, read at that of a surface.
#pragma once
// IWYU pragma: private

#include <array>
#include <cstdint>

#include "wellenwerk/support/storage.hpp"
#include "wellenwerk/water/surface.hpp"

namespace wellenwerk::water {

/// Along a side on which it is finer than the surface, a mass gets the mean of its values, or of `mostTaps`
/// that are evenly spread. Along a coarser side it runs straight between them.
class Picture {
public:
    static constexpr float kStrongest = 100;

    /// `width` is 0 for a square.
    static std::int64_t widthOf(const Storage& table, std::int64_t width) noexcept {
        if (width == 0) width = static_cast<std::int64_t>(std::sqrt(static_cast<double>(table.frames)));
        return std::min(width, table.frames);
    }

    Picture(const Storage& table, std::int64_t width) noexcept
        : table_(table),
          width_(table.empty() ? 0 : widthOf(table, width)),
          height_(table.empty() ? 0 : table.frames / width_) {}

    bool empty() const noexcept { return width_ == 0; }

    /// Adds its share of row `y` of `to`.
    void addRow(const Surface& to, int y, int mostTaps) const noexcept {
        if (empty()) return;
        if (table_.isDouble) return add<double>(to, y, mostTaps);
        add<float>(to, y, mostTaps);
    }

private:
    /// The two values between which a mass lies, and its nearness to the second.
    struct Between {
        std::int64_t first, second;
        float share;
    };
    static Between between(int mass, double spacing, std::int64_t values) noexcept {
        const double along = std::max(0.0, (mass + 0.5) * spacing - 0.5);
        const auto first = static_cast<std::int64_t>(along);
        return {first, std::min(first + 1, values - 1),
                static_cast<float>(along - static_cast<double>(first))};
    }
    static int tapsFor(double spacing, int most) noexcept {
        return static_cast<int>(std::min<double>(std::ceil(spacing), most));
    }
    static std::int64_t tapAt(int tap, double spacing) noexcept {
        return static_cast<std::int64_t>((tap + 0.5) * spacing);
    }

    template <class Sample>
    void add(const Surface& to, int y, int mostTaps) const noexcept {
        const auto* values = static_cast<const Sample*>(table_.planes ? table_.planes[0] : table_.data);
        const double across = static_cast<double>(width_) / to.width;
        const double down = static_cast<double>(height_) / to.height;
        const auto columns = static_cast<int>(std::min<std::int64_t>(width_, to.width));
        const int taps = tapsFor(across, mostTaps);
        const double spacing = std::max(across, 1.0) / taps;
        std::array<float, kMaxSide> line{};
        const auto gather = [&](std::int64_t row, float weight) {
            if (weight == 0) return;
            const Sample* from = values + row * width_ * table_.stride;
            weight /= static_cast<float>(taps);
            for (int x = 0; x < columns; ++x) {
                float sum = 0;
                for (int tap = x * taps; tap < (x + 1) * taps; ++tap) {
                    const Sample value = from[tapAt(tap, spacing) * table_.stride];
                    if (std::isfinite(value))
                        sum += static_cast<float>(std::clamp<Sample>(value, -kStrongest, kStrongest));
                }
                line[x] += weight * sum;
            }
        };
        if (down < 1) {
            const Between rows = between(y, down, height_);
            gather(rows.first, 1 - rows.share);
            gather(rows.second, rows.share);
        } else {
            const int rows = tapsFor(down, mostTaps);
            for (int tap = y * rows; tap < (y + 1) * rows; ++tap)
                gather(tapAt(tap, down / rows), 1 / static_cast<float>(rows));
        }
        float* row = to.row(y);
        if (columns == to.width) {
            for (int x = 0; x < columns; ++x) row[x] += line[x];
            return;
        }
        for (int x = 0; x < to.width; ++x) {
            const Between at = between(x, across, width_);
            const float left = line[static_cast<std::size_t>(at.first)];
            row[x] += left + at.share * (line[static_cast<std::size_t>(at.second)] - left);
        }
    }

    Storage table_;
    std::int64_t width_;
    std::int64_t height_;
};

}  // namespace wellenwerk::water
