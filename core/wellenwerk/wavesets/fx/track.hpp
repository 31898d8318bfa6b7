#pragma once
// IWYU pragma: private

#include "wellenwerk/wavesets/loop.hpp"
#include "wellenwerk/wavesets/recorder.hpp"

namespace wellenwerk::wavesets::fx {

class Track;

/// Wavesets in a row, ready to be played.
struct Group {
    const Track* track = nullptr;
    Range range;
    Loop loop{};
    std::uint32_t began = 0;  ///< When its first frame came in.
    double length = 0;        ///< In frames of the output.
};

/// One input with a store of its own, as it was at a given moment. Pauses are not stored: each leaves a gap
/// in the wavesets' times, and no group spans one.
class Track {
public:
    /// `scale` is the frames of output that one of its own frames lasts.
    Track(const Geometry& geometry, double sampleRate, Arena& arena, double scale = 1) noexcept
        : geometry_(geometry),
          sampleRate_(sampleRate),
          scale_(scale),
          words_(arena.take<float>(geometry.words())),
          recorder_(geometry.channels, sampleRate, arena) {}

    static Geometry withRoomFor(int frames, int wavesets, int channels) noexcept {
        return {channels, frames + 2 * kMaxFrames, frames + 3 * kMaxFrames, wavesets, wavesets + 1};
    }

    void start() noexcept {
        store_ = Store(words_, geometry_.words());
        store_.format(geometry_, sampleRate_);
    }

    void record(const Settings& settings, const float* const* sounds, int frames,
                std::uint32_t time) noexcept {
        recorder_.configure(settings);
        for (int frame = 0; frame < frames; ++frame) {
            recorder_.listen(sounds, frame);
            stillFor_ = recorder_.isStill() ? stillFor_ + 1 : 0;
            if (stillFor_ > kPauseSeconds * sampleRate_) recorder_.interrupt();
            recorder_.record(store_, time + static_cast<std::uint32_t>(frame));
        }
        recorder_.finish(store_);
    }

    /// After frames that it has not heard.
    void forget() noexcept { recorder_.forget(); }

    /// Shows the wavesets that were complete before `now`, and began at most `maxAge` frames ago.
    void moveTo(std::uint32_t now, double maxAge) noexcept {
        now_ = now;
        first_ = std::max(first_, store_.header.first);
        next_ = std::max(next_, first_);
        const auto isPast = [now](std::uint32_t time) { return static_cast<std::int32_t>(now - time) > 0; };
        while (next_ < store_.header.next && isPast(ended(next_))) ++next_;
        while (first_ < next_ && age(began(first_)) > maxAge) ++first_;
    }

    const Store& store() const noexcept { return store_; }
    std::uint64_t first() const noexcept { return first_; }
    std::uint64_t next() const noexcept { return next_; }
    bool empty() const noexcept { return first_ == next_; }

    std::uint32_t ended(std::uint64_t waveset) const noexcept {
        return store_.whole(Column::Birth, store_.slot(waveset));
    }
    std::uint32_t began(std::uint64_t waveset) const noexcept {
        return ended(waveset) - store_.whole(Column::Frames, store_.slot(waveset));
    }
    bool followsGap(std::uint64_t waveset) const noexcept { return began(waveset) != ended(waveset - 1); }
    double age(std::uint32_t time) const noexcept { return now_ - time; }

    /// The start of the newest `count` wavesets, less those older than `maxAge`. It is not empty.
    std::uint64_t newest(std::uint64_t count, double maxAge) const noexcept {
        std::uint64_t low = next_ - std::min(count, next_ - first_);
        std::uint64_t high = next_ - 1;
        while (low < high) {
            const std::uint64_t middle = low + (high - low) / 2;
            if (age(began(middle)) > maxAge) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /// How many of `count` wavesets from `first` on are there and fit in `room` frames, but at least one.
    int fitting(std::uint64_t first, int count, double room) const noexcept {
        const std::uint32_t start = began(first);
        int found = 1;
        while (found < count && first + found < next_ && !followsGap(first + found) &&
               ended(first + found) - start <= room) {
            ++found;
        }
        return found;
    }

    Group group(const Range& range) const noexcept {
        const Loop loop = Loop::of(store_, range, false).value_or(Loop{0, 0, kOneFrame, 0, false});
        return {this, range, loop, began(range.first), static_cast<double>(loop.length) * kFraction * scale_};
    }

private:
    /// A signal that stands still for so long has paused. That is half a period at 25 Hz.
    static constexpr double kPauseSeconds = 0.02;

    Geometry geometry_;
    double sampleRate_;
    double scale_;
    float* words_;
    Recorder recorder_;
    Store store_;
    std::int64_t stillFor_ = 0;
    std::uint32_t now_ = 0;
    std::uint64_t first_ = 0;
    std::uint64_t next_ = 0;
};

/// Reads one channel of a group, at places from 0 to 1. A mono track serves every channel.
class GroupReader {
public:
    GroupReader() = default;
    GroupReader(const Group& group, int channel) noexcept {
        const Store& store = group.track->store();
        channel %= store.geometry().channels;
        ring_ = store.ring(channel);
        ringFrames_ = store.geometry().ringFrames;
        place_ = group.loop.place;
        begin_ = static_cast<double>(group.loop.begin) * kFraction;
        length_ = static_cast<double>(group.loop.length) * kFraction;
        edges_ = {group.loop.edge(store, channel, false), group.loop.edge(store, channel, true)};
    }

    /// Lagrange's cubic.
    float at(double place) const noexcept {
        const double position = begin_ + place * length_;
        const int whole = static_cast<int>(position);
        const auto t = static_cast<float>(position - whole);
        const float* x = frame(whole);
        const float slope = x[1] - x[0];
        const float bend = slope - (x[0] - x[-1]);
        const float twist = (x[2] - x[-1]) - 3 * slope;
        return x[0] + t * (slope + (t - 1) * (0.5f * bend + (t + 1) * (1.0f / 6) * twist));
    }

    /// The line between its two ends. It is zero in a channel that was cut.
    float baseline(double place) const noexcept {
        return edges_[0] + (edges_[1] - edges_[0]) * static_cast<float>(place);
    }

    float peak() const noexcept {
        float most = 0;
        for (int i = 1; i <= lastFrame(); ++i) most = std::max(most, std::abs(*frame(i)));
        return most;
    }

    /// The peak from `place` up to where the sign, 1 or -1, ends.
    float peakOfHalf(double place, float sign) const noexcept {
        float most = 0;
        for (int i = static_cast<int>(std::lround(begin_ + place * length_)); i <= lastFrame(); ++i) {
            const float value = sign * *frame(i);
            if (value <= 0 && (most > 0 || i > begin_ + place * length_ + 1)) break;
            most = std::max(most, value);
        }
        return most;
    }

private:
    int lastFrame() const noexcept { return static_cast<int>(begin_ + length_); }
    const float* frame(int offset) const noexcept {
        const int place = place_ + offset;
        return ring_ + (place >= ringFrames_ ? place - ringFrames_ : place);
    }

    const float* ring_ = nullptr;
    int ringFrames_ = 0;
    int place_ = 0;
    double begin_ = 0;
    double length_ = 0;
    std::array<float, 2> edges_{};
};

}  // namespace wellenwerk::wavesets::fx
