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

inline double scoreOf(const Placement& p) {
    return std::clamp((p.before + p.within + p.after).mean() - 0.1, 0.0, 1.0);
}

/// Looks closely at candidates, best first, until several in a row have failed.
template <class GoOn>
void collect(const Query& query, const Target& target, const SearchOptions& options, const GoOn& goOn,
             std::vector<Placement>& placements) {
    std::vector<Mark> seen;
    for (const std::vector<Candidate>& candidates : query.candidates(target, options.maxWarp, goOn)) {
        int failures = 0;
        for (const Candidate& candidate : candidates) {
            if (failures >= 3 || !goOn()) break;
            const std::vector<double> sketch = query.sketch(target, candidate, options.maxWarp);
            if (sketch.empty()) continue;
            const Mark span = query.span(target, sketch);
            const auto same = [&](Mark other) {
                return std::abs(other.start - span.start) + std::abs(other.end - span.end) <
                       0.3 + (span.end - span.start) / 4;
            };
            if (std::any_of(seen.begin(), seen.end(), same)) continue;
            seen.push_back(span);
            std::optional<Placement> placement = query.place(target, sketch, options);
            if (placement)
                placement->match.score = scoreOf(*placement), placement->coarse = candidate.likeness;
            failures = placement && placement->match.score >= options.threshold ? 0 : failures + 1;
            if (placement) placements.push_back(std::move(*placement));
        }
    }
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
        const std::size_t first = placements.size();
        collect(Query(source, mark, shift), target, options, goOn, placements);
        const int semitones = std::clamp(static_cast<int>(std::lround(shift - apart)),
                                         -options.transpositions, options.transpositions);
        for (std::size_t i = first; i < placements.size(); ++i) placements[i].match.transposition = semitones;
    }
    std::stable_sort(placements.begin(), placements.end(),
                     [](auto& a, auto& b) { return a.match.score > b.match.score; });
    std::vector<Match> matches;
    for (Placement& placement : placements) {
        const Mark span{placement.match.start, placement.match.end};
        const auto taken = [&](const Match& other) { return overlap(span, {other.start, other.end}); };
        if (placement.match.score < options.threshold || (options.isSource && overlap(span, mark))) continue;
        if (std::none_of(matches.begin(), matches.end(), taken))
            matches.push_back(std::move(placement.match));
    }
    std::sort(matches.begin(), matches.end(), [](auto& a, auto& b) { return a.start < b.start; });
    return matches;
}

}  // namespace detail

/// For each mark, its matches in the order of time. A silent mark has none, and so have all after a cancel.
inline std::vector<std::vector<Match>> search(const Features& source, const std::vector<Mark>& marks,
                                              const Features& target, SearchOptions options = {},
                                              const Progress& progress = {}) {
    options.transpositions = std::clamp(options.transpositions, 0, 12);
    options.maxWarp = std::clamp(options.maxWarp, 1, Warping::kMaxWarp);
    options.maxTempo = std::max(1.0, options.maxTempo);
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
