#pragma once
// IWYU pragma: private

#include "wellenwerk/wavesets/fx/composer.hpp"

namespace wellenwerk::wavesets::fx {

/// Chooses grains for a live input. Ahead of the input it repeats the last one, and too far behind it skips
/// to the newest wavesets, so that nothing sounds later than `maxDelay` frames after it came in.
class LiveSchedule {
public:
    LiveSchedule(double maxDelay, double sampleRate, std::uint32_t seed) noexcept
        : maxDelay_(maxDelay), composer_(sampleRate, seed) {}

    /// The grain that has the turn; null for silence.
    const Grain* grain() const noexcept { return isPlaying_ ? &grains_[current_] : nullptr; }
    void stop() noexcept { isPlaying_ = false; }

    void advance(const Recipe& recipe, const Tables& tables, const Track& first, const Track& second,
                 bool mayRepeat) noexcept {
        if (recipe.transform != composer_.recipe().transform) composer_.abandon();
        const double room = roomFor(recipe);
        for (int tries = 0; tries < kTries; ++tries) {
            if (!composer_.hasGrain() && !openBar(recipe, first, room)) break;
            if (!composer_.hasGrain()) continue;
            // Its audio may be gone by now, but composing reads none.
            Grain& fresh = grains_[1 - current_];
            composer_.compose(fresh, tables,
                              [&](const Group& group) { return partner(group, first, second, room); });
            if (fresh.finalAge() <= maxDelay_) {
                current_ = 1 - current_;
                isPlaying_ = true;
                return;
            }
            composer_.abandon();
            skip(recipe, first, room);
        }
        isPlaying_ = isPlaying_ && mayRepeat && grains_[current_].finalAge() <= maxDelay_;
    }

private:
    static constexpr int kTries = 32;

    /// The longest bar that can be waited for and then played within the delay.
    double roomFor(const Recipe& recipe) const noexcept {
        double slowness = 1;
        if (recipe.transform == Transform::Transpose) slowness = std::pow(recipe.r(), -recipe.amount);
        if (recipe.transform == Transform::Pitch) slowness = std::max(recipe.r(), 1 / recipe.r());
        return maxDelay_ / (3 + std::max(1.0, slowness));
    }

    static int wanted(const Recipe& recipe) noexcept { return recipe.window() * recipe.groupSize; }

    void skip(const Recipe& recipe, const Track& track, double room) noexcept {
        if (!track.empty()) cursor_ = std::max(cursor_, track.newest(wanted(recipe), room));
    }

    bool openBar(const Recipe& recipe, const Track& track, double room) noexcept {
        if (cursor_ < track.first()) {
            cursor_ = track.first();
            skip(recipe, track, room);
        }
        if (cursor_ >= track.next()) return false;
        const int count = track.fitting(cursor_, wanted(recipe), room);
        Recipe fitted = recipe;
        if (count < wanted(recipe)) {
            if (track.age(track.began(cursor_)) <= room) return false;
            fitted.groupSize = (count + recipe.window() - 1) / recipe.window();
        }
        cursor_ += composer_.open(fitted, track, {cursor_, count});
        return true;
    }

    /// The second input's groups come in their order. While it has none, the first's earlier ones serve.
    Group partner(const Group& group, const Track& first, const Track& second, double room) noexcept {
        const int size = group.range.count;
        if (second.empty() || second.age(second.began(second.next() - 1)) > 2 * room) {
            if (first.empty()) return group;
            const std::uint64_t back = static_cast<std::uint64_t>(composer_.recipe().n()) * size;
            const std::uint64_t from = first.newest(first.next() - group.range.first + back, maxDelay_ * 0.6);
            return first.group({from, first.fitting(from, size, room)});
        }
        if (secondCursor_ < second.first() || secondCursor_ + size > second.next() ||
            second.age(second.began(secondCursor_)) > 2 * room) {
            secondCursor_ = second.newest(size, room);
        }
        const Range range{secondCursor_, second.fitting(secondCursor_, size, room)};
        secondCursor_ += range.count;
        return second.group(range);
    }

    double maxDelay_;
    Composer composer_;
    std::array<Grain, 2> grains_{};
    int current_ = 0;
    bool isPlaying_ = false;
    std::uint64_t cursor_ = 0;
    std::uint64_t secondCursor_ = 0;
};

}  // namespace wellenwerk::wavesets::fx
