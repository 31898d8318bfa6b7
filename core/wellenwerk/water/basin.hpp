// The checked view on a WaterMesh. A reader makes one for each block:
//
//   const Basin basin(block.storage(Id));
//   if (!basin) return Basin::fault(Id);
//   const Basin::Clock clock = basin.clock(block);
//   out[i] = basin.height(clock[i], x, y);
//
// A processor that calls `drop`, `setFinger` or `setField` declares its parameter `.written()`, which makes
// it safe in a ParGroup.
#pragma once

#include "wellenwerk/support/processor.hpp"
#include "wellenwerk/water/moment.hpp"
#include "wellenwerk/water/snapshot.hpp"
#include "wellenwerk/water/surface.hpp"

namespace wellenwerk::water {

class Basin {
public:
    static constexpr int kMostSlots = 64;
    static constexpr int kHistory = 8192;    ///< Frames whose Moment is kept.
    static constexpr int kQueue = 256;       ///< Stones that keep their time. Further ones fall at once.
    static constexpr int kSkinWords = 2064;  ///< Room for a membrane's motion.
    static constexpr int kFingers = 10;
    static constexpr int kFieldSide = 128;
    static constexpr float kFieldSeconds = 0.25f;
    static constexpr int kRaindrops = 1024;  ///< Those that are kept for `raindrop`.
    /// The first word of the fingers, each a `Finger`. sclang writes them with `/b_setn`.
    static constexpr int kFingersOffset = 192;

    struct Size {
        std::int32_t width;
        std::int32_t height;
    };
    struct [[gnu::may_alias]] Stone {
        std::uint32_t time;
        float x;
        float y;
        float force;

        bool isAfter(std::uint32_t now) const noexcept { return time - now - 1 < kHistory; }
    };
    struct [[gnu::may_alias]] Finger {
        float x = 0;
        float y = 0;
        float press = 0;  ///< How deep it is; 0 lifts it.
        float size = 0;   ///< Its diameter, as a share of the basin's width; at 0 it is as large as a stone.
    };
    /// Untrusted, like all of the store.
    struct [[gnu::may_alias]] Header {
        std::uint32_t magic;
        Size most;
        Size next;  ///< Of the step that is being worked out.
        std::uint32_t slot;
        std::uint32_t isMoving;
        std::uint32_t writtenTo;  ///< The time after the last frame that has a Moment.
        std::uint32_t writer;     ///< The ticket of the runner that steps it.
        std::uint32_t tickets;
        std::uint32_t writerLead;
        std::uint32_t stones;
        std::int32_t pushedTop;  ///< The rows of `Pushes` that are not zero.
        std::int32_t pushedBottom;
        float stoneSize;
        float phase;
        Size sizes[kMostSlots];
        std::uint32_t isMissed;  ///< A passing voice has said that it has no runner.
        std::uint32_t logged;    ///< How many stones have entered the queue.
        std::uint32_t skinTime;  ///< The time from which `skin()` goes on.
        Size field;
        float fieldLeft;  ///< The seconds until the field lapses.
        std::uint32_t raindrops;
        std::uint32_t hasMask;  ///< Then `Shores` is above 0 wherever there is water, also at rest.
    };
    /// Surfaces besides the ring of steps. All but `Pushes` are the runner's to use as it likes.
    enum Spare { Pushes, Open, Stiffness, Damping, Present, Previous, Load, Shores, kSpares };

    static constexpr int slotsFor(int width, int height) {
        return std::clamp((1 << 19) / Surface::floatsFor(width, height), 16, kMostSlots);
    }
    static constexpr std::int64_t wordsFor(int width, int height) {
        return kSurfaces +
               std::int64_t{slotsFor(width, height) + kSpares} * Surface::floatsFor(width, height) +
               scratchFor(width, height);
    }
    /// Room for the water mode's transforms, after the last surface.
    static constexpr std::int64_t scratchFor(int width, int height) {
        return std::int64_t{width / 8 * 8 + 16} * (height + 8);
    }
    /// `words` holds `wordsFor(width, height)` zeros.
    static void format(float* words, int width, int height) noexcept {
        Header& header = *reinterpret_cast<Header*>(words);
        header.magic = kMagic;
        header.most = header.next = {width, height};
        for (Size& size : header.sizes) size = header.most;
        header.stoneSize = 5;
        Basin(Storage::interleaved(words, wordsFor(width, height), 1, 0)).takeSnapshot();
    }
    static constexpr Fault fault(int id) { return Fault::about(id, "is not a water basin"); }

