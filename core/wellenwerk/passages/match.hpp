// What a passage search is asked, and what it answers.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

namespace wellenwerk::passages {

/// A passage of the source, in seconds.
struct Mark {
    double start = 0, end = 0;
};

struct SearchOptions {
    double threshold = 0.5;  ///< The least score of a match.
    int transpositions = 0;  ///< Also search so many semitones up and down: at most 12.
    double maxTempo = 2;     ///< A match may be so many times faster or slower on the whole.
    int maxWarp = 3;  ///< And so many from moment to moment, from 1 to 4: the time map's steepest slope.
    bool isSource = false;  ///< The target is the source, so each mark's own place is left out.
    int threads = 0;        ///< 0 uses every core.
    double maxSlope = 4;    ///< Narrows `maxWarp` to any ratio, by leaving out the matches beyond it.
};

/// Hears of the share that is done, and cancels by returning false. Called from any thread, one at a time.
using Progress = std::function<bool(double)>;

struct Match {
    /// The same place in the music, in seconds of each recording.
    struct Point {
        double source, target;
    };

    double start = 0, end = 0;   ///< In seconds of the target.
    double score = 0;            ///< From 0 to 1.
    int transposition = 0;       ///< Semitones above the mark.
    std::vector<Point> timeMap;  ///< From the start to the end, about ten points a second.

    /// Beyond the match, both give its nearer end.
    double toTarget(double sourceTime) const { return follow(sourceTime, &Point::source, &Point::target); }
    double toSource(double targetTime) const { return follow(targetTime, &Point::target, &Point::source); }

private:
    double follow(double time, double Point::*from, double Point::*to) const {
        if (timeMap.empty()) return time;
        const auto next = std::partition_point(timeMap.begin(), timeMap.end(),
                                               [&](const Point& point) { return point.*from <= time; });
        if (next == timeMap.begin()) return timeMap.front().*to;
        if (next == timeMap.end()) return timeMap.back().*to;
        const Point &a = next[-1], &b = *next;
        return a.*to + (b.*to - a.*to) * (time - a.*from) / (b.*from - a.*from);
    }
};

}  // namespace wellenwerk::passages
