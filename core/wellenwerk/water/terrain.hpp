// A mask and two maps, stretched over a basin of any size.
#pragma once
// IWYU pragma: private

#include "wellenwerk/water/basin.hpp"
#include "wellenwerk/water/picture.hpp"

namespace wellenwerk::water {

/// Keeps the basin's `Open`, `Stiffness` and `Damping` in step with the user's tables.
class Terrain {
public:
    struct Tables {
        const Storage& mask;
        const Storage& stiffness;
        const Storage& damping;
        int width;  ///< 0 for a square.
    };

    /// Whether the step in hand has any table. If not, the three surfaces mean nothing.
    bool isPresent() const noexcept { return shape_[0] + shape_[1] + shape_[2] > 0; }

    void beginStep(const Tables& tables, Basin::Size size, bool isFresh) noexcept {
        const Shape shape{
            tables.mask.frames, tables.stiffness.frames, tables.damping.frames, tables.width, size.width,
            size.height};
        isStale_ = isFresh || shape != shape_;
        shape_ = shape;
        turn_ = (turn_ + 1) % kTurns;
    }

    /// Users may paint on the tables, so each step reads some of their rows again.
    void read(const Basin& basin, const Tables& tables, int top, int bottom) const noexcept {
        for (int y = top; y < bottom; ++y) {
            if (!isStale_ && y % kTurns != turn_) continue;
            const Surface open = basin.spare(Basin::Open);
            readRow(tables.mask, tables.width, 1, open, y);
            for (int x = 0; x < open.width; ++x) open.row(y)[x] = open.row(y)[x] >= 0.5f ? 1 : 0;
            readRow(tables.stiffness, tables.width, 1, basin.spare(Basin::Stiffness), y);
            readRow(tables.damping, tables.width, 0, basin.spare(Basin::Damping), y);
        }
    }

    /// Whether any mass was land in the last step.
    bool hasLand(const Basin& basin) const noexcept {
        const Surface open = basin.spare(Basin::Open);
        for (int y = 0; shape_[0] > 0 && y < open.height; ++y) {
            const float* row = open.row(y);
            if (std::find(row, row + open.width, 0.0f) != row + open.width) return true;
        }
        return false;
    }

    /// Whether a table was made for other rows than those in which it is read.
    static Fault checkRows(int id, const Storage& table, int width, Basin::Size size) noexcept {
        const std::int64_t row = Picture::widthOf(table, width);
        const bool isOblong =
            size.width != size.height && table.frames == std::int64_t{size.width} * size.height;
        if (width == 0 ? row * row == table.frames && !isOblong : table.frames % width == 0) return {};
        return Fault::about(
            id, "has %d values, which are read in rows of %d: set maskWidth to the length of a row",
            static_cast<int>(table.frames), width == 0 ? static_cast<int>(row) : width);
    }

    /// What a table holds at one place. `x` and `y` are at least 0 and below 1.
    static float valueAt(const Storage& table, std::int64_t width, float usual, double x, double y) noexcept {
        if (table.empty()) return usual;
        width = Picture::widthOf(table, width);
        const std::int64_t rows = table.frames / width;
        return boundedShare(table.at(0, static_cast<std::int64_t>(y * static_cast<double>(rows)) * width +
                                            static_cast<std::int64_t>(x * static_cast<double>(width))));
    }

    /// What a table holds along row `y` of `to`. It goes there, unless `row` is another place.
    static void readRow(const Storage& table, std::int64_t width, float usual, Surface to, int y,
                        float* row = nullptr) noexcept {
        if (!row) row = to.row(y);
        std::fill_n(row, to.width, usual);
        if (table.empty()) return;
        width = Picture::widthOf(table, width);
        const std::int64_t first =
            (2 * y + 1) * (table.frames / width) / (std::int64_t{2} * to.height) * width;
        const double spacing = static_cast<double>(width) / to.width;
        for (int x = 0; x < to.width; ++x) {
            row[x] = boundedShare(table.at(0, first + static_cast<std::int64_t>((x + 0.5) * spacing)));
        }
    }

private:
    using Shape = std::array<std::int64_t, 6>;
    static constexpr int kTurns = 16;

    Shape shape_{};
    int turn_ = 0;
    bool isStale_ = true;
};

}  // namespace wellenwerk::water
