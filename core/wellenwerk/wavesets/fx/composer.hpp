// The definition of each transformation, the same live and for files.
#pragma once
// IWYU pragma: private

#include <utility>

#include "wellenwerk/wavesets/fx/grain.hpp"

namespace wellenwerk::wavesets::fx {

/// Turns a bar, the few groups that a transformation looks at together, into grains.
class Composer {
public:
    Composer(double sampleRate, std::uint32_t seed) noexcept : sampleRate_(sampleRate), random_(seed) {}

    /// Starts a bar of `wavesets`, whose last groups may be short or missing. Returns how many it uses up.
    int open(const Recipe& recipe, const Track& track, const Range& wavesets) noexcept {
        recipe_ = recipe;
        whole_ = track.group(wavesets);
        size_ = 0;
        for (int done = 0; done < wavesets.count; done += recipe.groupSize) {
            const int count = std::min(recipe.groupSize, wavesets.count - done);
            groups_[size_] = track.group({wavesets.first + done, count});
            order_[size_] = size_;
            ++size_;
        }
        const bool slides = recipe.transform == Transform::Average || recipe.transform == Transform::Morph;
        share_ += recipe.amount;
        isTreated_ = recipe.isGradual() ? recipe.amount > 0 : share_ >= 1 - 1e-6;
        share_ -= std::floor(share_ + 1e-6);
        grains_ = isTreated_ ? plan() : slides ? 1 : size_;
        done_ = 0;
        return slides ? groups_[0].range.count : wavesets.count;
    }

    bool hasGrain() const noexcept { return done_ < grains_; }
    void abandon() noexcept { grains_ = 0; }
    const Recipe& recipe() const noexcept { return recipe_; }

    /// Makes the bar's next grain. `partner(group)` gives what the second input sets against a group.
    template <class Partner>
    void compose(Grain& grain, const Tables& tables, Partner&& partner) noexcept {
        const int index = done_++;
        const Group& group = groups_[0];
        grain.layerCount = 0;
        grain.length = group.length;
        grain.finish = Grain::Finish::None;
        grain.recipe = recipe_;
        const auto play = [&](const Group& chosen) {
            grain.length = chosen.length;
            grain.add(chosen);
        };
        const auto finish = [&](Grain::Finish how) {
            grain.add(group);
            grain.finish = how;
            grain.strength = static_cast<float>(std::pow(recipe_.r(), recipe_.amount));
        };
        if (!isTreated_) return play(groups_[index]);
        switch (recipe_.transform) {
            case Transform::Transpose:
            case Transform::Pitch:
                grain.length /= speed_;
                return grain.add(group);
            case Transform::Reverse:
                return grain.add(group, 1, -1);
            case Transform::Invert:
                return finish(Grain::Finish::Invert);
            case Transform::Distort:
                return finish(Grain::Finish::Power);
            case Transform::Envelope:
                return finish(Grain::Finish::Envelope);
            case Transform::Overload:
                return finish(Grain::Finish::Overload);
            case Transform::Substitute:
                finish(Grain::Finish::Substitute);
                if (recipe_.shape == Shape::Waveset) grain.add(partner(group));
                return;
            case Transform::Omit:
                return grain.add(group, isOmitted() ? 0 : 1);
            case Transform::Shuffle:
            case Transform::Shrink:
                return play(groups_[order_[index]]);
            case Transform::Strongest:
                return play(groups_[order_[0]]);
            case Transform::Stretch:
            case Transform::Filter:
                return play(group);
            case Transform::Harmonic:
                return addHarmonics(grain, tables.weights);
            case Transform::Average:
            case Transform::Telescope:
                return merge(grain);
            case Transform::Transfer:
                return grain.add(partner(group));
            case Transform::Interleave:
                return play(index == 0 ? group : partner(group));
            case Transform::Morph: {
                const double way = static_cast<double>(index) / grains_;
                grain.length += way * (groups_[size_ - 1].length - group.length);
                grain.add(group, 1 - way);
                return grain.add(groups_[size_ - 1], way);
            }
            case Transform::Multiply:
                return grain.add(group, 1, recipe_.n());
            case Transform::Divide:
                grain.length = whole_.length;
                return grain.add(group);
            case Transform::Fractal:
                play(groups_[index]);
                return grain.add(whole_, recipe_.amount * std::min(1.0, recipe_.r()));
        }
    }

private:
    /// Makes the bar's choices, and returns how many grains it has.
    int plan() noexcept {
        switch (recipe_.transform) {
            case Transform::Transpose: {
                speed_ = std::pow(recipe_.r(), recipe_.amount);
                const double length = groups_[0].length / speed_;
                owed_ += groups_[0].length;
                const double grains = std::clamp(std::ceil(owed_ / length - 1e-4), 0.0, 128.0);
                owed_ -= grains * length;
                return static_cast<int>(grains);
            }
            case Transform::Pitch:
                speed_ = std::pow(recipe_.r(), recipe_.amount * (2 * uniform() - 1));
                return 1;
            case Transform::Shuffle:  // Sattolo's shuffle, which leaves none in its place
                for (int i = size_ - 1; i > 0; --i)
                    std::swap(order_[i], order_[static_cast<int>(uniform() * i)]);
                return size_;
            case Transform::Strongest:
                order_[0] = extreme(1);
                return size_;
            case Transform::Shrink:
                if (recipe_.keep == Keep::Strongest) order_[0] = extreme(1);
                if (recipe_.keep != Keep::AllButWeakest || size_ == 1) return 1;
                for (int i = extreme(-1); i < size_; ++i) order_[i] = i + 1;
                return size_ - 1;
            case Transform::Stretch:
                return isWithinLimits() ? recipe_.n() : 1;
            case Transform::Filter:
                if (recipe_.shortest + recipe_.longest > 0) return isWithinLimits() ? 1 : 0;
                seen_ = std::min(seen_ + 1, kMaxTogether);
                usualSeconds_ += (meanSeconds() - usualSeconds_) / seen_;
                return meanSeconds() <= 1.01 * usualSeconds_ ? 1 : 0;
            case Transform::Morph:
                return recipe_.n();
            case Transform::Interleave:
                return 2;
            case Transform::Fractal:
                return size_;
            default:
                return 1;
        }
    }

