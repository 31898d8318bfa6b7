// What a processor is given, and what it must provide:
//
//   struct Example {
//       static constexpr const char* name = "Example";       // the sclang class; Pd: [example~]
//       static constexpr const char* summary = "one line";
//       static constexpr std::array params{param::audio(...), param::smoothed(...)};
//       WELLENWERK_ENUM(Id, params, In, Gain);               // the places in `params`
//       static constexpr std::array outputs{output::sound(...)};
//       Example(const Setup&, Arena&) noexcept;              // takes memory, without touching it
//       Fault process(const Block&) noexcept;                // writes every output, or returns a fault
//   };
//
// Optional members:
//   static int channels(const Setup&)     how many outputs an `output::channels` entry stands for
//   static void prepare()                 builds shared tables; hosts call it once, at load
//   void start() noexcept                 fills its memory, after the constructor
//   void preview(const Block&) const      writes one frame of present values, and changes nothing
//   static constexpr std::array gestures  further Pd messages; see Gesture
//   static constexpr std::array events    what it announces, 32 at most; see Event
//   static constexpr const char* alias    a second name
//   static constexpr bool hasControlRate  it also runs one frame at a time: `.kr`, and in Pd without `~`
#pragma once

#include <array>
#include <cstdint>
#include <type_traits>

#include "wellenwerk/support/arena.hpp"
#include "wellenwerk/support/fault.hpp"
#include "wellenwerk/support/param.hpp"
#include "wellenwerk/support/storage.hpp"

namespace wellenwerk {

/// The most frames that `process` gets at once. It may get any smaller number, at any time.
inline constexpr int kMaxFrames = 64;
/// The length of `Setup::values`. A table may be longer.
inline constexpr int kMaxParams = 40;
inline constexpr int kMaxChannels = 64;

/// What is known when a processor is made.
struct Setup {
    double sampleRate = 48000;
    /// By parameter: the value of a Fixed one, and the channel count of an Audio one. `[]` and `set` also
    /// reach the parameters past its end.
    std::array<float, kMaxParams> values{};
    /// For random numbers. It differs between instances.
    std::uint32_t seed = 0;
    /// The parameters past `values` have the table's defaults, but for the sizes among them, which follow in
    /// order.
    Span<const Param> table{};
    std::array<float, 64> laterSizes{};

    float operator[](int id) const noexcept {
        if (id < kMaxParams) return values[id];
        return isSize(table[id]) ? laterSizes[laterSizesBefore(table, id)] : table[id].initial;
    }
    int count(int id) const noexcept { return static_cast<int>((*this)[id]); }

    static Setup defaults(Span<const Param> params, double sampleRate) noexcept {
        Setup setup;
        setup.sampleRate = sampleRate;
        for (int id = 0; id < params.size(); ++id) setup.put(params, id, params[id].initial);
        return setup;
    }
    void set(Span<const Param> params, int id, float value) noexcept {
        put(params, id, std::isfinite(value) ? params[id].accept(value) : params[id].initial);
    }

    static constexpr int laterSizesBefore(Span<const Param> params, int end) noexcept {
        int count = 0;
        for (int id = kMaxParams; id < end; ++id) count += isSize(params[id]) ? 1 : 0;
        return count;
    }

private:
    static constexpr bool isSize(const Param& param) noexcept {
        return param.kind == Kind::Fixed || param.isList;
    }

    void put(Span<const Param> params, int id, float value) noexcept {
        table = params;
        if (id < kMaxParams) {
            values[id] = value;
        } else if (isSize(params[id])) {
            laterSizes[laterSizesBefore(params, id)] = value;
        }
    }
};

/// A parameter's values during one block.
template <class Sample>
struct Stream {
    const Sample* data = nullptr;
    int step = 0;  ///< 0 for one value that holds for the whole block, 1 for a value per frame.

