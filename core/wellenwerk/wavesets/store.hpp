// The layout of a waveset store inside one run of 32-bit words. It is private, and no stored format.
//
//   header | a column per field of the entries | the index | a ring of audio per channel | the geometry again
//
// Wavesets lie back to back in the audio, so any group is one range of frames. Both rings are longer than
// the room that the user asked for: what has just been dropped stays intact for the readers that still
// need it. Frames and wavesets are counted from the store's start in 64 bits.
//
// A job may read while the writer runs, as under a seqlock, so all but the index is written with
// `storeShared`.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <cstring>

#include "wellenwerk/support/processor.hpp"
#include "wellenwerk/wavesets/index_layout.hpp"
#include "wellenwerk/wavesets/shared_words.hpp"

namespace wellenwerk::wavesets {

/// Indices are read on a circle of this size, so that a float holds each of them exactly.
inline constexpr std::int64_t kIndexCircle = 1 << 23;
inline constexpr int kMaxWavesets = kIndexCircle / 2;

/// The fields of an entry. Fractions count 2^-32 frames from the frame before a boundary to its crossing.
enum class Column {
    Start,          ///< The low 32 bits of its first frame's number.
    Frames,         ///< Whole.
    StartFraction,  ///< Whole.
    EndFraction,    ///< Whole.
    Birth,          ///< The host's time at the sample that completed it.
    Death,          ///< The host's time at the sample that dropped it.
    Energy,         ///< From here on, floats: see `Measures`.
    SlopeEnergy,
    Peak,
    Peaks,
    Cycles,
    Count
};

struct Geometry {
    static constexpr int kHeaderWords = 48;
    static constexpr int kTrailerWords = 8;
    /// Each ring repeats this many frames of its other end on both sides, for the interpolation.
    static constexpr int kMargin = 4;
    static constexpr int kSpareFrames = 8192;
    static constexpr int kSpareEntries = 2048;
    static constexpr int kLeastFrames = 64;

    std::int32_t channels;
    std::int32_t frames;      ///< The room for living wavesets and the unfinished one.
    std::int32_t ringFrames;  ///< With the spare ones.
    std::int32_t entries;
    std::int32_t ringEntries;
    std::int32_t hasIndex = 0;  ///< Without one, a selector scans.

    static Geometry withRoomFor(int frames, int wavesets, int channels) noexcept {
        return {channels, frames, frames + kSpareFrames, wavesets, wavesets + kSpareEntries};
    }

    /// The same with an index for the selector, if it is large enough to gain from one.
    Geometry indexed() const noexcept {
        Geometry made = *this;
        made.hasIndex = entries >= IndexLayout::kLeastEntries ? 1 : 0;
        return made;
    }

    /// The store that a plain buffer becomes: one waveset per 100 words, and the rest for audio.
    static Geometry filling(std::int64_t words, int channels) noexcept {
        const auto wavesets = static_cast<int>(std::clamp<std::int64_t>(words / 100, 1, kMaxWavesets));
        Geometry made{channels, 0, 0, wavesets, wavesets + std::min(kSpareEntries, wavesets / 4 + 2)};
        made = made.indexed();
        made.ringFrames =
            static_cast<int>((std::min<std::int64_t>(words, INT32_MAX) - made.words()) / channels);
        made.frames = made.ringFrames - std::min(kSpareFrames, made.ringFrames / 8);
        return made;
    }

    std::int64_t indexOffset() const noexcept {
        return kHeaderWords + std::int64_t{ringEntries} * static_cast<int>(Column::Count);
    }
    std::int64_t audioOffset() const noexcept {
        return indexOffset() + (hasIndex ? IndexLayout(entries).words() : 0);
    }
    std::int64_t channelWords() const noexcept { return std::int64_t{ringFrames} + 2 * kMargin; }
    std::int64_t words() const noexcept { return audioOffset() + channels * channelWords() + kTrailerWords; }

