// From the likeness along a path to a score that means the same for every passage.
#pragma once
// IWYU pragma: private

#include "wellenwerk/passages/match.hpp"
#include "wellenwerk/passages/warping.hpp"

namespace wellenwerk::passages {

/// The likeness along a stretch of a path.
struct Agreement {
    double sum = 0, weight = 0;
    double seconds = 0;  ///< Of music that moves. A held chord counts for little, since many pieces have it.

    double mean() const noexcept { return sum / (weight + 1e-6); }
    Agreement operator+(const Agreement& other) const noexcept {
        return {sum + other.sum, weight + other.weight, seconds + other.seconds};
    }
};

/// A match that is yet to be scored.
struct Placement {
    Match match;
    Agreement before, within, after;
    bool inTempo = true;
    std::vector<int> frames;  ///< The target's, for each of the mark's that sounds.

    Agreement around() const noexcept { return before + after; }
    Agreement whole() const noexcept { return before + within + after; }
};

/// Maps 0, `middle` and 1 to 0, 0.5 and 1.
inline double graded(double value, double middle) noexcept {
    return std::clamp(value < middle ? value / middle / 2 : 1 - (1 - value) / (1 - middle) / 2, 0.0, 1.0);
}

/// Above 0.5 where the mark, alone or with the music on either side, agrees better than unrelated music of
/// that length does. Like the spread of any mean, chance falls with the root of the length.
inline double evidence(const Placement& place) noexcept {
    double best = 0;
    for (const Agreement& part :
         {place.within, place.before + place.within, place.within + place.after, place.whole()}) {
        const double chance = std::min(0.97, 0.37 + 0.44 / std::sqrt(part.seconds + 1e-6));
        best = std::max(best, graded(part.mean(), chance));
    }
    // Surroundings cannot stand in for a mark that is not there.
    return std::min(best, place.within.mean() / 0.7);
}

/// How alike two placements of one mark sound in the target.
inline double kinship(const Features& target, const Placement& a, const Placement& b) {
    if (a.frames.empty()) return 0;
    const auto sequenceOf = [&](const std::vector<int>& frames) {
        return Sequence::fine(target, frames.front() - 2, frames.back() - frames.front() + 5, 0);
    };
    const Sequence rows = sequenceOf(a.frames), columns = sequenceOf(b.frames);
    Agreement agreement;
    for (std::size_t i = 0; i < a.frames.size(); ++i) {
        const int row = a.frames[i] - a.frames.front() + 2, column = b.frames[i] - b.frames.front() + 2;
        float best = 0;
        for (int near = column - 2; near <= column + 2; ++near)
            best = std::max(best, likeness(rows, row, columns, near));
        agreement = agreement +
                    Agreement{best, rows.weight(row) * std::max(rows.weight(row), columns.weight(column))};
    }
    return agreement.mean();
}

/// Scores the placements of one mark in one key. The surest stands on its evidence. The others must be that
/// same music again, which is a finer test, and one that a short mark can pass in other surroundings.
inline void score(const Features& target, std::vector<Placement>& placements) {
    if (placements.empty()) return;
    const auto rank = [](const Placement& place) {
        const double sure = evidence(place);
        return sure < 0.5 ? sure - 2 : sure + place.whole().mean();
    };
    const Placement& best = *std::max_element(placements.begin(), placements.end(),
                                              [&](auto& a, auto& b) { return rank(a) < rank(b); });
    // No second playing agrees better than 0.9, though the mark's own place does.
    const auto share = [](const Agreement& part, const Agreement& of) {
        return std::min(part.weight, of.weight) < 1
                   ? 1
                   : std::min(1.0, part.mean() / std::clamp(of.mean(), 0.1, 0.9));
    };
    constexpr double kSame = 0.84;  // from here on it is the same music
    const double ceiling = evidence(best);
    for (Placement& place : placements) {
        const double own = share(place.within, best.within), around = share(place.around(), best.around());
        double sameness = 1;
        if (&place != &best) {
            // One file may hold several performances, which are less akin than a pianist's own repeats.
            const double kin = own < 0.7 ? own : kinship(target, best, place);
            sameness = std::max((own + kin) / 2 - (1 - around) / 10, std::min(own, around) - 0.07);
        }
        place.match.score = std::clamp(
            sameness < kSame ? 0.5 + 2 * (sameness - kSame) : graded(sameness, kSame), 0.0, ceiling);
    }
}

}  // namespace wellenwerk::passages
