// Streaming subsequence dynamic time warping (DTW), after SPRING (Sakurai, Faloutsos and Yamamuro, 2007).
#pragma once
// IWYU pragma: private

#include "wellenwerk/passages/live/features.hpp"

namespace wellenwerk::passages::live {

/// The best alignment of a passage's first frames that ends now.
struct Path {
    float sum = 0;     ///< Of similarities: each frame of the passage counts once.
    int length = 0;    ///< In frames of the input. 0 means that there is no such alignment.
    float moment = 0;  ///< The sum of each row's column, times twice the row's distance from the middle one.

    /// From the straight line that fits it best. Its ends alone would mislead: a last note has no sure
    /// length.
    float tempo(int rows) const noexcept {
        const auto n = static_cast<float>(rows);
        return moment > 0 ? n * (n * n - 1) / (6 * moment) : 1;
    }
};

/// Keeps the last few columns of the table. A column is one frame of input, a row one frame of the passage.
class StreamingDtw {
public:
    StreamingDtw(int mostRows, Arena& arena) noexcept : likeness_(arena.take<float>(mostRows)) {
        for (Path*& column : columns_) column = arena.take<Path>(mostRows);
    }

    void clear() noexcept { known_ = -1; }

    void beginColumn() noexcept {
        std::rotate(columns_.begin(), columns_.end() - 1, columns_.end());
        known_ = std::min(known_ + 1, kLongestStep);
    }

    /// Fills the new column from row `first` to before `end`. Call it for all `rows`, in order.
    void fill(const Feature* passage, int rows, const Feature& heard, int first, int end) noexcept {
        for (int row = first; row < end; ++row) {
            likeness_[row] = similarity(passage[row], heard);
            Path best{likeness_[row], row == 0 ? 1 : 0};
            const auto consider = [&](int up, int back, float gain) {
                if (back > known_) return;
                const Path& from = columns_[back][row - up];
                if (from.length == 0 || (best.length > 0 && from.sum + gain <= best.sum)) return;
                const int length = from.length + back, lever = up * (2 * row - up + 2 - rows);
                best = {from.sum + gain, length, from.moment + static_cast<float>(lever * (length - 1))};
            };
            float gathered = 0;
            for (int step = 1; step <= std::min(kLongestStep, row); ++step) {
                const float penalty = kStepPenalties[step - 1];
                gathered += likeness_[row + 1 - step];
                consider(step, 1, gathered - penalty);                      // faster than the passage
                if (step > 1) consider(1, step, likeness_[row] - penalty);  // slower
            }
            columns_[0][row] = best;
        }
    }

    Path at(int row) const noexcept { return columns_[0][row]; }

private:
    /// Steps of 2 give half and double tempo. Those of 3 leave room for rubato there.
    static constexpr int kLongestStep = 3;
    static constexpr std::array<float, kLongestStep> kStepPenalties{0, 0.05f, 0.4f};

    float* likeness_;
    std::array<Path*, kLongestStep + 1> columns_{};  // the newest first
    int known_ = -1;                                 // how many earlier columns are valid
};
using Warp = StreamingDtw;

struct Match {
    float score = 0;
    int length = 0;  ///< In frames of the input.
    float tempo = 0;
};

/// Picks one match for each occurrence: the best, once kWait frames have brought no better one.
class PeakPicker {
public:
    static constexpr int kWait = 12;

    /// Takes the match that ends at this frame. Returns whether `best()` is now final.
    bool hear(Match match, float threshold) noexcept {
        sinceFound_ = std::min(sinceFound_ + 1, kLongAgo);
        const bool isNew = match.length > 0 && 4 * sinceFound_ >= 3 * match.length;
        if (isNew && match.score >= threshold && (wait_ == 0 || match.score > best_.score + kMargin)) {
            best_ = match;
            wait_ = kWait;
            return false;
        }
        if (wait_ == 0 || --wait_ > 0) return false;
        sinceFound_ = kWait;
        return true;
    }

    Match best() const noexcept { return best_; }

private:
    static constexpr int kLongAgo = 1 << 20;
    static constexpr float kMargin = 0.002f;  // so that a last note that rings on does not put the end off

    Match best_;
    int wait_ = 0;
    int sinceFound_ = kLongAgo;  // frames since the last occurrence ended
};
using Judge = PeakPicker;

}  // namespace wellenwerk::passages::live
