// A processor as an object with signal inlets and outlets.
#include <cstddef>
#include <cstring>
#include <utility>

#include "adapter.hpp"
#include "frame_clock.hpp"
#include "instance.hpp"
#include "internals.hpp"

namespace wellenwerk::pd {
namespace {

class SignalObject;
using SignalBox = Box<SignalObject, Blueprint>;

/// The most bangs that one block takes.
constexpr int kMaxBangs = 1024;

int firstTrigger(const Blueprint& blueprint) {
    for (int id = 0; id < blueprint.params.size(); ++id) {
        if (blueprint.params[id].kind == Kind::Trigger) return id;
    }
    return -1;
}

class SignalObject {
public:
    SignalObject(SignalBox& box, Owner owner, const Blueprint& blueprint, Atoms arguments)
        : SignalObject(box.header, std::move(owner), blueprint, arguments) {}

    SignalObject(t_object& header, Owner owner, const Blueprint& blueprint, Atoms arguments)
        : instance_(std::move(owner), blueprint, arguments, firstTrigger(blueprint) < 0 ? 0 : kMaxBangs),
          params_(blueprint.params),
          order_(inletOrder(params_)),
          outputs_(blueprint.outputCount(instance_.setup())) {
        for (int id = 0; id < params_.size(); ++id) {
            firstInput_.push_back(static_cast<int>(inputs_.size()));
            inputs_.resize(inputs_.size() + blueprint.inputCount(instance_.setup(), id),
                           {&instance_.value(id), 0});
        }
        for (const int id : order_) {
            for (int channel = 0; channel < blueprint.inputCount(instance_.setup(), id); ++channel) {
                const auto inlet = static_cast<int>(inlets_.size());
                inlets_.push_back(firstInput_[id] + channel);
                if (params_[id].kind != Kind::Audio) controls_.push_back({inlets_.back(), 0, nullptr});
                if (inlet > 0) signalinlet_new(&header, 0);
                if (channel == 0) instance_.moveValue(id, inletNumber(&header, inlet));
            }
        }
        for (std::size_t i = 0; i < outputs_.size(); ++i) outlet_new(&header, &s_signal);
        instance_.addEventOutlets();
    }

    void receive(t_symbol* selector, Atoms atoms) {
        const Blueprint& blueprint = instance_.blueprint();
        const int trigger = firstTrigger(blueprint);
        if (selector == &s_bang && trigger >= 0) return queue(trigger);
        if (selector == &s_list) {
            instance_.setAll({order_.data(), static_cast<int>(order_.size())}, atoms);
            return;
        }
        for (const Gesture& gesture : blueprint.gestures) {
            if (selector != gensym(gesture.name)) continue;
            if (instance_.setAll(gesture.params, atoms)) queue(trigger);
            return;
        }
        const int id = findPdParam(params_, selector->s_name);
        if (id >= 0 && params_[id].kind == Kind::Trigger && atoms.empty()) return queue(id);
        instance_.receive(selector, atoms);
    }

    template <class AnyBox>
    static void dsp(AnyBox* box, t_signal** signals) {
        SignalObject& self = *box->object;
        self.frames_ = signals[0]->s_n;
        self.framesPerMs_ = signals[0]->s_sr / 1000.0;
        self.resampling_ = static_cast<double>(signals[0]->s_sr) / sys_getsr();
        self.tickFrames_ = std::max<double>(self.frames_, sys_getblksize() * signals[0]->s_sr / sys_getsr());
        self.instance_.prepare(signals[0]->s_sr);
        for (const int input : self.inlets_) self.inputs_[input] = {(*signals++)->s_vec, 1};
        for (Control& control : self.controls_) control.signal = self.inputs_[control.input].data;
        for (t_sample*& output : self.outputs_) output = (*signals++)->s_vec;
        dsp_add(perform, 1, &self);
    }

private:
    /// A signal inlet that is not for sound.
    struct Control {
        int input;
        t_sample constant;
        const t_sample* signal;
    };

    struct Bang {
        double time;  // logical, in milliseconds
        int id;
        std::array<float, kMaxParams> values;
    };

    void queue(int id) {
        const double now = clock_gettimesince(0);
        // While DSP is off, nothing else takes bangs from the queue.
        const double stale = now - 2 * tickFrames_ / framesPerMs_;
        bangs_.erase(bangs_.begin(), std::find_if(bangs_.begin(), bangs_.end(),
                                                  [&](const Bang& b) { return b.time >= stale; }));
        if (bangs_.size() == kMaxBangs) {
            if (!std::exchange(hasOverflowed_, true)) {
                instance_.owner().complain("got more than " + std::to_string(kMaxBangs) +
                                           " triggers in one block, and leaves out the rest");
            }
            return;
        }
        Bang& bang = bangs_.emplace_back(Bang{now, id, {}});
        for (int param = 0; param < params_.size(); ++param) {
            bang.values[param] = static_cast<float>(instance_.value(param));
        }
        triggers_.reserve(bangs_.capacity());
    }