    explicit Basin(const Storage& storage) noexcept {
        float* words = storage.words();
        if (!words || storage.frames < kSurfaces) return;
        const Header& found = *reinterpret_cast<const Header*>(words);
        most_ = within(found.most, {kMaxSide, kMaxSide});
        if (found.magic != kMagic || storage.frames != wordsFor(most_.width, most_.height)) return;
        words_ = words;
        slots_ = slotsFor(most_.width, most_.height);
        floats_ = Surface::floatsFor(most_.width, most_.height);
    }
    /// Nothing else may be called unless this holds.
    explicit operator bool() const noexcept { return words_ != nullptr; }

    int width() const noexcept { return surface(newest()).width; }
    int height() const noexcept { return surface(newest()).height; }
    Size most() const noexcept { return most_; }
    /// It is flat, and stays so until something falls. A stone that has yet to land ends the rest.
    bool isResting() const noexcept { return header().isMoving == 0; }

    /// The Moments of a block's frames.
    class Clock {
    public:
        Moment operator[](int frame) const noexcept {
            const float* entry = moments_ + std::size_t{2} * ((start_ + frame * step_) % kHistory);
            const bool isValid = entry[0] >= 0 && entry[0] < slots_;
            return {isValid ? static_cast<int>(entry[0]) : 0, boundedShare(entry[1])};
        }
        /// The runner's time that a frame stands for.
        std::uint32_t time(int frame) const noexcept {
            return start_ + static_cast<std::uint32_t>(frame) * step_;
        }
        /// Whether a runner steps the basin. If none does, time stands still.
        bool isRunning() const noexcept { return step_ != 0; }

    private:
        friend class Basin;
        const float* moments_ = nullptr;
        std::uint32_t start_ = 0;
        std::uint32_t step_ = 1;
        float slots_ = 0;
    };
    /// Exact to the sample after the runner, and one host block late before it.
    Clock clock(const Block& block) const noexcept {
        Clock made;
        made.moments_ = words_ + kMoments;
        made.slots_ = static_cast<float>(slots_);
        made.start_ = block.time;
        const std::uint32_t ahead = header().writtenTo - block.time;
        if (ahead >= static_cast<std::uint32_t>(block.frames) && ahead <= kHistory) return made;
        std::uint32_t delay = static_cast<std::uint32_t>(block.lead) - ahead;
        // In a reblocked synth the runner follows this reader piece by piece, and the delay must not shrink.
        if (ahead == 0 && block.lead > 0) delay = std::max(delay, header().writerLead);
        made.step_ = delay <= header().writerLead && header().writer != 0 ? 1 : 0;
        made.start_ = made.isRunning() ? block.time - delay : header().writtenTo - 1;
        return made;
    }

    /// The three steps of a Moment, oldest first. While the basin is resized their sizes differ.
    std::array<Surface, 3> surfaces(int slot) const noexcept {
        return {surface(before(before(slot))), surface(before(slot)), surface(slot)};
    }
    /// `x` and `y` run from 0 to 1; `Surface::placeOf` gives a mass's own place. Always finite.
    Curve curve(int slot, float x, float y) const noexcept {
        if (isResting()) return {};
        const std::array<Surface, 3> steps = surfaces(slot);
        const float oldest = boundedHeight(steps[0].at(x, y));
        const float middle = boundedHeight(steps[1].at(x, y));
        const float latest = boundedHeight(steps[2].at(x, y));
        return Curve::over(oldest, middle, latest);
    }
    float height(Moment moment, float x, float y) const noexcept {
        return curve(moment.slot, x, y)(moment.phase);
    }

    /// The stone lands with the first step after `time` (`block.time` + frame) that is still to be taken.
    void drop(std::uint32_t time, float x, float y, float force) const noexcept {
        if (force == 0) return;
        header().isMoving = 1;
        if (header().stones >= kQueue) return push(x, y, force);
        queue()[header().stones++] = queue()[kQueue + header().logged++ % kQueue] = {time, x, y, force};
    }

    /// It presses until it is set again. An `id` outside 0 to 9 does nothing.
    void setFinger(int id, const Finger& finger) const noexcept {
        if (id >= 0 && id < kFingers) fingers()[id] = finger;
    }
    /// `id` is from 0 to 9. Always within its ranges.
    Finger finger(int id) const noexcept {
        const Finger found = fingers()[id];
        return {boundedShare(found.x), boundedShare(found.y),
                std::clamp(boundedHeight(found.press), -100.0f, 100.0f), boundedShare(found.size)};
    }

    /// Copies `width` by `height` values, by rows, which push beside the runner's `forces` until the next
    /// call, and for kFieldSeconds at most. Returns false, and changes nothing, unless the sides are 1 to
    /// 128.
    bool setField(const float* values, int width, int height) const noexcept {
        if (std::min(width, height) < 1 || std::max(width, height) > kFieldSide) return false;
        std::copy_n(values, width * height, words_ + kField);
        header().field = {width, height};
        header().fieldLeft = kFieldSeconds;
        return true;
    }

