// A recording's energy by the millisecond. It places an onset more exactly than a spectrum can.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

namespace wellenwerk::turntable::onsets {

class Envelope {
public:
    explicit Envelope(double sampleRate)
        : step_(static_cast<int>(std::lround(sampleRate / 1000))), stepSeconds_(step_ / sampleRate) {}

    /// The energy is that of the slope, which favours attacks over the ring of earlier notes.
    void push(const std::vector<float>& samples) {
        waiting_.insert(waiting_.end(), samples.begin(), samples.end());
        std::size_t start = 0;
        for (; start + step_ < waiting_.size(); start += step_) {
            const float* from = &waiting_[start];
            float energy = 0;
            for (std::size_t i = 0; i < step_; ++i)
                energy += (from[i + 1] - from[i]) * (from[i + 1] - from[i]);
            energies_.push_back(energy);
        }
        waiting_.erase(waiting_.begin(), waiting_.begin() + static_cast<std::ptrdiff_t>(start));
    }

    /// Takes in the last samples, short of a step. The cut after them is no slope.
    void finish() { push(std::vector<float>(step_ - 1, waiting_.back())); }

    /// Whether the moment from here on far outdoes all of the 40 ms before.
    bool isSudden(double time) const {
        const long at = std::lround(time / stepSeconds_);
        return most(at, 8) > 3 * most(at - 42, 40);
    }

    /// The start of the click that a frame's time lies in or next to: a sound of up to 50 ms with quiet
    /// around it.
    std::optional<double> clickNear(double time) const {
        const long centre = std::lround(time / stepSeconds_);
        const double quiet = 0.01 * most(centre - 50, 75);
        long first = centre - 75;
        while (first < centre + 25 && most(first, 1) <= quiet) ++first;
        if (quiet == 0 || first < centre - 50 || most(first + 51, 25) > quiet) return {};
        return static_cast<double>(first) * stepSeconds_;
    }

    /// Whether a sound is cut off here. That splashes over the spectrum, much as an attack does.
    bool isEnding(double time) const {
        const long at = std::lround(time / stepSeconds_);
        return mean(at + 20, 20) < 0.01 * mean(at - 40, 20) && mean(at - 15, 35) < 1.5 * mean(at - 40, 20);
    }

    /// The start of the steepest rise near a frame's time, or that time if nothing rises clearly.
    double attackNear(double time) const {
        const long centre = std::lround(time / stepSeconds_);
        const double floor = 0.003 * mean(centre - 15, 45) + 1e-30;
        double steepest = 2;
        for (long at = std::max(0L, centre - 15); at <= centre + 25; ++at) {
            const double rise = (mean(at, 1) + mean(at, 3) + mean(at, 8)) / 3 / (mean(at - 12, 12) + floor);
            if (rise <= steepest) continue;
            steepest = rise;
            time = static_cast<double>(at) * stepSeconds_;
        }
        return time;
    }

private:
    double mean(long first, long count) const {
        double total = 0;
        const long end = std::min(first + count, static_cast<long>(energies_.size()));
        for (long i = std::max(0L, first); i < end; ++i) total += energies_[i];
        return total / static_cast<double>(count);
    }

    double most(long first, long count) const {
        float found = 0;
        const long end = std::min(first + count, static_cast<long>(energies_.size()));
        for (long i = std::max(0L, first); i < end; ++i) found = std::max(found, energies_[i]);
        return found;
    }

    std::size_t step_;
    double stepSeconds_;
    std::vector<float> waiting_{0.0f};
    std::vector<float> energies_;
};

}  // namespace wellenwerk::turntable::onsets
