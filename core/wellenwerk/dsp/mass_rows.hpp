// The checked view through which a listener reads masses as rows of heights, without knowing what moves them.
// Their owner keeps a `Directory` in its store, which says where they are.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "wellenwerk/support/storage.hpp"

namespace wellenwerk::dsp {

class MassRows {
public:
    static constexpr int kOffset = 256;  ///< Of the directory, in words.
    static constexpr int kWords = 272;
    static constexpr int kMostGrids = 64;
    static constexpr int kMostMasses = 1 << 20;
    static constexpr float kHighest = 1000;

    /// Masses that follow each other, row by row.
    struct Grid {
        std::int32_t first;
        std::int32_t columns;
        std::int32_t rows;
        std::uint32_t isRing;  ///< A row's last mass is beside its first.
    };
    /// Untrusted, like all of the store.
    struct [[gnu::may_alias]] Directory {
        std::uint32_t magic;
        std::uint32_t positions,
            homes;                  ///< The words at which these arrays start. A height is their difference.
        std::int32_t room;          ///< Their length.
        std::uint32_t needsRunner;  ///< Otherwise messages step the masses, at any pace.
        std::uint32_t beats;        ///< Changes while a runner is there, even one that makes no steps.
        std::uint32_t moves;        ///< Changes with each step, or block of steps.
        std::uint32_t isMuted;      ///< All heights count as 0.
        std::uint32_t edition;      ///< The owner's note of what `grids` was made from.
        std::int32_t gridCount;
        Grid grids[kMostGrids];
    };
    static_assert(sizeof(Directory) <= kWords * sizeof(float));

    static Directory& directoryIn(float* words) noexcept {
        return *reinterpret_cast<Directory*>(words + kOffset);
    }
    /// The directory's words are zero, and the arrays lie in the same store.
    static void format(float* words, const float* positions, const float* homes, int room,
                       bool needsRunner) noexcept {
        Directory& made = directoryIn(words);
        made.magic = kMagic;
        made.positions = static_cast<std::uint32_t>(positions - words);
        made.homes = static_cast<std::uint32_t>(homes - words);
        made.room = room;
        made.needsRunner = needsRunner;
    }

    explicit MassRows(const Storage& storage) noexcept {
        float* words = storage.words();
        if (!words || storage.frames < kOffset + kWords) return;
        const Directory& found = directoryIn(words);
        if (found.magic != kMagic) return;
        const std::int64_t positions = found.positions, homes = found.homes;
        room_ = found.room;
        if (room_ < 1 || room_ > kMostMasses || std::max(positions, homes) + room_ > storage.frames) return;
        directory_ = &found;
        positions_ = words + positions;
        homes_ = words + homes;
        grids_ = found.isMuted ? 0 : std::clamp<int>(found.gridCount, 0, kMostGrids);
        for (int i = 0; i < grids_; ++i) rows_ += side(found.grids[i].rows);
    }
    /// Nothing else may be called unless this holds.
    explicit operator bool() const noexcept { return directory_ != nullptr; }

    const Directory& directory() const noexcept { return *directory_; }

    /// `x` runs from a row's first mass (0) to its last (1), or once round a ring. `y` runs from the first
    /// grid's first row to the last grid's last. It is straight between the masses, and always finite.
    float height(float x, float y) const noexcept {
        if (rows_ == 0) return 0;
        const double down = share(y) * (rows_ - 1);
        const auto row = static_cast<int>(down);
        const float upper = along(row, share(x));
        return down == row ? upper : blend(upper, along(row + 1, share(x)), down - row);
    }

private:
    static constexpr std::uint32_t kMagic = 0x524f5701;

    static double share(float place) noexcept { return place > 0 ? std::min(place, 1.0f) : 0; }
    static float blend(float from, float to, double part) noexcept {
        return from + static_cast<float>(part) * (to - from);
    }
    int side(std::int32_t count) const noexcept { return std::clamp<int>(count, 1, room_); }

    float along(int row, double x) const noexcept {
        const Grid* grid = directory_->grids;
        for (int i = 1; i < grids_ && row >= side(grid->rows); ++i, ++grid) row -= side(grid->rows);
        const int columns = side(grid->columns);
        const double across = x * (grid->isRing ? columns : columns - 1);
        const auto left = static_cast<int>(across);
        const std::int64_t start = grid->first + std::int64_t{row} * columns;
        return blend(heightOf(start + left % columns), heightOf(start + (left + 1) % columns), across - left);
    }

    float heightOf(std::int64_t mass) const noexcept {
        if (mass < 0 || mass >= room_) return 0;
        const float shift = positions_[mass] - homes_[mass];
        return std::isnan(shift) ? 0 : std::clamp(shift, -kHighest, kHighest);
    }

    const Directory* directory_ = nullptr;
    const float* positions_ = nullptr;
    const float* homes_ = nullptr;
    int room_ = 0;
    int grids_ = 0;
    int rows_ = 0;
};

}  // namespace wellenwerk::dsp
