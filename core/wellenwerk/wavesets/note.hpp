#pragma once
// IWYU pragma: private

#include "wellenwerk/wavesets/loop_period.hpp"
#include "wellenwerk/wavesets/timeline.hpp"
#include "wellenwerk/wavesets/voice.hpp"
#include "wellenwerk/wavesets/waveset_selector.hpp"

namespace wellenwerk::wavesets {

/// One voice that chooses its group, plays it and ends: a note of a pattern. Hundreds overlap, so it is no
/// processor: a Runner would keep a block of samples for each of its inputs.
class Note {
public:
    enum class By { Features, Centre, First, Time, Age, Place };
    enum class Until { Size, Index, Time };

    /// The first four act throughout the note, and the others at its start.
    static constexpr std::array params{
        param::signal("amp", 1, -1000, 1000, "", "the level"),
        param::signal("pan", 0, -kHuge, kHuge, "", "as in SynthTriggered"),
        param::signal("rate", 1, -kMostRate, kMostRate, "", "the speed; negative is backwards"),
        param::signal("freq", 0, 0, 1e5f, "Hz", "above 0, the periods per second at rate 1"),
        param::latched("rate2", kHuge, -kMostRate, kHuge, "",
                       "the rate at the end; above 100 there is no glide"),
        param::latched("by", 0, 0, 5, "", "what `from` is: see By").whole(),
        param::latched("from", 0, -kHuge, kHuge, "", "where the group lies"),
        param::latched("until", 0, 0, 2, "", "what `to` is: see Until").whole(),
        param::latched("to", 1, -kHuge, kHuge, "", "where it ends"),
        param::latched("repeat", 0, 0, kHuge, "", "0 is as often as fits sustain best").whole(),
        param::latched("sustain", 1, 0.001f, 1e6f, "s", "with a repeat, the longest that it lasts"),
        param::choice("envelope", 0, kEnvelopeNames, "the shape of the whole note"),
        param::latched("bandLimited", 0, 0, 1, "", "above 0 high rates do not alias"),
        param::latched("removeDC", 1, 0, 1, "", "above 0 a repeated group loses its offset"),
        param::latched("level", 0, 0, 1000, "amplitude", "above 0, the group's level before amp"),
        param::latched("isPeak", 0, 0, 1, "", "above 0 that level is the peak, and not the RMS"),
        WavesetSelector::params[WavesetSelector::Dur],
        WavesetSelector::params[WavesetSelector::Rms],
        WavesetSelector::params[WavesetSelector::Peaks],
        WavesetSelector::params[WavesetSelector::LookBackLimit],
        WavesetSelector::params[WavesetSelector::Peak],
        WavesetSelector::params[WavesetSelector::Centroid],
        WavesetSelector::params[WavesetSelector::Pitch],
    };
    WELLENWERK_ENUM(Id, params, Amp, Pan, Rate, Freq, Rate2, ByWhat = findParam(params, "by"), From,
                    UntilWhat = findParam(params, "until"), To, Repeat, Sustain,
                    Shape = findParam(params, "envelope"), BandLimited, RemoveDC, Level, IsPeak,
                    Targets = findParam(params, "dur"), Rms, Peaks, LookBackLimit, Peak, Centroid, Pitch);
    using Values = std::array<float, params.size()>;

    Note(int outputs, double sampleRate, Arena& arena) noexcept
        : sampleRate_(sampleRate), mix_(outputs, sampleRate, arena) {}

    /// Of `block` it uses the times, the outputs and the first storage. `raw` may hold anything.
    Fault process(const Block& block, const Values& raw) noexcept {
        for (std::size_t id = 0; id < (now_ == 0 ? raw.size() : std::size_t{Rate2}); ++id) {
            if (std::isfinite(raw[id])) {
                values_[id] = params[id].accept(raw[id]);
            } else if (now_ == 0) {
                isOver_ = true;
            }
        }
        Store store;
        const Fault fault = isOver_ ? Fault{} : openToPlay(block, 0, mix_, store);
        const bool isOtherStore = identity_.changesTo(store) && now_ > 0;
        if (!isOver_ && (fault || !store.isValid() || isOtherStore)) {
            mix_.breakOff();
            isOver_ = true;
        }
        if (!isOver_) play(block, store);
        mix_.flush(block.frames, block.out());
        now_ += block.frames;
        return fault;
    }

    bool isDone() const noexcept { return isOver_ && mix_.isAtRest(); }

private:
    void play(const Block& block, const Store& store) noexcept {
        Living living(store, block);
        const Stage stage{store, mix_, sampleRate_, now_, living.head()};
        if (now_ == 0) begin(stage, block, living.at(0));
        isOver_ = !voice_;
        if (isOver_) return;
        follow(stage, block.frames);
        voice_->evadeWriter(stage);
        const Clock until = now_ + block.frames;
        if (now_ < voice_->end) voice_->play(stage, now_, std::min(until, voice_->end));
        isOver_ = voice_->end < until;
        if (isOver_) voice_->bridge(stage, std::max(now_, voice_->end), false);
    }

