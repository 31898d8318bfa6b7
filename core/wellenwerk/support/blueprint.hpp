#pragma once

#include <new>

#include "wellenwerk/support/processor.hpp"

namespace wellenwerk {

/// A processor's class as plain data, so that one Runner and one adapter per host serve them all.
struct Blueprint {
    const char* name = "";
    const char* alias = nullptr;
    const char* summary = "";
    Span<const Param> params{};
    Span<const Output> outputs{};
    Span<const Gesture> gestures{};
    Span<const Event> events{};
    bool hasControlRate = false;

    void (*prepare)() = [] {};
    int (*channels)(const Setup&) = [](const Setup&) { return 1; };
    /// Places a processor in the arena; null while the arena only counts. It needs no destructor.
    void* (*create)(const Setup&, Arena&) = nullptr;
    Fault (*process)(void* processor, const Block&) = nullptr;
    void (*preview)(const void* processor, const Block&) = nullptr;

    /// It listens to sound and gives only values, so a host may offer these once per block.
    bool isAnalyser() const noexcept {
        return std::any_of(
                   params.begin(), params.end(),
                   [](const Param& param) { return param.kind == Kind::Audio && param.isRequired; }) &&
               std::none_of(outputs.begin(), outputs.end(),
                            [](const Output& output) { return output.isSound; });
    }

    /// How many outputs an entry of the table stands for.
    int outputCount(const Setup& setup, const Output& output) const noexcept {
        if (output.askedBy >= 0 && setup[output.askedBy] <= 0) return 0;
        return output.perChannel ? channels(setup) : 1;
    }
    int outputCount(const Setup& setup) const noexcept {
        int count = 0;
        for (const Output& output : outputs) count += outputCount(setup, output);
        return count;
    }
    /// Audio has one input per channel, and every other parameter has one.
    int inputCount(const Setup& setup, int id) const noexcept {
        return params[id].kind == Kind::Audio ? setup.count(id) : 1;
    }

    template <class P>
    static constexpr Blueprint from() {
        static_assert(Setup::laterSizesBefore(P::params, P::params.size()) <= int{Setup{}.laterSizes.size()});
        static_assert(std::is_trivially_destructible_v<P>);
        Blueprint made;
        made.name = P::name;
        made.summary = P::summary;
        made.params = P::params;
        made.outputs = P::outputs;
        made.create = place<P>;
        made.process = [](void* p, const Block& block) { return static_cast<P*>(p)->process(block); };
        if constexpr (has<member::Alias, P>) made.alias = P::alias;
        if constexpr (has<member::Events, P>) made.events = P::events;
        if constexpr (has<member::Gestures, P>) made.gestures = P::gestures;
        if constexpr (has<member::ControlRate, P>) made.hasControlRate = P::hasControlRate;
        if constexpr (has<member::Prepare, P>) made.prepare = P::prepare;
        if constexpr (has<member::Channels, P>) made.channels = P::channels;
        if constexpr (has<member::Preview, P>) {
            made.preview = [](const void* p, const Block& block) {
                static_cast<const P*>(p)->preview(block);
            };
        }
        return made;
    }

private:
    template <class P>
    static void* place(const Setup& setup, Arena& arena) {
        void* room = arena.take<std::byte>(sizeof(P));
        if (!room) {
            [[maybe_unused]] const P counted(setup, arena);
            return nullptr;
        }
        P* processor = new (room) P(setup, arena);
        if constexpr (has<member::Start, P>) processor->start();
        return processor;
    }
};

template <class P>
inline constexpr Blueprint blueprintOf = Blueprint::from<P>();

/// The processors of an instrument, for the hosts and the tests to walk.
template <class... Processors>
inline constexpr std::array<const Blueprint*, sizeof...(Processors)> blueprintsOf{
    &blueprintOf<Processors>...};

using Blueprints = Span<const Blueprint* const>;

}  // namespace wellenwerk
