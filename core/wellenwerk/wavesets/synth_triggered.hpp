#pragma once

#include "wellenwerk/wavesets/cursor.hpp"
#include "wellenwerk/wavesets/loop_period.hpp"
#include "wellenwerk/wavesets/voice.hpp"

namespace wellenwerk::wavesets {

/// A voice for each trigger. Voices know their own start and end, so each is rendered in one go per block.
class SynthTriggered {
public:
    static constexpr const char* name = "SynthTriggered";
    static constexpr const char* alias = "WavesetSynthTriggered";
    static constexpr const char* summary = "plays a group of wavesets on each trigger";
    static constexpr std::array params{
        param::storage("wsData", Holds::Wavesets, "the store to play"),
        param::trigger("trig", "starts a voice, with the other values as they are then").inlet().required(),
        param::latched("idx", 0, -kHuge, kHuge, "", "the index of the group's centre, or what 'by' says")
            .inlet()
            .demand()
            .required(),
        param::latched("rate", 1, -kMostRate, kMostRate, "",
                       "the speed, at least 0.01; negative is backwards")
            .inlet()
            .demand(),
        param::latched("groupSize", 1, 1, kHuge, "wavesets", "how many are played in a row")
            .whole()
            .inlet()
            .demand(),
        param::latched("repeat", 1, 1, kHuge, "", "how often the group is played").whole().inlet().demand(),
        param::latched("amp", 1, -1000, 1000, "", "the voice's level").inlet().demand(),
        param::latched("pan", 0, -kHuge, kHuge, "", "from -1 to 1: left to right, or once round a ring")
            .inlet()
            .demand(),
        param::fixed("numChannels", 1, 1, kMaxChannels, "",
                     "outputs: any for a mono store, or else its own count")
            .whole(),
        param::choice("envelope", 0, kEnvelopeNames, "the shape of the whole voice"),
        param::signal("gate", 1, 0, 1, "", "at 0 every voice fades out, and none starts"),
        param::signal("release", 0.02f, 0.001f, 3600, "s", "how long that fade takes"),
        param::latched("bandLimited", 0, 0, 1, "",
                       "above 0 high rates do not alias, at about ten times the cost"),
        param::latched("maxDur", 30, 0.001f, 1e6f, "s", "no voice lasts longer"),
        param::fixed("maxVoices", 512, 1, 16384, "", "past this many, the oldest fades out").whole(),
        kAdvance,
        kLoop,
        param::doneAction(),
        kWithTrig,
        kRemoveDC,
        kLevel,
        param::latched("freq", 0, 0, 1e5f, "Hz", "above 0 the group repeats so often a second, times rate"),
        param::latched("glide", 1, -100, 100, "",
                       "the speed at a voice's end, as a multiple of that at its start"),
        kBy,
    };
    WELLENWERK_ENUM(Id, params, WsData, Trig, Idx, Rate, GroupSize, Repeat, Amp, Pan, NumChannels,
                    Shape = findParam(params, "envelope"), Gate, Release, BandLimited, MaxDur, MaxVoices,
                    Advance, Loops = findParam(params, "loop"), DoneAction, WithTrig, RemoveDC, Level, Freq,
                    Glide, By);
    static constexpr std::array outputs{
        output::channels("out", "the sum of the voices"),
        output::trigger("trig", "1 on the first sample of each voice").ifAskedBy(WithTrig)};
    enum EventId { Done };
    static constexpr std::array events{event::doneOrFault("a bang 10 ms after the last voice has ended")};

    static int channels(const Setup& setup) noexcept { return setup.count(NumChannels); }

    SynthTriggered(const Setup& setup, Arena& arena) noexcept
        : sampleRate_(setup.sampleRate),
          fadeFrames_(Stage::fadeFrames(sampleRate_)),
          limit_(setup.count(MaxVoices)),
          // Room for those that fade: after a chord that replaces them all, or a trigger on every other
          // sample.
          room_(2 * limit_ + fadeFrames_ / 2 + kMaxFrames),
          voices_(arena.take<Voice>(room_)),
          mix_(channels(setup), sampleRate_, arena),
          ending_(sampleRate_),
          hasTrig_(setup[WithTrig] > 0) {}

    Fault process(const Block& block) noexcept {
        Store store;
        if (const Fault fault = openToPlay(block, WsData, mix_, store)) return fault;
        if (hasTrig_) std::fill_n(block.out(mix_.outputs()), block.frames, 0.0f);
        const bool isOther = identity_.changesTo(store);
        if (isOther) cursor_ = {};
        if (isOther || block.isResumed) {
            if (count_ > 0 && !block.isResumed) block.declareCut();
            count_ = 0;
        }
        int heeded = 0;
        if (count_ > 0 || !block.triggers.empty()) ending_.postpone();
        if (store.isValid() && (count_ > 0 || !block.triggers.empty())) {
            Living living(store, block);
            const Stage stage{store, mix_, sampleRate_, now_, living.head()};
            for (const Trigger& trigger : block.triggers) {
                heedGate(block, heeded, trigger.frame);
                if (wasOpen_) begin(stage, block, living.at(trigger.frame), trigger);
            }
            followGate(stage, block);
            play(stage, now_ + block.frames);
        }
        heedGate(block, heeded, block.frames - 1);
        if (count_ == 0 && ending_.comesIn(block.frames)) block.raise(Done);
        mix_.flush(block.frames, block.out());
        now_ += block.frames;
        return mix_.check(store, WsData);
    }

private:
    /// The speeds of the band-limited voices add up to this at most, or to `maxVoices` if that is more.
    static constexpr int kLeastFilterBudget = 512;