    void begin(const Stage& stage, const Block& block, const Range& living) noexcept {
        if (living.empty()) return;
        const Range group = choose(block, stage.store, living);
        auto loop = Loop::of(stage.store, group, values_[Rate] < 0);
        if (!loop) return;
        float repeat = values_[Repeat];
        if (values_[Freq] > 0) {
            const LoopPeriod period(stage.store, group, *loop);
            loop = period.loop;
            period_ = period.seconds();
            repeat *= static_cast<float>(period.count);
        }
        Voice::Request request = requestNow();
        float longest = values_[Sustain];
        if (repeat == 0) {
            const double pass =
                static_cast<double>(loop->length) / request.speeds(stage).mean() / sampleRate_;
            repeat = static_cast<float>(std::max(1.0, std::round(longest / pass)));
            longest *= 1.5f;
        }
        request.repeat = repeat;
        request.isCentred = values_[RemoveDC] > 0 && repeat > 1;
        if (values_[Level] > 0)
            gain_ = gainToReach(values_[Level], values_[IsPeak] > 0, stage.store, *loop, request.isCentred);
        request.amp *= gain_;
        voice_ = Voice::begin(stage, *loop, request, 0, stage.framesIn(longest));
        std::copy_n(values_.begin(), followed_.size(), followed_.begin());
    }

    Voice::Request requestNow() const noexcept {
        Voice::Request request{values_[Rate],       1, values_[Amp], values_[Pan], values_[Shape],
                               values_[BandLimited]};
        if (values_[Rate2] <= kMostRate) request.lastRate = values_[Rate2];
        if (period_ > 0) request.tuning = period_ * values_[Freq];
        return request;
    }

    void follow(const Stage& stage, int frames) noexcept {
        Voice& voice = *voice_;
        const auto moved = [&](int id) { return std::exchange(followed_[id], values_[id]) != values_[id]; };
        const bool hasNewAmp = moved(Amp);
        if (moved(Pan) || hasNewAmp) {
            mix_.glideFrom(voice.panning, frames);
            voice.panning = Panning::of(values_[Amp] * gain_, values_[Pan], stage.store.geometry().channels,
                                        mix_.outputs());
        }
        const bool hasNewRate = moved(Rate);
        if (moved(Freq) || hasNewRate) {
            voice.speeds = requestNow().speeds(stage);
            // It no longer ends on a crossing.
            const int fade = Stage::fadeFrames(sampleRate_);
            if (voice.giveWay.silentAt == kNever) {
                voice.end = std::max(voice.end, now_ + fade);
                voice.fade(voice.giveWay, voice.end - fade, fade);
            }
        }
    }

    Range choose(const Block& block, const Store& store, const Range& living) const noexcept {
        const auto until = static_cast<Until>(values_[UntilWhat]);
        const int size =
            until == Until::Size ? static_cast<int>(std::clamp<float>(values_[To], 1, kMaxMeasuredGroup)) : 1;
        const float from = values_[From];
        Range group;
        switch (static_cast<By>(values_[ByWhat])) {
            case By::Features:
                group = living.group(search(block, size), size);
                break;
            case By::Centre:
                group = living.group(from, size);
                break;
            case By::First:
                group = living.group(std::floor(from) + static_cast<float>(size >> 1), size);
                break;
            case By::Time:
                group = groupAt(store, living, Address::Time, from, size);
                break;
            case By::Age:
                group = groupAt(store, living, Address::Age, from, size);
                break;
            case By::Place:
                group = groupAt(store, living, Address::Place, from, size);
        }
        if (until == Until::Size) return group;
        // The index of an end is that of the first waveset which is left out.
        const Range ends{living.first, living.count + 1};
        const std::uint64_t end =
            until == Until::Time ? Timeline(store, living).from(values_[To]) : ends.find(values_[To]);
        return {group.first, end > group.first ? static_cast<int>(end - group.first) : 1};
    }

    /// A selector that lives on the stack for one frame.
    float search(const Block& block, int size) const noexcept {
        using Selector = WavesetSelector;
        std::array<float, Selector::params.size()> values;
        std::array<Input, Selector::params.size()> inputs;
        for (std::size_t id = 0; id < values.size(); ++id) {
            values[id] = Selector::params[id].initial;
            inputs[id] = {&values[id], 0};
        }
        std::copy(values_.begin() + Targets, values_.end(), values.begin() + Selector::Dur);
        values[Selector::GroupSize] = static_cast<float>(size);
        std::array<std::byte, GroupScan::kBytes> memory;
        Arena arena(memory.data());
        std::array<float, kMaxFrames> index{};
        Block once = block;
        once.frames = 1;
        once.inputs = inputs.data();
        once.outs = index.data();
        Selector(Setup{}, arena).process(once);
        return index[0];
    }

    double sampleRate_;
    VoiceMix mix_;
    Values values_{};
    std::array<float, Rate2> followed_{};
    std::optional<Voice> voice_;
    double period_ = 0;  // in seconds; 0 if it is not tuned
    float gain_ = 1;
    Clock now_ = 0;
    bool isOver_ = false;
    StoreIdentity identity_;
};

}  // namespace wellenwerk::wavesets
