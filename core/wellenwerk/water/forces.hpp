// The pictures that push a whole basin: the user's table, and the basin's own field.
#pragma once
// IWYU pragma: private

#include "wellenwerk/water/basin.hpp"
#include "wellenwerk/water/picture.hpp"
#include "wellenwerk/water/run_table.hpp"

namespace wellenwerk::water {

struct ForcePictures {
    Picture table;
    Picture field;

    ForcePictures(const Basin& basin, const Block& block) noexcept
        : table(block.storage(RunTable::Forces), static_cast<int>(block[RunTable::ForcesWidth][0])),
          field(basin.field(), basin.fieldWidth()) {}

    bool empty() const noexcept { return table.empty() && field.empty(); }

    void readRow(const Surface& to, int y, int mostTaps) const noexcept {
        std::fill_n(to.row(y), to.width, 0.0f);
        table.addRow(to, y, mostTaps);
        field.addRow(to, y, mostTaps);
    }
};

/// Keeps the basin's `Load`. It is read during one step, a few rows at a time, and pushes in the next, when
/// its mean is known. That is left out: an even pressure does not move water, and so the level stays.
class ForceField {
public:
    /// What a value of 1 adds to a mass's speed in a step: `fixed`, and `elastic` times the stiffness map.
    struct Gain {
        float fixed = 0;
        float elastic = 0;
    };

    bool isPushing() const noexcept { return isPushing_; }
    void forget() noexcept { *this = {}; }

    /// Call it before these rows are read again.
    void push(const Basin& basin, const Surface& to, Gain gain, bool hasTerrain, int top,
              int bottom) const noexcept {
        const Surface load = basin.spare(Basin::Load);
        if (!isPushing_ || !load.hasSizeOf(size_)) return;
        for (int y = top; y < bottom; ++y) {
            const float *values = load.row(y), *open = basin.spare(Basin::Open).row(y),
                        *stiffness = basin.spare(Basin::Stiffness).row(y);
            float* row = to.row(y);
            for (int x = 0; x < to.width; ++x) {
                const float share = hasTerrain ? open[x] * (gain.fixed + gain.elastic * stiffness[x])
                                               : gain.fixed + gain.elastic;
                row[x] += share * (values[x] - mean_);
            }
        }
    }

    /// Reads on, up to row `bottom`.
    void read(const Basin& basin, const Block& block, int bottom) noexcept {
        const Surface load = basin.spare(Basin::Load);
        if (!load.hasSizeOf(size_)) {
            pass_ = {};
            isPushing_ = false;
            size_ = {nullptr, load.width, load.height};
        }
        const ForcePictures pictures(basin, block);
        if (pictures.empty() && !isPushing_) return;
        const int taps = std::max(1, static_cast<int>(std::sqrt(mostValues_ / (load.width * load.height))));
        for (; pass_.rows < std::min(bottom, load.height); ++pass_.rows) {
            pictures.readRow(load, pass_.rows, taps);
            const float* row = load.row(pass_.rows);
            for (int x = 0; x < load.width; ++x) {
                pass_.sum += row[x];
                pass_.least = std::min(pass_.least, row[x]);
                pass_.most = std::max(pass_.most, row[x]);
            }
        }
    }

    /// Completes the reading. The more steps there are in a second, the fewer values the next one looks at.
    void finish(const Basin& basin, const Block& block, double stepsPerSecond) noexcept {
        read(basin, block, kMaxSide);
        mean_ = static_cast<float>(pass_.sum / (size_.width * size_.height));
        isPushing_ = pass_.rows == size_.height && pass_.most - pass_.least > kEven;
        pass_ = {};
        mostValues_ = kValuesPerStep / std::max(1.0, stepsPerSecond / kStepsPerSecond);
    }

private:
    static constexpr double kValuesPerStep = 65536;  // at speed 1
    static constexpr float kEven = 1e-5f;

    struct Pass {
        int rows = 0;
        double sum = 0;
        float least = kHuge;
        float most = -kHuge;
    };

    Pass pass_;
    Surface size_;
    double mostValues_ = kValuesPerStep;
    float mean_ = 0;
    bool isPushing_ = false;
};

}  // namespace wellenwerk::water
