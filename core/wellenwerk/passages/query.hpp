// One mark with the music around it, and how it is placed in a target.
#pragma once
// IWYU pragma: private

#include <optional>

#include "wellenwerk/passages/score.hpp"
#include "wellenwerk/passages/tempo_limits.hpp"
#include "wellenwerk/passages/warping.hpp"

namespace wellenwerk::passages {

/// A target, with silence at both ends for the music around a mark to run into.
struct Target {
    static constexpr int kMargin = 48;  ///< In coarse frames.

    explicit Target(const Features& recording)
        : features(recording),
          coarse(Sequence::coarse(recording, fineFrame(0), recording.size() / Sequence::kCoarse + 2 * kMargin,
                                  0)) {}
    static int fineFrame(int column) noexcept { return (column - kMargin) * Sequence::kCoarse; }

    const Features& features;
    Sequence coarse;
};

class Query {
public:
    /// `mark` lies within the source and is not silent. The query is `shift` pitch bands higher than it.
    Query(const Features& source, Mark mark, int shift)
        : mark_(mark),
          rate_(source.frameRate),
          core_(sounding(source, mark)),
          window_(surroundings(source, core_)),
          fine_(Sequence::fine(source, window_.first, window_.end - window_.first, shift)),
          coarse_(Sequence::coarse(source, window_.first, (fine_.size() + kCoarse - 1) / kCoarse, shift)),
          attacks_(attacksIn(source, window_)),
          novelty_(fine_.size()) {
        constexpr int kLag = 15;
        for (int row = 0; row < fine_.size(); ++row) {
            const float weight = fine_.weight(row) * fine_.weight(row);
            const float old = row < kLag ? weight / 2 : likeness(fine_, row, fine_, row - kLag);
            novelty_[row] = std::clamp((weight - old) / 0.6f, 0.0f, weight);
        }
    }

    /// The places worth a closer look, for the mark with its surroundings and for the mark alone.
    template <class GoOn>
    std::array<std::vector<Candidate>, 2> candidates(const Target& target, int warp, const GoOn& goOn) const {
        const int last = coarse_.size() - 1;
        const int from = std::max(0, (core_.first - window_.first) / kCoarse - 1);
        const int to = std::min(last, (core_.end - window_.first) / kCoarse + 1);
        const float least = 0.3f;
        return {scan(coarse_, 0, last, target.coarse, warp, least, goOn),
                scan(coarse_, from, to, target.coarse, warp, least, goOn)};
    }

    /// The coarse path through a candidate.
    std::vector<double> sketch(const Target& target, const Candidate& candidate, int warp) const {
        constexpr int kSlack = 3, kDrift = 600;
        std::vector<Columns> band;
        const double slope = static_cast<double>(candidate.lastColumn - candidate.firstColumn) /
                             std::max(1, candidate.lastRow - candidate.firstRow);
        for (int row = 0; row < coarse_.size(); ++row) {
            const int since = row - candidate.firstRow, until = candidate.lastRow - row;
            const int line = candidate.firstColumn + static_cast<int>(slope * since);
            const int low =
                std::max({candidate.firstColumn + std::min(since * warp, since / warp),
                          candidate.lastColumn - std::max(until * warp, until / warp), line - kDrift});
            const int high =
                std::min({candidate.firstColumn + std::max(since * warp, since / warp),
                          candidate.lastColumn - std::min(until * warp, until / warp), line + kDrift});
            band.push_back({low - kSlack, high + kSlack + 1});
        }
        return align(coarse_, target.coarse, std::move(band), warp, 0.03f);
    }

    /// Where a sketch puts the mark's music, in seconds.
    Mark span(const Target& target, const std::vector<double>& sketch) const {
        const auto at = [&](int frame) {
            return guide(sketch, frame - window_.first) / target.features.frameRate;
        };
        return {at(core_.first), at(core_.end - 1)};
    }