    /// How many drops of rain have fallen. It wraps.
    std::uint32_t raindrops() const noexcept { return header().raindrops; }
    /// One of the last kRaindrops, by its number.
    Stone raindrop(std::uint32_t number) const noexcept {
        const Stone found = rain()[number % kRaindrops];
        return {found.time, boundedShare(found.x), boundedShare(found.y), boundedHeight(found.force)};
    }
    /// The number of the first drop, from `number` on, that is still kept and did not fall before `time`.
    std::uint32_t firstRaindrop(std::uint32_t number, std::uint32_t time) const noexcept {
        std::uint32_t first = raindrops();
        const std::uint32_t kept = std::min<std::uint32_t>(first, kRaindrops);
        while (first != number && raindrops() - first < kept &&
               raindrop(first - 1).time - time < 4 * kHistory)
            --first;
        return first;
    }

    Snapshot snapshot() const noexcept {
        const float* words = words_ + Snapshot::kOffset;
        const auto side = [](float n) { return n >= 1 && n <= Snapshot::kSide ? static_cast<int>(n) : 1; };
        return {words + Snapshot::Heights, side(words[Snapshot::Width]), side(words[Snapshot::Height])};
    }

    // The rest is for the runner.

    Header& header() const noexcept { return *reinterpret_cast<Header*>(words_); }
    int slots() const noexcept { return slots_; }
    int newest() const noexcept { return static_cast<int>(header().slot % static_cast<unsigned>(slots_)); }
    int before(int slot) const noexcept { return (slot == 0 ? slots_ : slot) - 1; }
    int after(int slot) const noexcept { return slot + 1 == slots_ ? 0 : slot + 1; }
    Surface surface(int slot) const noexcept { return plane(kSpares + slot, header().sizes[slot]); }
    /// It has the size of the step that is being worked out.
    Surface spare(Spare which) const noexcept { return plane(which, header().next); }

    Size spareSize() const noexcept { return within(header().next, most_); }
    float* scratch() const noexcept {
        return words_ + kSurfaces + std::ptrdiff_t{slots_ + kSpares} * floats_;
    }

    void record(std::uint32_t time, Moment moment) const noexcept {
        float* entry = words_ + kMoments + std::size_t{2} * (time % kHistory);
        entry[0] = static_cast<float>(moment.slot);
        entry[1] = moment.phase;
    }

    /// Empty once it has lapsed.
    Storage field() const noexcept {
        const int rows = header().fieldLeft > 0 ? std::clamp(header().field.height, 1, kFieldSide) : 0;
        return Storage::interleaved(words_ + kField, std::int64_t{rows} * fieldWidth(), 1, 0);
    }
    int fieldWidth() const noexcept { return std::clamp(header().field.width, 1, kFieldSide); }
    void ageField(float seconds) const noexcept {
        float& left = header().fieldLeft;
        left = left > seconds ? std::min(left, kFieldSeconds) - seconds : 0;
    }

    void noteRaindrop(const Stone& drop) const noexcept { rain()[header().raindrops++ % kRaindrops] = drop; }

    /// These rows of `Pushes` have been added to.
    void notePushes(int top, int bottom) const noexcept {
        Header& state = header();
        state.pushedTop = state.pushedTop < state.pushedBottom ? std::min(state.pushedTop, top) : top;
        state.pushedBottom = std::max(state.pushedBottom, bottom);
        state.isMoving = 1;
    }

    /// In masses.
    float stoneRadius() const noexcept {
        return kLargestStone * boundedShare(header().stoneSize / kLargestStone);
    }

    /// Adds a stone to `Pushes` at once. On a border, the masses on either side share it.
    void push(float x, float y, float force) const noexcept {
        const Surface pushes = spare(Pushes);
        const Surface::Masses columns = Surface::massesAt(x, pushes.width);
        const Surface::Masses rows = Surface::massesAt(y, pushes.height);
        const int count = (columns.last - columns.first + 1) * (rows.last - rows.first + 1);
        for (int row = rows.first; row <= rows.last; ++row) {
            for (int column = columns.first; column <= columns.last; ++column)
                pushMass(column, row, boundedHeight(force) / static_cast<float>(count));
        }
    }

    /// Pushes the waiting stones that are due at `time`.
    void pushStones(std::uint32_t time) const noexcept {
        takeStones(time, [this](float x, float y, float force) { push(x, y, force); });
    }