    Sample operator[](int frame) const noexcept { return data[frame * step]; }
    bool isConstant() const noexcept { return step == 0; }
};
using Input = Stream<float>;

struct Trigger {
    int frame = 0;            ///< Within the block.
    int id = 0;               ///< The parameter that fired.
    float* values = nullptr;  ///< By parameter: the values at that moment. Use it for the latched ones.

    float operator[](int param) const noexcept { return values[param]; }
};

/// A host's inputs that give a value only when they are asked, as SuperCollider's demand-rate UGens do.
struct Demands {
    std::uint64_t inputs = 0;  ///< A bit for each such parameter. Its stream holds its default.
    void* host = nullptr;
    /// The input's next value, at a frame of the host's block; NaN if it has ended.
    float (*ask)(void* host, int id, int frame) = nullptr;
};

/// One call's worth of cleaned inputs, and room for the outputs. Outputs share no memory with inputs.
struct Block {
    int frames = 0;
    /// The first frame on a clock that all processors in a host share. It wraps: compare by difference.
    std::uint32_t time = 0;
    /// How far past `time` a writer that ran earlier in this host block may have got.
    int lead = 0;
    /// The block before this one was lost to a fault.
    bool isResumed = false;
    /// In order of time. Several may share a frame.
    Span<const Trigger> triggers{};

    const Input* inputs = nullptr;
    const float* const* const* sounds = nullptr;
    const Storage* storages = nullptr;
    float* outs = nullptr;
    bool* isCut = nullptr;
    std::uint32_t* raised = nullptr;
    const Demands* demands = nullptr;
    const Param* params = nullptr;
    int offset = 0;  ///< Of the first frame, in the host's block.

    const Input& operator[](int id) const noexcept { return inputs[id]; }
    /// Exactly `frames` samples: do not read past them.
    const float* audio(int id, int channel = 0) const noexcept { return sounds[id][channel]; }
    /// Never empty, unless the parameter is optional and the user named none.
    const Storage& storage(int id) const noexcept { return storages[id]; }
    /// Room for kMaxFrames samples, whatever `frames` is. The next output follows directly.
    float* out(int index = 0) const noexcept { return outs + index * kMaxFrames; }
    /// Says that the sound before this block breaks off. The Runner adds its slide to silence.
    void declareCut() const noexcept { *isCut = true; }
    /// Announces the entry at this place in `events`, once the host's block is over.
    void raise(int event) const noexcept { *raised |= 1U << event; }

    bool isDemanded(int id) const noexcept {
        return demands && id < 64 && ((demands->inputs >> id) & 1) != 0;
    }
    /// Asks each demand-rate input once, in table order, and puts its cleaned answer into `values`, which are
    /// by parameter. Returns false if one has ended.
    bool demand(int frame, float* values) const noexcept {
        bool areFinite = true;
        for (std::uint64_t left = demands ? demands->inputs : 0; left != 0; left &= left - 1) {
            const int id = __builtin_ctzll(left);
            const float value = demands->ask(demands->host, id, offset + frame);
            if (std::isfinite(value)) {
                values[id] = params[id].accept(value);
            } else {
                areFinite = false;
            }
        }
        return areFinite;
    }
};

namespace detail {
template <template <class> class Member, class P, class = void>
struct Has : std::false_type {};
template <template <class> class Member, class P>
struct Has<Member, P, std::void_t<Member<P>>> : std::true_type {};
}  // namespace detail

/// The optional members, for `has<member::Start, P>`.
namespace member {
// clang-format off
template <class P> using Alias = decltype(P::alias);
template <class P> using Channels = decltype(&P::channels);
template <class P> using ControlRate = decltype(P::hasControlRate);
template <class P> using Events = decltype(P::events);
template <class P> using Gestures = decltype(P::gestures);
template <class P> using Prepare = decltype(&P::prepare);
template <class P> using Preview = decltype(&P::preview);
template <class P> using Start = decltype(&P::start);
// clang-format on
}  // namespace member

template <template <class> class Member, class P>
inline constexpr bool has = detail::Has<Member, P>::value;

}  // namespace wellenwerk
