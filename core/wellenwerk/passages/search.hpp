// Finds marked passages of one recording in another. Not for the audio thread.
//
//   FeatureExtractor extractor(sampleRate);  // or FeatureCache::find
//   extractor.push(samples, count);          // as often as it takes
//   const Features source = extractor.finish();
//   const auto matches = search(source, marks, target);
#pragma once

#include "wellenwerk/passages/parallel.hpp"
#include "wellenwerk/passages/query.hpp"

namespace wellenwerk::passages {

/// Whether a mark holds less than a tenth of a second of anything but silence and steady noise. So does one
/// that lies outside the recording.
inline bool isSilent(const Features& source, Mark mark) {
    int heard = 0;
    for (int i = source.frameAt(mark.start); i < source.frameAt(mark.end); ++i) heard += source.sounds(i);
    return heard < 5;
}

namespace detail {

/// By more than a quarter of the shorter.
inline bool overlap(Mark a, Mark b) {
    return std::min(a.end, b.end) - std::max(a.start, b.start) >
           std::min(a.end - a.start, b.end - b.start) / 4;
}

/// Neighbours that overlap a little meet in the middle.
inline void separate(Match& earlier, Match& later) {
    if (earlier.end <= later.start) return;
    const double border = (earlier.end + later.start) / 2;
    earlier.end = later.start = border;
    for (Match::Point& point : earlier.timeMap) point.target = std::min(point.target, border);
    for (Match::Point& point : later.timeMap) point.target = std::max(point.target, border);
}

/// Looks closely at candidates, best first, until three in a row have failed.
template <class GoOn>
std::vector<Placement> collect(const Query& query, const Target& target, const SearchOptions& options,
                               const GoOn& goOn) {
    std::vector<Placement> placements;
    std::vector<Mark> seen;
    double bar = 1;  // How well the mark alone must agree, once it has been found.
    for (const std::vector<Candidate>& candidates : query.candidates(target, options.maxWarp, goOn)) {
        int failures = 0;
        for (const Candidate& candidate : candidates) {
            if (failures == 3 || !goOn()) break;
            const std::vector<double> sketch = query.sketch(target, candidate, options.maxWarp);
            if (sketch.empty()) continue;
            const Mark span = query.span(target, sketch);
            const auto same = [&](Mark other) {
                return std::abs(other.start - span.start) + std::abs(other.end - span.end) <
                       0.3 + (span.end - span.start) / 4;
            };
            if (std::any_of(seen.begin(), seen.end(), same)) continue;
            ++failures;
            std::optional<Placement> placement = query.place(target, sketch, options);
            if (!placement) continue;
            seen.push_back(span);
            const bool sure = evidence(*placement) >= std::min(0.5, options.threshold);
            if (sure && bar == 1) bar = 0.85 * std::min(0.9, placement->within.mean());
            if (sure || placement->within.mean() > bar) failures = 0;
            placements.push_back(std::move(*placement));
        }
    }
    score(target.features, placements);
    return placements;
}

template <class GoOn>
std::vector<Match> find(const Features& source, Mark mark, const Target& target, const SearchOptions& options,
                        const GoOn& goOn) {
    if (isSilent(source, mark) || source.size() < 2) return {};
    mark = {std::max(0.0, mark.start), std::min(source.duration, mark.end)};
    // Tunings on either side of a quarter tone put the same note into neighbouring bands.
    const double apart = (source.tuning - target.features.tuning) / 100;
    const int lowest = -options.transpositions - (apart < -0.5),
              highest = options.transpositions + (apart > 0.5);
    std::vector<Placement> placements;
    for (int shift = lowest; shift <= highest && goOn(); ++shift) {
        const int semitones = std::clamp(static_cast<int>(std::lround(shift - apart)),
                                         -options.transpositions, options.transpositions);
        for (Placement& placement : collect(Query(source, mark, shift), target, options, goOn)) {
            placement.match.transposition = semitones;
            placements.push_back(std::move(placement));
        }
    }
    std::stable_sort(placements.begin(), placements.end(), [](auto& a, auto& b) {
        return std::pair(a.match.score, a.whole().mean()) > std::pair(b.match.score, b.whole().mean());
    });
    std::vector<Match> matches;
    std::vector<Mark> taken;
    for (Placement& placement : placements) {
        const Mark span{placement.match.start, placement.match.end};
        const auto inTheWay = [&](Mark other) { return overlap(span, other); };
        if (placement.match.score < options.threshold || (options.isSource && overlap(span, mark))) continue;
        if (std::any_of(taken.begin(), taken.end(), inTheWay)) continue;
        taken.push_back(span);  // Even out of tempo, or a worse fit of the same music would take its place.
        if (placement.inTempo) matches.push_back(std::move(placement.match));
    }
    std::sort(matches.begin(), matches.end(), [](auto& a, auto& b) { return a.start < b.start; });
    for (std::size_t i = 1; i < matches.size(); ++i) separate(matches[i - 1], matches[i]);
    return matches;
}

}  // namespace detail

/// For each mark, its matches in the order of time. A silent mark has none, and so have all after a cancel.
inline std::vector<std::vector<Match>> search(const Features& source, const std::vector<Mark>& marks,
                                              const Features& target, SearchOptions options = {},
                                              const Progress& progress = {}) {
    options.transpositions = std::clamp(options.transpositions, 0, 12);
    options.maxWarp = std::clamp(options.maxWarp, 1, Warping::kMaxWarp);
    options.maxSlope = std::clamp<double>(options.maxSlope, 1, options.maxWarp);
    options.maxTempo = std::clamp(options.maxTempo, 1.0, options.maxSlope);
    const Target prepared(target);
    std::vector<std::vector<Match>> matches(marks.size());
    std::atomic<bool> cancelled{false};
    std::mutex mutex;
    double done = 0;
    const auto report = [&](int finished) {
        const std::lock_guard lock(mutex);
        done += finished;
        if (progress && !cancelled && !progress(done / static_cast<double>(marks.size()))) cancelled = true;
    };
    inParallel(static_cast<int>(marks.size()), options.threads, [&](int i) {
        unsigned asked = 0;
        const auto goOn = [&] {
            if (++asked % 512 == 0) report(0);
            return !cancelled;
        };
        matches[i] = detail::find(source, marks[i], prepared, options, goOn);
        report(1);
    });
    if (cancelled) matches.assign(marks.size(), {});
    return matches;
}

}  // namespace wellenwerk::passages
