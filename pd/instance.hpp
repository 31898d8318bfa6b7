// One processor in a patch: its parameters, its storage, its memory and its messages.
// Signal objects and control objects add the inlets and outlets.
#pragma once

#include "arguments.hpp"
#include "event_outlets.hpp"
#include "reference.hpp"
#include "wellenwerk/support/runner.hpp"

namespace wellenwerk::pd {

class Instance {
public:
    Instance(Owner owner, const Blueprint& blueprint, Atoms arguments, int maxMessages);

    const Owner& owner() const noexcept { return owner_; }
    const Blueprint& blueprint() const noexcept { return blueprint_; }
    const Setup& setup() const noexcept { return setup_; }

    /// The last value that a message gave the parameter.
    t_float& value(int id) noexcept { return *values_[id]; }
    /// From now on the parameter's value lives in `place`, which belongs to an inlet.
    void moveValue(int id, t_float* place) noexcept;

    /// Sets a parameter, switches storage or prints; anything else gets a complaint.
    void receive(t_symbol* selector, Atoms atoms);
    /// Gives these parameters the numbers in `atoms`, in order. With a bad one, it changes none.
    bool setAll(const char* message, Span<const int> ids, Atoms atoms);

    State state() const;
    /// Starts afresh, without a click.
    void silence();

    /// Starts afresh on a sound that the object owns, in place of named arrays. It must outlive its use.
    void lend(const Storage& sound);

    /// Call after making the other outlets.
    void addEventOutlets() { events_.create(owner_.object, blueprint_.events.size()); }

    /// Call before running, and whenever Pd restarts DSP. Only a new rate resets the processor.
    void prepare(double sampleRate);
    /// Voices share the parameters and the storage. Those that stay keep their state.
    void setVoices(int count);
    /// Gives a list of inputs another length, which starts the processor afresh.
    void setChannels(int id, int count);
    /// Adds the storage to `block`, and runs it. Without memory it writes silence.
    void run(HostBlock<t_sample>&& block, int voice = 0) noexcept;

private:
    struct Voice {
        Bytes memory;
        Runner* runner = nullptr;
        std::uint32_t seed = 0;
    };

    void readArguments(Atoms atoms);
    void setParam(int id, Atoms atoms, bool isCreating);
    void setFixed(int id, t_float wanted);
    void setStorage(int id, Atoms atoms);
    void refer(int id, std::vector<t_symbol*> names);
    /// Of the voices from `first` on.
    bool rebuild(const Setup& setup, std::size_t first = 0);
    void print();
    void reportFault();

    Owner owner_;
    const Blueprint& blueprint_;
    Span<const Param> params_;
    int maxMessages_;
    Setup setup_;
    int mainStorage_ = -1;  // the parameter that creation arguments and `set` name
    double arrayRate_ = 0;  // 0 stands for Pd's own rate

    std::vector<t_float> ownValues_;
    std::vector<t_float*> values_;
    std::vector<Reference> references_;
    std::vector<int> named_;  // the parameters that have ever had storage
    std::vector<Storage> storages_;
    Storage lent_;

    std::vector<Voice> voices_;
    bool isPrepared_ = false;
    Fault fault_;
    Clock faultClock_ = Clock::of<&Instance::reportFault>(this);
    EventOutlets events_;
};

}  // namespace wellenwerk::pd
