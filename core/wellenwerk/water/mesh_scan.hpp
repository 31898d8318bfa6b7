#pragma once

#include "wellenwerk/water/basin_watch.hpp"
#include "wellenwerk/water/harmonics.hpp"
#include "wellenwerk/water/network_watch.hpp"

namespace wellenwerk::water {

/// Scanned synthesis. The path is read on a clock of its own, so no step of the basin is heard.
class MeshScan {
public:
    static constexpr const char* name = "MeshScan";
    static constexpr const char* summary = "play the water along a line or a circle as a waveform";
    enum Shape { Line, Circle, Forward };
    static constexpr std::array kPaths{"line", "circle", "forward"};
    static constexpr std::array params{
        param::storage("basin", Holds::Basin, "the basin or mass network to scan"),
        param::signal("freq", 110, -1e6f, 1e6f, "Hz", "the pitch").inlet(),
        param::choice("path", Line, kPaths,
                      "there and back between two points, round with them as diameter, or one way only"),
        param::smoothed("x1", 0.2f, 0, 1, "", "the first point, from left to right").inlet(),
        param::smoothed("y1", 0.5f, 0, 1, "", "the first point, from the first row to the last").inlet(),
        param::smoothed("x2", 0.8f, 0, 1, "", "the second point, from left to right").inlet(),
        param::smoothed("y2", 0.5f, 0, 1, "", "the second point, from the first row to the last").inlet(),
    };
    WELLENWERK_ENUM(Id, params, Store = findParam(params, "basin"), Freq, Path, X1, Y1, X2, Y2);
    static constexpr std::array outputs{output::sound("out", "the heights along the path")};

    static void prepare() {
        Harmonics::prepare();
        for (int i = 0; i < kPoints; ++i) circle()[i] = std::polar(1.0, kTwoPi * i / kPoints);
    }

    MeshScan(const Setup& setup, Arena&) noexcept
        : watch_(setup.sampleRate),
          network_(setup.sampleRate),
          secondsPerFrame_(1 / setup.sampleRate),
          leak_(static_cast<float>(kTwoPi * kHighPassHertz / setup.sampleRate)),
          period_(std::max(1, static_cast<int>(setup.sampleRate / kReadingsPerSecond))) {}

    Fault process(const Block& block) noexcept {
        const Basin basin(block.storage(Store));
        if (!basin) return scanNetwork(block);
        const bool hasWaves = watch_.hasWaves(basin, block);
        const Basin::Clock clock = basin.clock(block);
        scan(block, [&](int frame) {
            if (!hasWaves) return Waveform{};
            const Moment moment = clock[frame];
            return read([&](float x, float y) { return basin.height(moment, x, y); }, block, frame);
        });
        return watch_.warning(Store);
    }

private:
    using Waveform = Harmonics::Waveform;
    static constexpr int kPoints = Harmonics::kPoints;
    static constexpr float kGain = 0.5f;
    static constexpr double kReadingsPerSecond = 375;
    static constexpr double kHighPassHertz = 2;

    static std::array<dsp::Complex, kPoints>& circle() noexcept {
        static std::array<dsp::Complex, kPoints> points;
        return points;
    }

    Fault scanNetwork(const Block& block) noexcept {
        const dsp::MassRows rows(block.storage(Store));
        if (!rows) return NetworkWatch::fault(Store);
        network_.follow(rows, block);
        scan(block, [&](int frame) {
            const auto heightAt = [&](float x, float y) { return rows.height(x, y); };
            Waveform waveform = network_.hasRunner() ? read(heightAt, block, frame) : Waveform{};
            const double pull = network_.pull(period_);
            for (int i = 0; i < kPoints; ++i) waveform[i] = heights_[i].follow(waveform[i], pull);
            return waveform;
        });
        return network_.warning(Store);
    }

    template <class Draw>
    void scan(const Block& block, const Draw& waveformAt) noexcept {
        if (block.isResumed) {
            harmonics_ = {};
            heights_ = {};
            mean_ = 0;
        }
        for (int frame = 0; frame < block.frames;) {
            if (at_ == 0) harmonics_.push(waveformAt(frame));
            const int count = std::min(block.frames - frame, period_ - at_);
            play(block, frame, count);
            frame += count;
            at_ = (at_ + count) % period_;
        }
    }

    template <class Height>
    static Waveform read(const Height& heightAt, const Block& block, int frame) noexcept {
        const float x = block[X1][frame];
        const float y = block[Y1][frame];
        const float dx = (block[X2][frame] - x) / 2;
        const float dy = (block[Y2][frame] - y) / 2;
        Waveform waveform;
        const auto path = static_cast<int>(block[Path][frame]);
        if (path == Circle) {
            for (int i = 0; i < kPoints; ++i) {
                const float along = 1 - circle()[i].real();
                const float aside = circle()[i].imag();
                waveform[i] = kGain * heightAt(x + along * dx + aside * dy, y + along * dy - aside * dx);
            }
        } else if (path == Forward) {
            for (int i = 0; i < kPoints; ++i) {
                const float along = static_cast<float>(i) * (2.0f / kPoints);
                waveform[i] = kGain * heightAt(x + along * dx, y + along * dy);
            }
        } else {
            for (int i = 0; i <= kPoints / 2; ++i) {
                const float along = static_cast<float>(i) * (4.0f / kPoints);
                waveform[i] = kGain * heightAt(x + along * dx, y + along * dy);
                waveform[(kPoints - i) % kPoints] = waveform[i];
            }
        }
        return waveform;
    }

    void play(const Block& block, int from, int count) noexcept {
        const float step = 1 / static_cast<float>(period_);
        float leastRate = 1;
        for (int i = 0; i < count; ++i) {
            const double rate = block[Freq][from + i] * secondsPerFrame_;
            frames_.turn[i] = turn_.coarse();
            frames_.rate[i] = static_cast<float>(rate);
            frames_.phase[i] = static_cast<float>(at_ + i) * step;
            leastRate = std::min(leastRate, std::abs(frames_.rate[i]));
            turn_.advance(rate);
        }
        std::array<float, kMaxFrames> sound{};
        if (!harmonics_.isSilent()) {
            WELLENWERK_SIMD(renderHarmonics)(harmonics_.curves(), frames_, count, leastRate, sound.data());
        }
        for (int i = 0; i < count; ++i) {
            const double rest = sound[i] - mean_;
            mean_ = std::abs(rest) + std::abs(mean_) < 1e-9 ? 0 : mean_ + leak_ * rest;
            block.out()[from + i] = static_cast<float>(rest);
        }
    }

    BasinWatch watch_;
    NetworkWatch network_;
    std::array<SmoothHeight, kPoints> heights_{};  // of a network
    Harmonics harmonics_;
    HarmonicFrames frames_;
    Turn turn_;
    double secondsPerFrame_;
    float leak_;
    double mean_ = 0;
    int period_;
    int at_ = 0;
};

}  // namespace wellenwerk::water
