// A network of linear links along one axis, laid out so that a block of steps runs in the cache, a vector at
// a time.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "wellenwerk/networks/word.hpp"
#include "wellenwerk/support/simd/vector.hpp"

namespace wellenwerk::networks {

/// Each mass has a slot, and a row of slots fills a vector.
struct LinearNet {
    enum class Form : std::int32_t {
        /// Links join masses whose numbers differ by 1 or by one of `offsets`. Each lane holds a stretch of
        /// `rows` masses, so that a neighbour lies a whole number of rows away.
        Bands,
        /// Bands whose constants are the same throughout. Only `lead` = position + ratio × speed is read of a
        /// neighbour.
        EvenBands,
        /// Any links. A mass's position and speed are a pair, so a row is two vectors: its elders, and their
        /// twins. Each fetches the pairs at its links' other ends, a column at a time.
        Web,
    };
    static constexpr int kMaxOffsets = 3;

    /// The vectors of a row's record. A band adds K and D of the link ahead, and then of the link behind.
    /// A web ends with `Twin`: K and D of the link between each two twins, as pairs.
    enum Field : std::uint8_t { Force, Give, Drag, NextK, NextD, FirstBand, Twin = NextK };

    /// A web's row has `both` columns for each of its two vectors, in turn, and then some for the elders
    /// alone.
    struct [[gnu::may_alias]] Width {
        std::uint32_t both, elders;
    };

    Form form;
    int rows, offsetCount;
    std::array<int, kMaxOffsets> offsets;  ///< Ascending.
    /// Even bands count forces in units of the first band's K, so that it needs no multiplication: `Give` is
    /// multiplied by it, `evenDrag` and the other bands' K are divided, and `evenK[0]` is its reciprocal.
    std::array<float, kMaxOffsets + 1> evenK;
    float evenRatio, evenDrag;

    /// Bands have room for the largest offset's rows on both sides. A web has its pairs in `position`.
    float *position, *speed, *lead;
    float *nextPosition, *nextSpeed, *nextLead;
    float* records;

    /// A column has the other ends, as the numbers of their pairs, and the links' K and D.
    Width* widths;
    HalfWord* ends;
    float* constants;

    int recordVectors() const noexcept {
        return form == Form::EvenBands ? Drag : form == Form::Web ? Twin + 1 : FirstBand + 4 * offsetCount;
    }
    int margin() const noexcept { return offsetCount > 0 ? offsets[offsetCount - 1] : 0; }
    /// Where a web keeps a slot's pair: the order in which two vectors of pairs unzip most cheaply.
    static constexpr int pairOf(int slot, int lanes) noexcept {
        return lanes == 4 ? slot : (slot & ~6) | (slot & 2) << 1 | (slot & 4) >> 1;
    }
};

/// One axis of the model's masses, which a run copies in and out.
struct LinearAxis {
    int masses;
    const Word* slots;
    float *position, *speed, *force;
};

/// What acts on single slots in each step, and what listens to them.
struct LinearPorts {
    struct Input {
        int slot;
        float gain;
        const float* samples;
    };
    struct Output {
        int slot;
        float gain;
        bool isSpeed;
        float* samples;  ///< It is added to.
    };
    /// A link that fits no band.
    struct [[gnu::may_alias]] Stray {
        std::int32_t a, b;
        float stiffness, damping;
    };
    /// A mass that the model's own laws read and change in each step.
    struct Shared {
        int slot, mass;
    };
    static constexpr int kMost = 128;

    template <class Entry>
    struct Some {
        int count = 0;
        std::array<Entry, kMost> entries;

        const Entry* begin() const noexcept { return entries.data(); }
        const Entry* end() const noexcept { return entries.data() + count; }
        void add(const Entry& entry) noexcept { entries[count++] = entry; }
    };

    int frames = 0, oversampling = 1;
    Some<Input> forces, places;
    Some<Output> outputs;
    Some<Stray> strays;
    Some<Shared> shared;
    /// Either may be null. One adds to the shared masses' forces before a step, and one moves them after it.
    void (*pull)(const void* context) = nullptr;
    void (*correct)(const void* context, int frame) = nullptr;
    const void* context = nullptr;
};

}  // namespace wellenwerk::networks

#define WELLENWERK_KERNEL "wellenwerk/networks/linear_net_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"