    /// Pd fills an inlet that has no connection with its last number. As a constant, it costs the Runner
    /// nothing. The number is copied, since an outlet may share the inlet's memory.
    void findConstants() noexcept {
        const std::size_t bytes = static_cast<std::size_t>(frames_ - 1) * sizeof(t_sample);
        for (Control& control : controls_) {
            control.constant = control.signal[0];
            const bool isStill = control.constant == control.signal[frames_ - 1] &&
                                 std::memcmp(control.signal, control.signal + 1, bytes) == 0;
            inputs_[control.input] = {isStill ? &control.constant : control.signal, isStill ? 0 : 1};
        }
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

    /// Moves the bangs that are due into `triggers_`, and returns how many have left the queue.
    int takeBangs(double blockStart) noexcept {
        triggers_.clear();
        int taken = 0;
        for (Bang& bang : bangs_) {
            const double offset = std::round(bang.time * framesPerMs_ - blockStart);
            if (offset >= frames_) break;
            ++taken;
            if (offset < -frames_) continue;  // sent while DSP was off
            const int frame = std::max(0, static_cast<int>(offset));
            for (const int id : order_) {
                // An inlet with nothing connected carries its last number.
                const t_sample signal = inputs_[firstInput_[id]][frame];
                if (signal != instance_.value(id)) bang.values[id] = static_cast<float>(signal);
            }
            triggers_.push_back({frame, bang.id, bang.values.data()});
        }
        return taken;
    }

    static t_int* perform(t_int* arguments) {
        auto& self = *reinterpret_cast<SignalObject*>(arguments[1]);  // NOLINT(performance-no-int-to-ptr)
        self.findConstants();
        const int taken = self.takeBangs(self.nextBlockStart());
        self.instance_.run({self.frames_,
                            self.time_,
                            static_cast<int>(self.tickFrames_),
                            self.inputs_.data(),
                            nullptr,
                            self.outputs_.data(),
                            {self.triggers_.data(), static_cast<int>(self.triggers_.size())}});
        if (taken > 0) self.bangs_.erase(self.bangs_.begin(), self.bangs_.begin() + taken);
        return arguments + 2;
    }

    Instance instance_;
    Span<const Param> params_;
    std::vector<int> order_;       // the parameters that have inlets, from the left
    std::vector<int> firstInput_;  // by parameter, its place in `inputs_`
    std::vector<int> inlets_;      // by inlet, its place in `inputs_`
    std::vector<Control> controls_;
    std::vector<Stream<t_sample>> inputs_;
    std::vector<t_sample*> outputs_;

    int frames_ = sys_getblksize();
    double framesPerMs_ = sys_getsr() / 1000.0;
    double tickFrames_ = frames_;  // between two logical times at which this object runs
    double lastTick_ = -1;
    double blockStart_ = 0;   // in frames of logical time, for the bangs
    double resampling_ = 1;   // its frames for one of Pd's
    std::uint32_t time_ = 0;  // see `Block::time`

    std::vector<Bang> bangs_;
    std::vector<Trigger> triggers_;  // always has room for every bang
    bool hasOverflowed_ = false;
};

/// A signal object together with the store that it works on, which has its name.
class OwningObject : public SignalObject {
public:
    template <class OwnBox>
    OwningObject(OwnBox& box, const Owner& owner, const OwningType& type, Atoms arguments)
        : OwningObject(box.header, owner, type, divide(owner, *type.store, arguments)) {}

    void receive(t_symbol* selector, Atoms atoms) {
        const bool isSize = findPdParam(sizes_, selector->s_name) >= 0;
        if (store_ && (isSize || selector == gensym("print"))) {
            pd_typedmess(store_.get(), selector, atoms.size(), const_cast<t_atom*>(atoms.begin()));
        }
        if (!isSize) SignalObject::receive(selector, atoms);
    }

private:
    struct Shares {
        std::vector<t_atom> store;
        std::vector<t_atom> own;
    };

    OwningObject(t_object& header, const Owner& owner, const OwningType& type, Shares shares)
        : SignalObject(header, owner, *type.blueprint,
                       {shares.own.data(), static_cast<int>(shares.own.size())}),
          sizes_(type.store->params) {
        pd_typedmess(&pd_objectmaker, gensym(snakeCase(type.store->name).c_str()),
                     static_cast<int>(shares.store.size()), shares.store.data());
        store_.reset(pd_newest());
    }

    /// Both get the name. The store gets the flags of its sizes, and the processor the others.
    static Shares divide(const Owner& owner, const StoreType& store, Atoms atoms) {
        const auto symbol = [](t_symbol* name) {
            t_atom atom;
            SETSYMBOL(&atom, name);
            return atom;
        };
        const Arguments arguments(owner, atoms);
        Shares shares;
        for (t_symbol* name : arguments.names) shares.own.push_back(symbol(name));
        if (shares.own.empty()) {
            const std::string hidden = std::to_string(reinterpret_cast<std::uintptr_t>(owner.object));
            shares.own.push_back(symbol(gensym(("unnamed-" + hidden).c_str())));
        }
        shares.store.push_back(shares.own[0]);
        for (const Arguments::Flag& flag : arguments.flags) {
            auto& share = findPdParam(store.params, flag.name->s_name) >= 0 ? shares.store : shares.own;
            share.push_back(symbol(gensym((std::string("-") + flag.name->s_name).c_str())));
            share.insert(share.end(), flag.value.begin(), flag.value.end());
        }
        return shares;
    }

    Span<const Param> sizes_;
    std::unique_ptr<t_pd, void (*)(t_pd*)> store_{nullptr, pd_free};
};

template <class AnyBox>
void addSignals(t_class* pdClass) {
    class_domainsignalin(pdClass, offsetof(AnyBox, mainInlet));
    class_addmethod(pdClass, method(SignalObject::dsp<AnyBox>), gensym("dsp"), A_CANT, A_NULL);
}

}  // namespace

void defineOwningObject(const OwningType& type) {
    using OwningBox = Box<OwningObject, OwningType>;
    addSignals<OwningBox>(OwningBox::define(snakeCase(type.store->name) + "~", type));
}

void defineSignalObject(const Blueprint& blueprint) {
    const std::string name = snakeCase(blueprint.name) + "~";
    addSignals<SignalBox>(SignalBox::define(name, blueprint));
    if (blueprint.alias) SignalBox::defineAlias(snakeCase(blueprint.alias) + "~", name);
}

}  // namespace wellenwerk::pd