    bool fits(std::int64_t available) const noexcept {
        return channels >= 1 && channels <= kMaxChannels && frames >= kLeastFrames && ringFrames > frames &&
               entries >= 1 && entries <= kMaxWavesets && ringEntries > entries && words() <= available;
    }
};

/// How the analysis cuts. Zero turns a gate, a filter or a limit off.
struct Settings {
    float minLength = 0.0005f;  ///< Seconds.
    float noiseGate = 0;        ///< Amplitude.
    float lowPass = 0;          ///< Hertz, for the detector alone.
    float highPass = 0;         ///< Hertz, for the detector and the stored audio.
    float maxLength = 0;        ///< Seconds.
    float cutChannel = 0;       ///< -1 for the mean of all.
};

struct Header {
    std::uint32_t magic;
    Geometry geometry;
    std::uint32_t epoch;  ///< Differs each time that a store starts afresh.
    float sampleRate;
    std::uint32_t padding;
    std::uint64_t first;  ///< The oldest living waveset.
    std::uint64_t next;   ///< One past the newest.
    std::uint64_t end;    ///< The frame after the newest waveset.
    std::uint64_t head;   ///< The frame after the furthest that was ever written.
    Settings settings;    ///< Those of the last writer.

    // Who writes: see `Lease`.
    std::uint32_t tickets;
    std::uint32_t writer;
    std::uint32_t writerTime;  ///< The host's time up to which the writer has run.
    std::uint32_t writerDue;   ///< The end of its host's block.
    std::uint32_t writerLead;  ///< The length of that block.
    std::uint32_t seal;        ///< A hash of all the above.
};

/// A checked view on a store, good for one block. It works on a copy of the header: a writer commits it.
class Store {
public:
    enum class State {
        Valid,
        Blank,    ///< Zeros where a header would be.
        Damaged,  ///< Once a store.
        Foreign,
    };

    Store() = default;
    /// With `isShared`, the writer may be running on another thread.
    Store(float* words, std::int64_t size, bool isShared = false) noexcept : words_(words), size_(size) {
        if (size < Geometry::kHeaderWords + Geometry::kTrailerWords) return;
        if (isShared) {
            header = loadShared<Header>(words);
        } else {
            std::memcpy(static_cast<void*>(&header), words, sizeof header);
        }
        if (header.magic == kMagic && header.seal == seal() && header.geometry.fits(size) &&
            header.next - header.first <= static_cast<std::uint64_t>(header.geometry.entries)) {
            state_ = State::Valid;
            audioOffset_ = header.geometry.audioOffset();
        } else if (header.magic == kMagic || trailer().magic == kMagic) {
            state_ = State::Damaged;
        } else if (header.magic != 0 || header.seal != 0 || header.epoch != 0) {
            state_ = State::Foreign;
        }
    }

    /// Makes it an empty store. `geometry` must fit.
    void format(const Geometry& geometry, double sampleRate) noexcept {
        static std::atomic<std::uint32_t> epochs{0};
        header = {};
        header.magic = kMagic;
        header.geometry = geometry;
        audioOffset_ = geometry.audioOffset();
        header.epoch = ++epochs;
        header.sampleRate = static_cast<float>(sampleRate);
        storeShared(words_ + size_ - Geometry::kTrailerWords, Trailer{kMagic, geometry});
        state_ = State::Valid;
        commit();
    }

    /// For a damaged store: the geometry that it had, if a copy has survived, or else that of a plain buffer.
    Geometry formerGeometry(int channels) const noexcept {
        if (trailer().magic == kMagic && trailer().geometry.fits(size_)) return trailer().geometry;
        return header.geometry.fits(size_) ? header.geometry : Geometry::filling(size_, channels);
    }

    void commit() noexcept {
        header.seal = seal();
        std::atomic_thread_fence(std::memory_order_release);  // a job that sees the header sees its wavesets
        storeShared(words_, header);
        std::atomic_thread_fence(
            std::memory_order_release);  // and one that sees them overwritten sees them dead
    }

