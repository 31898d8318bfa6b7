// A processor as an object with signal inlets and outlets.
#pragma once

#include <cstddef>
#include <utility>

#include "frame_clock.hpp"
#include "instance.hpp"
#include "wiring.hpp"

namespace wellenwerk::pd {

/// The most bangs that one block takes.
inline constexpr int kMaxBangs = 1024;

inline int firstTrigger(const Blueprint& blueprint) {
    for (int id = 0; id < blueprint.params.size(); ++id) {
        if (blueprint.params[id].kind == Kind::Trigger) return id;
    }
    return -1;
}

class SignalObject {
public:
    SignalObject(Box<SignalObject, Blueprint>& box, const Owner& owner, const Blueprint& blueprint,
                 Atoms arguments)
        : SignalObject(box.header, owner, blueprint, arguments) {}

    SignalObject(t_object& header, const Owner& owner, const Blueprint& blueprint, Atoms arguments)
        : SignalObject(header, owner, blueprint, Cords(owner, arguments)) {}

    SignalObject(t_object& header, Owner owner, const Blueprint& blueprint, Cords cords)
        : instance_(std::move(owner), blueprint, cords.otherArguments(),
                    firstTrigger(blueprint) < 0 ? 0 : kMaxBangs),
          params_(blueprint.params),
          order_(inletOrder(params_)),
          wiring_(header, std::move(cords), instance_) {
        instance_.addEventOutlets();
    }

    void receive(t_symbol* selector, Atoms atoms) {
        const Blueprint& blueprint = instance_.blueprint();
        const int trigger = firstTrigger(blueprint);
        if (selector == &s_bang && trigger >= 0) return queue(trigger);
        if (selector == &s_list || selector == &s_symbol) {
            instance_.setAll("a list", {order_.data(), static_cast<int>(order_.size())}, atoms);
            return;
        }
        for (const Gesture& gesture : blueprint.gestures) {
            if (selector != gensym(gesture.name)) continue;
            if (instance_.setAll(gesture.name, gesture.params, atoms)) queue(trigger);
            return;
        }
        const int id = findPdParam(params_, selector->s_name);
        if (id >= 0 && params_[id].kind == Kind::Trigger && atoms.empty()) return queue(id);
        instance_.receive(selector, atoms);
    }

    /// A list that follows its cord has no setting for its length.
    State state() const {
        State state = instance_.state();
        const auto isCords = [&](const Setting& one) {
            return wiring_.followsCord() && one.name == "channels";
        };
        state.erase(std::remove_if(state.begin(), state.end(), isCords), state.end());
        return state;
    }
    void silence() {
        dropBangs(static_cast<std::ptrdiff_t>(bangs_.size()));
        instance_.silence();
    }

    static int classFlag() noexcept { return multichannel::classFlag(); }

    template <class AnyBox>
    static void dsp(AnyBox* box, t_signal** signals) {
        SignalObject& self = *box->object;
        self.frames_ = signals[0]->s_n;
        self.framesPerMs_ = signals[0]->s_sr / 1000.0;
        self.resampling_ = static_cast<double>(signals[0]->s_sr) / sys_getsr();
        self.tickFrames_ = std::max<double>(self.frames_, sys_getblksize() * signals[0]->s_sr / sys_getsr());
        self.wiring_.connect(signals);
        dsp_add(perform, 1, &self);
    }

private:
    struct Bang {
        double time;  // logical, in milliseconds
        int id;
    };

    void dropBangs(std::ptrdiff_t count) noexcept {
        bangs_.erase(bangs_.begin(), bangs_.begin() + count);
        bangValues_.erase(bangValues_.begin(), bangValues_.begin() + count * params_.size());
    }