    bool isOmitted() noexcept {
        if (recipe_.chance > 0) return uniform() < recipe_.chance;
        const int place = turn_ % recipe_.n();
        turn_ = place + 1;
        return place >= recipe_.n() - recipe_.drop;
    }

    double meanSeconds() const noexcept { return groups_[0].length / groups_[0].range.count / sampleRate_; }

    bool isWithinLimits() const noexcept {
        const double seconds = meanSeconds();
        return seconds >= recipe_.shortest && (recipe_.longest <= 0 || seconds <= recipe_.longest);
    }

    /// The strongest group for 1, and the weakest for -1.
    int extreme(int sign) const noexcept {
        int found = 0;
        double best = 0;
        for (int i = 0; i < size_; ++i) {
            const Group& group = groups_[i];
            const Measures measures =
                Measures::of(group.track->store(), group.range.first, group.range.count);
            const double level = sign * measures.value(Feature::Rms, sampleRate_);
            if (i > 0 && level <= best) continue;
            best = level;
            found = i;
        }
        return found;
    }

    void addHarmonics(Grain& grain, const Storage& weights) const noexcept {
        grain.add(groups_[0]);
        const std::int64_t wanted = weights.empty() ? recipe_.n() : weights.frames + 1;
        for (int k = 2; k <= std::min<std::int64_t>(wanted, kMaxTogether); ++k) {
            if (2 * k * groups_[0].range.count >= grain.length) break;  // it would only alias
            grain.add(groups_[0], recipe_.amount * (weights.empty() ? 1.0 / k : Tables::at(weights, k - 2)),
                      k);
        }
    }

    void merge(Grain& grain) const noexcept {
        for (int i = 0; i < size_; ++i) {
            grain.add(groups_[i], 1.0 / size_);
            grain.length = std::max(grain.length, groups_[i].length);
        }
        if (recipe_.transform == Transform::Average) grain.length = whole_.length / size_;
    }

    /// From 0 to below 1, by SplitMix64.
    double uniform() noexcept {
        std::uint64_t z = random_ += 0x9e3779b97f4a7c15;
        z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
        z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
        return static_cast<double>((z ^ (z >> 31)) >> 11) * 0x1p-53;
    }

    double sampleRate_;
    std::uint64_t random_;
    double share_ = 0;         // of a bar that is due for treatment
    double owed_ = 0;          // frames by which a transposition is behind its input
    int turn_ = 0;             // within the n of an omission
    double usualSeconds_ = 0;  // a running mean of the lengths that a filter has seen
    int seen_ = 0;

    Recipe recipe_;
    Group whole_;
    std::array<Group, kMaxTogether> groups_{};
    std::array<int, kMaxTogether> order_{};
    int size_ = 0;
    bool isTreated_ = false;
    double speed_ = 1;
    int grains_ = 0;
    int done_ = 0;
};

}  // namespace wellenwerk::wavesets::fx
