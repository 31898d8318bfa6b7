#pragma once

#include "wellenwerk/support/scan.hpp"
#include "wellenwerk/wavesets/lease.hpp"
#include "wellenwerk/wavesets/living.hpp"
#include "wellenwerk/wavesets/recorder.hpp"

namespace wellenwerk::wavesets {

/// Records into a shared store, which it first makes of a plain buffer if need be.
class WavesetAnalysis {
public:
    static constexpr const char* name = "WavesetAnalysis";
    static constexpr const char* summary = "cuts a live signal into wavesets, and stores them";
    static constexpr std::array params{
        param::storage("wsData", Holds::Wavesets, "the store to record into").written(),
        param::audioList("in", 1, 1, kMaxChannels, "the sound; it is mixed to the store's channels"),
        param::signal("active", 1, 0, 1, "", "above 0 it records, at 0 it pauses").inlet(),
        param::signal("minWSLen", 0.0005f, 0, 3600, "s", "a shorter waveset runs on to a later crossing"),
        param::signal("noiseGate", 0, 0, kHuge, "amplitude",
                      "what stays below it cuts nothing and is left out"),
        param::signal("lowPass", 0, 0, kHuge, "Hz", "higher partials cut nothing, but are stored; 0 is off"),
        param::signal("highPass", 0, 0, 20000, "Hz", "takes DC and rumble out of the sound; 0 is off"),
        param::signal("maxWSLen", 0, 0, 3600, "s", "a longer waveset is dropped; 0 is the store's length"),
        param::signal("cutChannel", 0, -1, kMaxChannels - 1, "", "whose crossings cut; -1 is the mean of all")
            .whole(),
    };
    WELLENWERK_ENUM(Id, params, WsData, In, Active, MinWSLen, NoiseGate, LowPass, HighPass, MaxWSLen,
                    CutChannel);
    static constexpr std::array outputs{
        output::value("first", -1, "the index of the oldest waveset, or -1"),
        output::value("last", -1, "the index of the newest waveset, or -1"),
    };

    WavesetAnalysis(const Setup& setup, Arena& arena) noexcept
        : channels_(setup.count(In)),
          sampleRate_(setup.sampleRate),
          recorder_(kMaxChannels, sampleRate_, arena) {}

    Fault process(const Block& block) noexcept {
        Store store;
        if (const Fault fault = open(block.storage(WsData), store)) return fault;
        if (identity_.changesTo(store)) lease_ = {};
        if (block.isResumed) recorder_.forget();
        if (!lease_.isHolder(store)) recorder_.interrupt();
        stored_ = store.isValid() ? store.geometry().channels : channels_;
        recorder_.setChannels(stored_);
        recorder_.configure({block[MinWSLen][0], block[NoiseGate][0], block[LowPass][0], block[HighPass][0],
                             block[MaxWSLen][0], block[CutChannel][0]});
        const bool isActive = !block[Active].isConstant() || block[Active][0] > 0;
        if (store.isValid() && isActive && lease_.claim(store, block)) {
            record(block, store);
        } else {
            standBy(block, store);
        }
        if (stored_ == channels_) return {};
        return Fault::about(WsData, "has a channel count of %d, but the input has %d; it is mixed to fit",
                            stored_, channels_)
            .asWarning();
    }

    void preview(const Block& block) const noexcept {
        Store store;
        if (!openToRead(block, WsData, store)) show(block, 0, Living(store, block).at(0));
    }

private:
    /// How much of a plain buffer is searched for audio in one block.
    static constexpr std::int64_t kSearchedWords = 1 << 20;

    Fault open(const Storage& storage, Store& store) noexcept {
        float* words = storage.words();
        if (!words) return notMono(WsData, storage);
        store = Store(words, storage.frames);
        if (store.state() == Store::State::Blank) {
            if (const Fault fault = adopt(words, storage.frames, store)) return fault;
        } else {
            searched_ = nullptr;
        }
        if (store.state() == Store::State::Foreign) return kOtherAudio;
        if (store.state() == Store::State::Damaged) {
            if (const Fault fault = format(store.formerGeometry(channels_), storage.frames, store))
                return fault;
        }
        if (!store.isValid()) return {};
        // Pd may change its rate under a store, and a subpatch may have its own.
        if (store.header.first == store.header.next)
            store.header.sampleRate = static_cast<float>(sampleRate_);
        return {};
    }

    /// Makes a store of a buffer once all of it has proved to be zeros. Until then the store stays blank.
    Fault adopt(const float* words, std::int64_t size, Store& store) noexcept {
        if (words != searched_ || zeros_ > size) zeros_ = 0;
        searched_ = words;
        while (zeros_ < size) {
            constexpr std::int64_t kStride = 1024;
            const auto count = static_cast<int>(std::min(kStride, size - zeros_));
            if (!WELLENWERK_SIMD(allWithin)(words + zeros_, count, 0, 0)) return kOtherAudio;
            zeros_ += count;
            if (zeros_ < size && zeros_ % kSearchedWords == 0) return {};
        }
        return format(Geometry::filling(size, channels_), size, store);
    }

    Fault format(const Geometry& geometry, std::int64_t size, Store& store) const noexcept {
        if (!geometry.fits(size)) {
            return Fault::about(WsData, "has only %d frames; give it at least %d", static_cast<int>(size),
                                150 * (channels_ + 1));
        }
        store.format(geometry, sampleRate_);
        return {};
    }

    /// As when a store reads a file, further channels are mixed in, and missing ones repeat.
    void listen(const float* const* sounds, int frame) noexcept {
        if (stored_ == channels_) return recorder_.listen(sounds, frame);
        for (int channel = 0; channel < stored_; ++channel) {
            float sum = 0;
            float count = 0;
            for (int from = channel % channels_; from < channels_; from += stored_) {
                sum += sounds[from][frame];
                count += 1;
            }
            mixed_[channel] = sum / count;
            mixedSounds_[channel] = &mixed_[channel];
        }
        recorder_.listen(mixedSounds_.data(), 0);
    }

    void record(const Block& block, Store& store) noexcept {
        for (int frame = 0; frame < block.frames; ++frame) {
            listen(block.sounds[In], frame);
            if (block[Active][frame] > 0) {
                recorder_.record(store, block.time + static_cast<std::uint32_t>(frame));
            } else {
                recorder_.interrupt();
            }
            show(block, frame, livingIn(store));
        }
        recorder_.finish(store);
    }

    /// It keeps listening, so that it resumes at a true crossing.
    void standBy(const Block& block, const Store& store) noexcept {
        recorder_.interrupt();
        Living living(store, block);
        for (int frame = 0; frame < block.frames; ++frame) {
            listen(block.sounds[In], frame);
            show(block, frame, living.at(frame));
        }
    }

    static void show(const Block& block, int frame, const Range& range) noexcept {
        block.out(0)[frame] = range.indexOf(range.first);
        block.out(1)[frame] = range.indexOf(range.last());
    }

    static constexpr Fault kOtherAudio =
        Fault::about(WsData, "holds other audio; use a WavesetData, or a buffer of zeros");

    int channels_;
    int stored_ = 0;  // the store's channels
    std::array<float, kMaxChannels> mixed_{};
    std::array<const float*, kMaxChannels> mixedSounds_{};
    double sampleRate_;
    Recorder recorder_;
    StoreIdentity identity_;
    Lease lease_;
    const float* searched_ = nullptr;  // only ever compared
    std::int64_t zeros_ = 0;
};

}  // namespace wellenwerk::wavesets
