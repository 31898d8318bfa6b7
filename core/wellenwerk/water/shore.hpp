// The waves of a moving mask.
#pragma once
// IWYU pragma: private

#include "wellenwerk/water/terrain.hpp"

namespace wellenwerk::water {

/// What a place was at the last look at the mask, and what it is now.
namespace shore {

inline constexpr float kLand = 0, kWater = 1, kNewLand = -1, kNewWater = 2;

inline bool isWater(float state) noexcept { return state > 0; }
inline float after(float state, bool isOpen) noexcept {
    if (isOpen) return isWater(state) ? kWater : kNewWater;
    return isWater(state) ? kNewLand : kLand;
}

/// Water that stays water rises by 1 for each neighbour that has become land, and falls likewise.
inline float displaced(const Surface& states, int x, int y) noexcept {
    if (states.row(y)[x] != kWater) return 0;
    const auto from = [&](int column, int row) {
        if (column < 0 || column >= states.width || row < 0 || row >= states.height) return 0;
        const float state = states.row(row)[column];
        return (state == kNewLand ? 1 : 0) - (state == kNewWater ? 1 : 0);
    };
    return static_cast<float>(from(x - 1, y) + from(x + 1, y) + from(x, y - 1) + from(x, y + 1));
}

}  // namespace shore

/// Keeps the basin's `Shores`, also while it rests. A step looks at a few rows of a still mask, and at all of
/// one that has lately moved. A mask that comes, goes or changes its size makes no waves.
class Shore {
public:
    bool isMoving() const noexcept { return alertSteps_ > 0; }
    void forget() noexcept { *this = {}; }

    /// In place of `read` and `finish`, where a mask makes no waves. It only notes a few rows, for pictures.
    void chart(const Basin& basin, const Storage& mask, int width) noexcept {
        const int turn = (turn_ + 1) % kTurns;
        forget();
        turn_ = turn;
        const Surface states = basin.spare(Basin::Shores);
        for (int y = turn; !mask.empty() && y < states.height; y += kTurns) look(mask, width, states, y);
    }

    /// Looks on, up to row `bottom`.
    void read(const Basin& basin, const Storage& mask, int width, int bottom) noexcept {
        const Surface states = basin.spare(Basin::Shores);
        const Shape shape{mask.empty() ? 0 : mask.frames, width, states.width, states.height};
        if (shape != shape_) forget();
        shape_ = shape;
        if (mask.empty()) return;
        for (; rows_ < std::min(bottom, states.height); ++rows_) {
            if (isKnown_ && !isMoving() && rows_ % kTurns != turn_) continue;
            look(mask, width, states, rows_);
            if (!isMoving() || !hasChanged_) continue;
            if (rows_ > 0) displace(basin, states, rows_ - 1);
            if (rows_ + 1 == states.height) displace(basin, states, rows_);
        }
    }

    void finish(const Basin& basin, const Storage& mask, int width) noexcept {
        read(basin, mask, width, kMaxSide);
        alertSteps_ = hasChanged_ ? kAlertSteps : std::max(0, alertSteps_ - 1);
        turn_ = (turn_ + 1) % kTurns;
        rows_ = 0;
        isKnown_ = true;
        hasChanged_ = false;
    }

private:
    using Shape = std::array<std::int64_t, 4>;
    static constexpr int kTurns = 16;
    static constexpr int kAlertSteps = 120;
    static constexpr float kPush = 0.1f;

    /// A look at a few rows only notices a change, so that the next step takes all of it at once.
    void look(const Storage& mask, int width, const Surface& states, int y) noexcept {
        std::array<float, kMaxSide> line{};
        Terrain::readRow(mask, width, 1, states, y, line.data());
        float* row = states.row(y);
        for (int x = 0; x < states.width; ++x) {
            const bool isOpen = line[x] >= 0.5f;
            if (!isKnown_) row[x] = isOpen ? shore::kWater : shore::kLand;
            hasChanged_ |= isOpen != shore::isWater(row[x]);
            if (isMoving()) row[x] = shore::after(row[x], isOpen);
        }
    }

    static void displace(const Basin& basin, const Surface& states, int y) noexcept {
        float* pushes = basin.spare(Basin::Pushes).row(y);
        for (int x = 0; x < states.width; ++x) pushes[x] += kPush * shore::displaced(states, x, y);
        basin.notePushes(y, y + 1);
    }

    Shape shape_{};
    int rows_ = 0;
    int turn_ = 0;
    int alertSteps_ = 0;
    bool isKnown_ = false;
    bool hasChanged_ = false;
};

}  // namespace wellenwerk::water
