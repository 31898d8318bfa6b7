// Time on a mesh: its steps, and the heights between them.
#pragma once
// IWYU pragma: private

namespace wellenwerk::water {

/// At speed 1.
inline constexpr double kStepsPerSecond = 120;

/// A time in a basin's life. Its heights are a blend of three steps: that in `slot` and the two before.
struct Moment {
    int slot = 0;     ///< Changes with each step. What was read of one slot holds while it stays the same.
    float phase = 0;  ///< From 0 to 1, until the next step.
};

/// A height while one slot lasts.
struct Curve {
    float a = 0;
    float b = 0;
    float c = 0;

    /// A quadratic B-spline over three steps. It has no corners, which would buzz at the step rate.
    static Curve over(float oldest, float middle, float latest) noexcept {
        return {(oldest + middle) / 2, middle - oldest, (oldest + latest) / 2 - middle};
    }

    float operator()(float phase) const noexcept { return a + (b + c * phase) * phase; }
};

}  // namespace wellenwerk::water