    /// From `time` to the first waiting stone after it, or `most` if that is less.
    int framesToStone(std::uint32_t time, int most) const noexcept {
        auto frames = static_cast<std::uint32_t>(most);
        for (std::uint32_t i = 0; i < std::min<std::uint32_t>(header().stones, kQueue); ++i)
            frames = std::min(frames - 1, queue()[i].time - time - 1) + 1;
        return static_cast<int>(frames);
    }

    /// Hands the stones that are due at `time` to `land(x, y, force)`.
    template <class Land>
    void takeStones(std::uint32_t time, Land land) const noexcept {
        const std::uint32_t count = std::min<std::uint32_t>(header().stones, kQueue);
        std::uint32_t kept = 0;
        for (std::uint32_t i = 0; i < count; ++i) {
            const Stone stone = queue()[i];
            if (stone.isAfter(time)) {
                queue()[kept++] = stone;
            } else {
                land(stone.x, stone.y, stone.force);
            }
        }
        header().stones = kept;
    }

    /// The last kQueue stones stay here once they are taken, so that every runner's membrane gets them.
    Stone logged(std::uint32_t number) const noexcept { return queue()[kQueue + number % kQueue]; }
    /// Where a membrane leaves its motion for the next runner.
    float* skin() const noexcept { return words_ + kSkin; }

    void takeSnapshot() const noexcept {
        const Surface from = surface(newest());
        const int width = std::min(from.width, Snapshot::kSide);
        const int height = std::min(from.height, Snapshot::kSide);
        float* words = words_ + Snapshot::kOffset;
        words[Snapshot::Width] = static_cast<float>(width);
        words[Snapshot::Height] = static_cast<float>(height);
        words[Snapshot::BasinWidth] = static_cast<float>(from.width);
        words[Snapshot::BasinHeight] = static_cast<float>(from.height);
        words[Snapshot::Serial] = words[Snapshot::Serial] < 1e6f ? words[Snapshot::Serial] + 1 : 0;
        words[Snapshot::Resting] = isResting() ? 1 : 0;
        std::array<int, Snapshot::kSide> columns{};
        for (int i = 0; i < width; ++i) columns[i] = (2 * i + 1) * from.width / (2 * width);
        float* to = words + Snapshot::Heights;
        for (int j = 0; j < height; ++j) {
            const float* row = from.row((2 * j + 1) * from.height / (2 * height));
            for (int i = 0; i < width; ++i) *to++ = row[columns[i]];
        }
    }

private:
    static constexpr std::uint32_t kMagic = 0x42415301;
    static constexpr int kStones = Snapshot::kOffset + 16 + Snapshot::kSide * Snapshot::kSide;
    static constexpr int kMoments = kStones + 2 * 4 * kQueue;  // the queue, then the log
    static constexpr int kSkin = kMoments + 2 * kHistory;
    static constexpr int kField = kSkin + kSkinWords;
    static constexpr int kRain = kField + kFieldSide * kFieldSide;
    static constexpr int kSurfaces = kRain + 4 * kRaindrops;
    static_assert(sizeof(Header) <= sizeof(float) * kFingersOffset);
    static_assert(kFingersOffset + 4 * kFingers <= Snapshot::kOffset);

    void pushMass(int column, int row, float force) const noexcept {
        const Surface pushes = spare(Pushes);
        const float radius = stoneRadius();
        const auto reach = static_cast<int>(std::ceil(radius));
        const int top = std::max(0, row - reach);
        const int bottom = std::min(pushes.height, row + reach + 1);
        const float depth = force / (1 + radius / 8);  // a wide stone sinks for longer
        for (int j = top; j < bottom; ++j) {
            for (int i = std::max(0, column - reach); i < std::min(pushes.width, column + reach + 1); ++i) {
                pushes.row(j)[i] +=
                    depth * stoneShape(static_cast<float>(i - column), static_cast<float>(j - row), radius);
            }
        }
        notePushes(top, bottom);
    }

    static Size within(Size size, Size most) noexcept {
        return {std::clamp(size.width, 1, most.width), std::clamp(size.height, 1, most.height)};
    }
    Surface plane(int index, Size wanted) const noexcept {
        const Size size = within(wanted, most_);
        return Surface::on(words_ + kSurfaces + std::ptrdiff_t{index} * floats_, size.width, size.height);
    }
    Finger* fingers() const noexcept { return reinterpret_cast<Finger*>(words_ + kFingersOffset); }
    Stone* rain() const noexcept { return reinterpret_cast<Stone*>(words_ + kRain); }
    Stone* queue() const noexcept { return reinterpret_cast<Stone*>(words_ + kStones); }

    float* words_ = nullptr;
    Size most_{1, 1};
    int slots_ = 0;
    int floats_ = 0;
};

}  // namespace wellenwerk::water
