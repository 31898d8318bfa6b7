#pragma once

#include "wellenwerk/water/basin_watch.hpp"
#include "wellenwerk/water/curve_filter.hpp"
#include "wellenwerk/water/network_watch.hpp"

namespace wellenwerk::water {

class MeshFilter {
public:
    static constexpr const char* name = "MeshFilter";
    static constexpr const char* summary = "filter any sound by the heights of the water along a line";
    static constexpr std::array params{
        param::storage("basin", Holds::Basin, "the basin or mass network whose heights are the gains"),
        param::audio("in", "the sound to filter"),
        param::signal("x1", 0, 0, 1, "", "the line's start, from left to right").inlet(),
        param::signal("y1", 0.5f, 0, 1, "", "the line's start, from the first row to the last").inlet(),
        param::signal("x2", 1, 0, 1, "", "the line's end, from left to right").inlet(),
        param::signal("y2", 0.5f, 0, 1, "", "the line's end, from the first row to the last").inlet(),
        param::signal("low", 100, 1, 100000, "Hz", "the frequency at the line's start"),
        param::signal("high", 10000, 1, 100000, "Hz", "the frequency at its end"),
        param::signal("depth", 4, -1000, 1000, "", "the gain for a height of 1; a negative one cuts notches"),
        param::signal("dry", 0, 0, 1, "", "the gain in still water"),
    };
    WELLENWERK_ENUM(Id, params, Store = findParam(params, "basin"), In, X1, Y1, X2, Y2, Low, High, Depth,
                    Dry);
    static constexpr std::array outputs{output::sound("out", "the filtered sound, 53 ms late at 48 kHz")};

    static void prepare() { CurveFilter::prepare(); }

    MeshFilter(const Setup& setup, Arena& arena) noexcept
        : watch_(setup.sampleRate), network_(setup.sampleRate), filter_(setup.sampleRate, arena) {}

    Fault process(const Block& block) noexcept {
        const Basin basin(block.storage(Store));
        if (!basin) return followNetwork(block);
        const bool hasWaves = watch_.hasWaves(basin, block);
        const Basin::Clock clock = basin.clock(block);
        filter(block, hasWaves,
               [&](int frame, float x, float y) { return basin.height(clock[frame], x, y); });
        return watch_.warning(Store);
    }

private:
    /// The filter's overlapping windows smooth the network's steps.
    Fault followNetwork(const Block& block) noexcept {
        const dsp::MassRows rows(block.storage(Store));
        if (!rows) return NetworkWatch::fault(Store);
        network_.follow(rows, block);
        filter(block, network_.hasRunner(), [&](int, float x, float y) { return rows.height(x, y); });
        return network_.warning(Store);
    }

    template <class Height>
    void filter(const Block& block, bool hasWaves, const Height& heightAt) noexcept {
        if (block.isResumed) filter_.restart();
        filter_.run(block.audio(In), block.out(), block.frames, [&](int frame, CurveFilter::Curve& curve) {
            curve.low = block[Low][frame];
            curve.high = block[High][frame];
            curve.gains.fill(block[Dry][frame]);
            if (hasWaves) addWaves(heightAt, block, frame, curve);
        });
    }

    template <class Height>
    static void addWaves(const Height& heightAt, const Block& block, int frame,
                         CurveFilter::Curve& curve) noexcept {
        const float x = block[X1][frame];
        const float y = block[Y1][frame];
        const float dx = block[X2][frame] - x;
        const float dy = block[Y2][frame] - y;
        for (int i = 0; i < CurveFilter::kPoints; ++i) {
            const float along = static_cast<float>(i) / (CurveFilter::kPoints - 1);
            const float height = heightAt(frame, x + along * dx, y + along * dy);
            const float gain = curve.gains[i] + block[Depth][frame] * std::abs(height);
            curve.gains[i] = gain > 1 ? 2 - 1 / gain : std::max(0.0f, gain);
        }
    }

    BasinWatch watch_;
    NetworkWatch network_;
    CurveFilter filter_;
};

}  // namespace wellenwerk::water