    Span<Voice> voices() const noexcept { return {voices_, count_}; }

    /// Reads the gate from `frame` to `last`. Its closing is an end, and the cursor starts afresh.
    void heedGate(const Block& block, int& frame, int last) noexcept {
        if (block[Gate].isConstant()) frame = last;
        for (; frame <= last; ++frame) {
            const bool isOpen = block[Gate][frame] > 0;
            if (!std::exchange(wasOpen_, isOpen) || isOpen) continue;
            cursor_ = {};
            ending_.postpone();
        }
    }

    void begin(const Stage& stage, const Block& block, const Range& living, const Trigger& trigger) noexcept {
        if (count_ == room_) return;
        const Range group =
            cursor_.next<SynthTriggered>(block, trigger.frame, stage.store, living, trigger.values);
        auto loop = Loop::of(stage.store, group, trigger[Rate] < 0);
        if (!loop) return;
        if (hasTrig_) block.out(mix_.outputs())[trigger.frame] = 1;
        const Clock start = now_ + trigger.frame;
        if (count_ >= limit_) makeRoom(start);
        Voice::Request request{trigger[Rate], trigger[Repeat], trigger[Amp],
                               trigger[Pan],  trigger[Shape],  trigger[BandLimited]};
        if (trigger[Freq] > 0) {
            const LoopPeriod period(stage.store, group, *loop);
            loop = period.loop;
            request.tuning = period.seconds() * trigger[Freq];
            request.repeat *= static_cast<float>(period.count);
        }
        const bool isAgain = std::exchange(lastGroup_, group) == group;
        request.isCentred = trigger[RemoveDC] > 0 && (request.repeat > 1 || isAgain);
        request.level = trigger[Level];
        request.lastRate = std::clamp(trigger[Rate] * trigger[Glide], -kMostRate, kMostRate);
        if (request.bandLimited > 0 && !canFilter(request.speeds(stage).most(), start))
            request.bandLimited = 0;
        voices_[count_++] = Voice::begin(stage, *loop, request, start, stage.framesIn(trigger[MaxDur]));
    }

    /// Whether one more band-limited voice can be afforded. Its cost grows with its speed, from speed 2 on.
    bool canFilter(Fixed step, Clock time) const noexcept {
        const auto costOf = [](Fixed speed) { return std::clamp(speed, 2 * kOneFrame, 64 * kOneFrame); };
        Fixed cost = costOf(step);
        for (const Voice& voice : voices()) {
            if (voice.isBandLimited && voice.end > time) cost += costOf(voice.speeds.most());
        }
        return cost <= std::max(limit_, kLeastFilterBudget) * kOneFrame;
    }

    /// If the limit is reached at this time, the oldest voice that is not yet giving way does so.
    void makeRoom(Clock time) noexcept {
        Voice* oldest = nullptr;
        int sounding = 0;
        for (Voice& voice : voices()) {
            if (voice.end <= time || voice.giveWay.silentAt <= time + fadeFrames_) continue;
            if (sounding++ == 0) oldest = &voice;
        }
        if (oldest && sounding >= limit_) oldest->fade(oldest->giveWay, time, fadeFrames_);
    }

    void followGate(const Stage& stage, const Block& block) noexcept {
        const Input gate = block[Gate];
        for (int frame = 0; frame < (gate.isConstant() ? 1 : block.frames); ++frame) {
            if (gate[frame] > 0 || (frame > 0 && gate[frame - 1] <= 0)) continue;
            const Clock time = now_ + frame;
            const Clock frames = stage.framesIn(block[Release][frame]);
            for (Voice& voice : voices()) {
                if (voice.start <= time && voice.release.silentAt == kNever)
                    voice.fade(voice.release, time, frames);
            }
        }
    }

    void play(const Stage& stage, Clock until) noexcept {
        int kept = 0;
        for (Voice& voice : voices()) {
            voice.evadeWriter(stage);
            const Clock from = std::max(now_, voice.start);
            if (from < voice.end) voice.play(stage, from, std::min(until, voice.end));
            if (voice.end < until) {
                voice.bridge(stage, voice.end, false);
            } else if (&voice != &voices_[kept++]) {
                voices_[kept - 1] = voice;
            }
        }
        count_ = kept;
    }

    double sampleRate_;
    int fadeFrames_;
    int limit_;
    int room_;
    Voice* voices_;  // oldest first
    VoiceMix mix_;
    int count_ = 0;
    Clock now_ = 0;
    StoreIdentity identity_;
    Cursor cursor_;
    Range lastGroup_;
    Ending ending_;
    bool hasTrig_;
    bool wasOpen_ = false;
};

}  // namespace wellenwerk::wavesets
