// What a tuned voice repeats.
#pragma once
// IWYU pragma: private

#include "wellenwerk/wavesets/crossing.hpp"
#include "wellenwerk/wavesets/features.hpp"
#include "wellenwerk/wavesets/loop.hpp"

namespace wellenwerk::wavesets {

/// A group is one period of its voice, however many crossings it has. But a group of several like cycles
/// would then sound at a multiple of the frequency, so it is cut down to the first of them.
class LoopPeriod {
public:
    Loop loop;
    int count = 1;  ///< How many periods the group holds.

    LoopPeriod(const Store& store, const Range& group, const Loop& whole) noexcept
        : loop(whole), store_(store) {
        if (group.count > kMaxMeasuredGroup) return;
        const float cycles = Measures::of(store, group.first, group.count).cycles;
        if (!(cycles >= 2 && cycles <= kMostCycles && cycles <= whole.frames() / 2)) return;
        const auto total = static_cast<int>(cycles);
        for (int each = 1; each <= total / 2; ++each) {
            if (total % each == 0 && isMadeOf(total / each) && cutTo(total / each)) return;
        }
    }

    /// The rate at which it repeats once a second.
    double seconds() const noexcept { return loop.frames() / store_.header.sampleRate; }

private:
    static constexpr int kMostCycles = 1 << 14;
    static constexpr double kLeastLikeness = 0.7;

    /// A frame of what the analysis has cut, counted from the origin.
    float at(std::int64_t frame) const noexcept {
        const Geometry& geometry = store_.geometry();
        const std::int64_t place = (loop.place + frame + geometry.ringFrames) % geometry.ringFrames;
        const float cut = store_.header.settings.cutChannel;
        if (cut >= 0) return store_.ring(static_cast<int>(std::min(cut, geometry.channels - 1.0f)))[place];
        float sum = 0;
        for (int channel = 0; channel < geometry.channels; ++channel) sum += store_.ring(channel)[place];
        return sum;
    }

    /// The value after so many passes.
    double after(double passes) const noexcept {
        const double position =
            static_cast<double>(loop.begin) / kOneFrame + (passes - std::floor(passes)) * loop.frames();
        const auto frame = static_cast<std::int64_t>(position);
        return at(frame) + (at(frame + 1) - at(frame)) * (position - static_cast<double>(frame));
    }

    /// Correlates the loop with itself, turned by whole parts. That gives the share of its power which lies
    /// in the harmonics of one part.
    bool isMadeOf(int parts) const noexcept {
        constexpr int kProbes = 64;
        constexpr double kGoldenRatio = 0.6180339887498949;
        double sum = 0;
        double squares = 0;
        double products = 0;
        for (int probe = 0; probe < kProbes; ++probe) {
            const int turn = 1 + probe * (parts - 1) / kProbes;
            const double a = after(probe * kGoldenRatio);
            const double b = after(probe * kGoldenRatio + static_cast<double>(turn) / parts);
            sum += (a + b) / 2;
            squares += (a * a + b * b) / 2;
            products += a * b;
        }
        const double offset = sum * sum / kProbes;
        return products - offset > kLeastLikeness * (squares - offset);
    }

    /// Ends the loop at the upward crossing that is nearest to the end of its first part, if there is one.
    bool cutTo(int parts) noexcept {
        const std::int64_t due = (loop.begin + loop.length / parts) / kOneFrame;
        const std::int64_t reach = std::min<std::int64_t>(1 + due / 4, 1024);
        for (std::int64_t tried = 0; tried <= 2 * reach; ++tried) {
            const std::int64_t frame = due + (tried % 2 == 0 ? -tried / 2 : tried / 2 + 1);
            if (frame < 2 || !(at(frame) <= 0 && at(frame + 1) > 0)) continue;
            Recent recent;
            for (int age = 0; age < static_cast<int>(recent.size()); ++age) recent[age] = at(frame + 1 - age);
            const double fraction = locateCrossing(recent);
            if (!(fraction >= 0 && fraction <= 1)) return false;
            loop.length = std::min(loop.length,
                                   frame * kOneFrame + static_cast<Fixed>(fraction * kOneFrame) - loop.begin);
            count = parts;
            return true;
        }
        return false;
    }

    const Store& store_;
};

}  // namespace wellenwerk::wavesets
