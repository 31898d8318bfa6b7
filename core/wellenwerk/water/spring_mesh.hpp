// A rectangle of masses, each tied to its four neighbours and to a rest plane, inside a fixed rim.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <cstddef>

#include "wellenwerk/support/simd/vector.hpp"
#include "wellenwerk/water/surface.hpp"

namespace wellenwerk::water {

/// PMPD's constants, each divided by the mass. With v = z[n] − z[n−1] and j over the neighbours:
///
///   z[n+1] = z + v + Σ (link · (z_j − z) + linkDamping · (v_j − v)) − plane · z − damping · v
struct Springs {
    float link = 0;         ///< K / M
    float plane = 0;        ///< K0 / M
    float linkDamping = 0;  ///< D / M
    float damping = 0;      ///< (D0 + De) / M

    constexpr bool isStable() const { return 8 * link + plane + 2 * (8 * linkDamping + damping) < 4; }
};

/// The masses from (`left`, `top`) up to, but without, (`right`, `bottom`).
struct Area {
    int left;
    int top;
    int right;
    int bottom;
};

}  // namespace wellenwerk::water

#define WELLENWERK_KERNEL "wellenwerk/water/spring_mesh_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"

namespace wellenwerk::water {

/// Steps the heights in memory that it is given: three planes, for the last step, this one and the next.
/// The next may be worked out a few rows at a time, and the result does not depend on how.
class SpringMesh {
public:
    static constexpr std::size_t floatsFor(int width, int height) { return 3 * planeFor(width, height); }

    /// `memory` holds `floatsFor(width, height)` zeros, and is not touched here. The rim is not counted.
    SpringMesh(float* memory, int width, int height, const Springs& springs) noexcept
        : memory_(memory),
          width_(width),
          height_(height),
          stride_(Surface::strideFor(width)),
          springs_(springs) {}

    int width() const noexcept { return width_; }
    int height() const noexcept { return height_; }

    float previous(int column, int row) const noexcept { return plane(Previous)[row * stride_ + column]; }
    float present(int column, int row) const noexcept { return plane(Present)[row * stride_ + column]; }
    /// The height after the next step, unless something disturbs the mesh first.
    float upcoming(int column, int row) const noexcept {
        const int at = row * stride_ + column;
        return base::nextHeights<float, true>(plane(Present) + at, plane(Previous) + at, stride_, springs_);
    }

    /// Works on, until this share (0 to 1) of the next step is done.
    void workAhead(double share) noexcept {
        const int rows = static_cast<int>(share * height_);
        if (rows <= rowsDone_) return;
        compute({0, rowsDone_, width_, rows});
        rowsDone_ = rows;
    }

    void step() noexcept {
        workAhead(1);
        rowsDone_ = 0;
        turn_ = (turn_ + 1) % 3;
    }

    /// Adds `shape` times `lift` to the heights around a mass, and `shape` times `push` to their speeds.
    /// `shape` is a square of 2 · `reach` + 1 values a side. What falls on or past the rim is lost.
    /// A force F during the last step is a lift and a push of F / M.
    void disturb(int column, int row, const float* shape, int reach, float lift, float push) noexcept {
        const Area area = around(column, row, reach);
        float* now = plane(Present);
        float* before = plane(Previous);
        for (int y = area.top; y < area.bottom; ++y) {
            for (int x = area.left; x < area.right; ++x) {
                const float depth = shape[(y - row + reach) * (2 * reach + 1) + x - column + reach];
                now[y * stride_ + x] += depth * lift;
                before[y * stride_ + x] += depth * (lift - push);
            }
        }
        Area stale = around(column, row, reach + 1);
        stale.left -= stale.left % simd::kMaxLanes;
        stale.bottom = std::min(stale.bottom, rowsDone_);
        compute(stale);
    }

    void scale(float factor) noexcept {
        WELLENWERK_SIMD(scaleHeights)(memory_, floatsFor(width_, height_), factor);
    }

    void clear() noexcept {
        for (const Age age : {Previous, Present}) std::fill_n(plane(age), height_ * stride_, 0.0f);
        rowsDone_ = 0;
    }

private:
    enum Age { Previous, Present, Next };

    // Rows end in at least one zero: the rim of this row and of the next.
    static constexpr std::size_t planeFor(int width, int height) { return Surface::floatsFor(width, height); }

    /// The first moving mass.
    float* plane(Age age) const noexcept {
        return memory_ + (turn_ + age) % 3 * planeFor(width_, height_) + stride_;
    }

    Area around(int column, int row, int reach) const noexcept {
        return {std::max(0, column - reach), std::max(0, row - reach), std::min(width_, column + reach + 1),
                std::min(height_, row + reach + 1)};
    }

    void compute(const Area& area) noexcept {
        const auto kernel = springs_.linkDamping == 0 ? WELLENWERK_SIMD(stepSprings<false>)
                                                      : WELLENWERK_SIMD(stepSprings<true>);
        kernel(plane(Present), plane(Previous), plane(Next), stride_, width_, area, springs_);
    }

    float* memory_;
    int width_;
    int height_;
    int stride_;
    Springs springs_;
    int turn_ = 0;
    int rowsDone_ = 0;
};

}  // namespace wellenwerk::water