    State state() const noexcept { return state_; }
    bool isValid() const noexcept { return state_ == State::Valid; }
    const Geometry& geometry() const noexcept { return header.geometry; }

    // The rest is for valid stores.

    /// A waveset's place in the columns.
    int slot(std::uint64_t waveset) const noexcept {
        return static_cast<int>(waveset % static_cast<std::uint32_t>(geometry().ringEntries));
    }
    float* column(Column which) const noexcept {
        return words_ + Geometry::kHeaderWords +
               std::int64_t{geometry().ringEntries} * static_cast<int>(which);
    }
    std::uint32_t whole(Column which, int slot) const noexcept {
        std::uint32_t value = 0;
        std::memcpy(&value, column(which) + slot, sizeof value);
        return value;
    }
    void setWhole(Column which, int slot, std::uint32_t value) const noexcept {
        storeShared(column(which) + slot, value);
    }
    void set(Column which, int slot, float value) const noexcept { storeShared(column(which) + slot, value); }
    /// The number of a waveset's first frame.
    std::uint64_t start(int slot) const noexcept { return frameOf(whole(Column::Start, slot)); }
    /// The latest frame with these low bits.
    std::uint64_t frameOf(std::uint32_t low) const noexcept {
        return header.head - (static_cast<std::uint32_t>(header.head) - low);
    }

    /// See `IndexLayout`.
    float* index() const noexcept { return words_ + geometry().indexOffset(); }

    /// A frame's place in the rings.
    int place(std::uint64_t frame) const noexcept {
        return static_cast<int>(frame % static_cast<std::uint32_t>(geometry().ringFrames));
    }
    /// It may be read from -kMargin to ringFrames + kMargin.
    float* ring(int channel) const noexcept {
        return words_ + audioOffset_ + channel * geometry().channelWords() + Geometry::kMargin;
    }
    void write(int channel, int place, float sample) const noexcept {
        float* at = ring(channel) + place;
        storeShared(at, sample);
        if (place < Geometry::kMargin) storeShared(at + geometry().ringFrames, sample);
        if (place >= geometry().ringFrames - Geometry::kMargin)
            storeShared(at - geometry().ringFrames, sample);
    }

    Header header{};

private:
    struct Trailer {
        std::uint32_t magic;
        Geometry geometry;
    };
    static_assert(sizeof(Header) <= sizeof(float) * Geometry::kHeaderWords && sizeof(Header) % 8 == 0);
    static_assert(sizeof(Trailer) <= sizeof(float) * Geometry::kTrailerWords);

    /// As a float it is 1.7e16, which no recording holds.
    static constexpr std::uint32_t kMagic = 0x5a77a7e5;

    Trailer trailer() const noexcept { return loadShared<Trailer>(words_ + size_ - Geometry::kTrailerWords); }

    std::uint32_t seal() const noexcept {
        std::array<std::uint32_t, offsetof(Header, seal) / 4> fields;
        std::memcpy(fields.data(), &header, sizeof fields);
        std::uint32_t sum = 0;
        std::uint32_t weight = 0x9e3779b1;  // odd weights: no change to a single word keeps the sum
        for (const std::uint32_t field : fields) sum += field * (weight += 0x3c6ef362);
        return sum;
    }

    float* words_ = nullptr;
    std::int64_t size_ = 0;
    std::int64_t audioOffset_ = 0;
    State state_ = State::Blank;
};

/// Notices when a processor is handed another store, or its store has started afresh.
class StoreIdentity {
public:
    bool changesTo(const Store& store) noexcept {
        const std::uint32_t before = epoch_;
        epoch_ = store.isValid() ? store.header.epoch : 0;
        return epoch_ != before;
    }

private:
    std::uint32_t epoch_ = 0;
};

}  // namespace wellenwerk::wavesets