    /// Aligns frame by frame near a sketch. Gives nothing if the mark runs out of the target.
    std::optional<Placement> place(const Target& target, const std::vector<double>& sketch,
                                   const SearchOptions& options) const {
        constexpr int kReach = 15;
        const int first = static_cast<int>(guide(sketch, 0)) - kReach;
        const int end = static_cast<int>(guide(sketch, fine_.size() - 1)) + kReach + 1;
        const Sequence columns = Sequence::fine(target.features, first, end - first, 0);
        std::vector<Columns> band;
        for (int row = 0; row < fine_.size(); ++row) {
            const int centre = static_cast<int>(guide(sketch, row)) - first;
            band.push_back({centre - kReach, centre + kReach + 1});
        }
        std::vector<double> path = align(fine_, columns, std::move(band), options.maxWarp, 0.05f);
        if (path.empty()) return std::nullopt;

        Placement placement;
        std::vector<int> pins;
        for (int row = 0; row < fine_.size(); ++row) {
            const int frame = window_.first + row;
            Agreement& part = frame < core_.first ? placement.before
                              : frame < core_.end ? placement.within
                                                  : placement.after;
            const int column = std::max(0, static_cast<int>(std::ceil(path[row])));
            const bool recorded = first + column >= 0 && first + column < target.features.size();
            if (!recorded && &part != &placement.within) continue;
            const float alike = likeness(fine_, row, columns, column);
            if (alike > 0.35f && (attacks_[row] || (!pins.empty() && row - pins.back() > 75)))
                pins.push_back(row);
            part.sum += alike;
            part.weight += fine_.weight(row) * fine_.weight(row);
            part.seconds += novelty_[row] / rate_;
            if (&part == &placement.within && fine_.weight(row) > 0.5f)
                placement.frames.push_back(first + column);
        }

        straighten(path, pins);

        const auto timeAt = [&](int frame) {
            return (first + path[std::min(frame, window_.end - 1) - window_.first]) /
                   target.features.frameRate;
        };
        const auto stretchOf = [&](Columns part) {
            const int last = std::min(part.end, window_.end - 1);
            return (timeAt(last) - timeAt(part.first)) * rate_ / std::max(1, last - part.first);
        };
        const double duration = target.features.duration;
        if (timeAt(core_.first) < -0.3 || timeAt(core_.end) > duration + 0.3) return std::nullopt;

        // Silence beyond the window passes at the mean tempo.
        const auto follow = [&](double time) {
            const int frame = std::clamp(static_cast<int>(time * rate_), window_.first, window_.end - 2);
            const double rest = time * rate_ - frame;
            const double step =
                rest < 0 || rest > 1 ? stretchOf(window_) / rate_ : timeAt(frame + 1) - timeAt(frame);
            return Match::Point{time, timeAt(frame) + rest * step};
        };
        Match& match = placement.match;
        const int steps = static_cast<int>(std::ceil((mark_.end - mark_.start) * 10));
        for (int i = 0; i <= steps; ++i)
            match.timeMap.push_back(follow(mark_.start + (mark_.end - mark_.start) * i / steps));
        placement.inTempo = keepToLimits(match.timeMap, options.maxTempo, options.maxSlope);
        for (Match::Point& point : match.timeMap) point.target = std::clamp(point.target, 0.0, duration);
        match.start = match.timeMap.front().target;
        match.end = match.timeMap.back().target;
        return placement;
    }

private:
    static constexpr int kCoarse = Sequence::kCoarse;

    /// The mark without the silence at its ends.
    static Columns sounding(const Features& source, Mark mark) {
        Columns core{source.frameAt(mark.start), source.frameAt(mark.end)};
        while (!source.sounds(core.first)) ++core.first;
        while (!source.sounds(core.end - 1)) --core.end;
        return core;
    }

    /// The shorter the mark, the more of the music on either side.
    static Columns surroundings(const Features& source, Columns core) {
        int heard = 0;
        for (int frame = core.first; frame < core.end; ++frame) heard += source.sounds(frame);
        const int side = std::max(75, (500 - heard) / 2);
        return {std::max(0, core.first - side), std::min(source.size(), core.end + side)};
    }

    /// The frames at which notes begin.
    static std::vector<bool> attacksIn(const Features& source, Columns window) {
        std::vector<int> strengths(window.end - window.first);
        const int count = static_cast<int>(strengths.size());
        for (int i = 0; i < count; ++i) {
            for (const std::int8_t rise : source.frames[window.first + i].onset) strengths[i] += rise * rise;
        }
        const auto strongest = [&](int i, int reach) {
            return *std::max_element(strengths.data() + std::max(0, i - reach),
                                     strengths.data() + std::min(count, i + reach + 1));
        };
        std::vector<bool> attacks(count);
        for (int i = 0; i < count; ++i) {
            attacks[i] =
                strengths[i] > 900 && strengths[i] == strongest(i, 3) && 10 * strengths[i] > strongest(i, 15);
        }
        return attacks;
    }

    /// A note dies away alike at any tempo, so only the onsets that agree tell the time. The path goes
    /// straight from each of these to the next, and on at their mean tempo.
    static void straighten(std::vector<double>& path, const std::vector<int>& pins) {
        if (pins.size() < 3) return;
        const auto slope = [&](int from, int to) { return (path[to] - path[from]) / (to - from); };
        const auto draw = [&](int pin, double step, int from, int end) {
            for (int row = from; row < end; ++row) path[row] = path[pin] + step * (row - pin);
        };
        const double mean = slope(pins.front(), pins.back());
        draw(pins.front(), mean, 0, pins.front());
        for (std::size_t i = 1; i < pins.size(); ++i)
            draw(pins[i - 1], slope(pins[i - 1], pins[i]), pins[i - 1] + 1, pins[i]);
        draw(pins.back(), mean, pins.back() + 1, static_cast<int>(path.size()));
    }

    /// The target's fine frame for one of ours.
    static double guide(const std::vector<double>& sketch, int row) {
        const int last = static_cast<int>(sketch.size()) - 1, index = std::min(row / kCoarse, last);
        const double slope = index < last ? sketch[index + 1] - sketch[index] : 1;
        return Target::fineFrame(0) + sketch[index] * kCoarse + slope * (row - index * kCoarse);
    }

    Mark mark_;
    double rate_;
    Columns core_, window_;  ///< In fine frames of the source.
    Sequence fine_, coarse_;
    std::vector<bool> attacks_;
    std::vector<float> novelty_;  ///< How far each fine frame differs from the music 0.3 s before: 0 to 1.
};

}  // namespace wellenwerk::passages