    void queue(int id) {
        const double now = clock_gettimesince(0);
        // While DSP is off, nothing else takes bangs from the queue.
        const double stale = now - 2 * tickFrames_ / framesPerMs_;
        dropBangs(std::find_if(bangs_.begin(), bangs_.end(), [&](const Bang& b) { return b.time >= stale; }) -
                  bangs_.begin());
        if (bangs_.size() == kMaxBangs) {
            if (!std::exchange(hasOverflowed_, true)) {
                instance_.owner().complain("got more than " + std::to_string(kMaxBangs) +
                                           " triggers in one block, and leaves out the rest");
            }
            return;
        }
        // The bang comes last, so that a lack of memory leaves none without its values.
        triggers_.reserve(bangs_.size() < triggers_.capacity() ? 0 : 2 * bangs_.size() + 1);
        bangValues_.resize((bangs_.size() + 1) * params_.size());
        voiceValues_.resize(bangValues_.size());
        float* values = &bangValues_[bangs_.size() * params_.size()];
        for (int param = 0; param < params_.size(); ++param)
            values[param] = static_cast<float>(instance_.value(param));
        bangs_.push_back({now, id});
    }

    /// Pd runs a block when its end has come, and several short ones at one logical time.
    double nextBlockStart() noexcept {
        const double now = clock_gettimesince(0);
        if (now == lastTick_) {
            blockStart_ += frames_;
            time_ += static_cast<std::uint32_t>(frames_);
        } else {
            blockStart_ = now * framesPerMs_ - tickFrames_;
            time_ = static_cast<std::uint32_t>(std::llround(framesNow() * resampling_ - tickFrames_));
        }
        lastTick_ = now;
        return blockStart_;
    }

    /// Puts the bangs that are due into `triggers_`, for one voice, and returns how many leave the queue.
    int takeBangs(double blockStart, int voice) noexcept {
        triggers_.clear();
        int taken = 0;
        for (const Bang& bang : bangs_) {
            const double offset = std::round(bang.time * framesPerMs_ - blockStart);
            if (offset >= frames_) break;
            const std::size_t first = static_cast<std::size_t>(taken++) * params_.size();
            if (offset < -frames_) continue;  // sent while DSP was off
            float* values = &voiceValues_[first];
            std::copy_n(&bangValues_[first], params_.size(), values);
            const int frame = std::max(0, static_cast<int>(offset));
            for (const int id : order_) {
                // An inlet with nothing connected carries its last number.
                const t_sample signal = wiring_.input(voice, id)[frame];
                if (signal != instance_.value(id)) values[id] = static_cast<float>(signal);
            }
            triggers_.push_back({frame, bang.id, values});
        }
        return taken;
    }

    static t_int* perform(t_int* arguments) {
        auto& self = *reinterpret_cast<SignalObject*>(arguments[1]);  // NOLINT(performance-no-int-to-ptr)
        const double blockStart = self.nextBlockStart();
        int taken = 0;
        self.wiring_.beginBlock();
        for (int voice = 0; voice < self.wiring_.voices(); ++voice) {
            taken = self.takeBangs(blockStart, voice);
            self.instance_.run({self.frames_,
                                self.time_,
                                static_cast<int>(self.tickFrames_),
                                self.wiring_.inputs(voice),
                                nullptr,
                                self.wiring_.outputs(voice),
                                {self.triggers_.data(), static_cast<int>(self.triggers_.size())}},
                               voice);
        }
        self.wiring_.endBlock();
        if (taken > 0) self.dropBangs(taken);
        return arguments + 2;
    }

    Instance instance_;
    Span<const Param> params_;
    std::vector<int> order_;  // the parameters that have inlets, from the left
    Wiring wiring_;

    int frames_ = sys_getblksize();
    double framesPerMs_ = sys_getsr() / 1000.0;
    double tickFrames_ = frames_;  // between two logical times at which this object runs
    double lastTick_ = -1;
    double blockStart_ = 0;   // in frames of logical time, for the bangs
    double resampling_ = 1;   // its frames for one of Pd's
    std::uint32_t time_ = 0;  // see `Block::time`

    std::vector<Bang> bangs_;
    std::vector<float> bangValues_;   // for each bang, one per parameter
    std::vector<float> voiceValues_;  // the same, with one voice's signals
    std::vector<Trigger> triggers_;   // always has room for every bang
    bool hasOverflowed_ = false;
};

template <class AnyBox>
void addSignals(t_class* pdClass) {
    class_domainsignalin(pdClass, offsetof(AnyBox, mainInlet));
    class_addmethod(pdClass, method(guarded<SignalObject::dsp<AnyBox>>), gensym("dsp"), A_CANT, A_NULL);
}

}  // namespace wellenwerk::pd
