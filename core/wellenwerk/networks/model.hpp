// The checked view on a network of masses and links, which is one flat block of floats:
//
//   Model model(storage);
//   if (!model) return Model::fault(Id);
//   model.link.stiffness[3] = 0.1f;
//   model.changedConstants();
//
// The arrays stay where they are for as long as the block does. What they hold is untrusted, so a count is
// read through `masses()` or `links()`, and a link's mass through `end()`. Time is counted in steps.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>

#include "wellenwerk/dsp/mass_rows.hpp"
#include "wellenwerk/networks/names.hpp"
#include "wellenwerk/support/fault.hpp"
#include "wellenwerk/support/span.hpp"
#include "wellenwerk/support/storage.hpp"

namespace wellenwerk::networks {

/// Axes that the model lacks are zero.
using Vector = std::array<float, 3>;

/// The control objects and the signal objects differ in some messages, and in the order within a step.
enum class Dialect : std::int32_t { Control, Signal };

/// What is fixed at creation.
struct Shape {
    static constexpr int kMostMasses = 1 << 20;
    static constexpr int kMostLinks = 1 << 22;
    static constexpr int kMostRoutes = 1 << 20;

    std::int32_t dimensions = 1;
    Dialect dialect = Dialect::Control;
    std::int32_t masses = 10000;
    std::int32_t links = 10000;
    std::int32_t inputs = 1000;  ///< Routes, not inlets.
    std::int32_t outputs = 1000;

    constexpr bool isValid() const noexcept {
        return dimensions >= 1 && dimensions <= 3 &&
               (dialect == Dialect::Control || dialect == Dialect::Signal) && masses >= 1 &&
               masses <= kMostMasses && links >= 1 && links <= kMostLinks && inputs >= 0 &&
               inputs <= kMostRoutes && outputs >= 0 && outputs <= kMostRoutes;
    }
};

/// docs/networks.md has their laws.
enum class LinkKind : std::int32_t {
    Spring,     ///< `link`, but for the one of [mass_net~].
    Tangent,    ///< `tLink`
    Table,      ///< `tabLink`
    Hinge,      ///< `hinge`. Its length is the angle at its second mass.
    Linear,     ///< Pulls each axis by itself, and has no length: the `link` of [mass_net~].
    Nonlinear,  ///< `NLlink`
};

struct Mass {
    std::int32_t name = 0;
    std::int32_t mobile = 1;
    float weight = 1;
    Vector position{};
    float drag = 0;
};

struct Link {
    static constexpr float kFar = 1e6f;

    LinkKind kind = LinkKind::Spring;
    std::int32_t name = 0;
    std::array<std::int32_t, 3> ends{};  ///< Only a hinge has a third.
    float stiffness = 0;
    float damping = 0;
    float rest = std::numeric_limits<float>::quiet_NaN();  ///< Unless it is set, the present length.
    float power = 1;
    float shortest = -kFar;
    float longest = kFar;
    Vector direction{};                   ///< Of a tangent link, of length 1.
    std::array<std::int32_t, 2> table{};  ///< Of a table link, for stiffness and damping; see tables.hpp.
    std::array<float, 2> span{1, 1};      ///< The length and the speed at which those tables end.
};

/// Joins a signal to a mass. `Force` is for inputs only; `Speed` and `SpeedNorm` are for outputs only.
struct [[gnu::may_alias]] Route {
    enum Kind : std::int32_t { Position, Force, Speed, SpeedNorm };
    std::int32_t kind;
    std::int32_t channel;
    std::int32_t mass;
    std::int32_t axis;
    float gain;
};

/// Masses of these two names, which may be the same, repel while they are nearer than `distance`.
struct [[gnu::may_alias]] Contact {
    std::int32_t names[2];
    float distance;
    float stiffness;
    float damping;
};

/// Where the copy of a host's array is among the model's samples.
struct [[gnu::may_alias]] Table {
    std::int32_t name;
    std::int32_t first;
    std::int32_t size;
};

/// A counted list in the block.
template <class Entry>
class List {
public:
    List() = default;
    List(Entry* entries, std::int32_t* count, int most) noexcept
        : entries_(entries), count_(count), most_(most) {}

    int size() const noexcept { return std::clamp<int>(*count_, 0, most_); }
    int most() const noexcept { return most_; }
    int room() const noexcept { return most_ - size(); }
    bool empty() const noexcept { return size() == 0; }
    Entry* begin() const noexcept { return entries_; }
    Entry* end() const noexcept { return entries_ + size(); }
    Entry& operator[](int i) const noexcept { return entries_[i]; }

    /// False if it is full.
    bool add(const Entry& entry) const noexcept {
        if (room() == 0) return false;
        *end() = entry;
        *count_ = size() + 1;
        return true;
    }
    template <class Predicate>
    void removeIf(Predicate isGone) const noexcept {
        *count_ = static_cast<std::int32_t>(std::remove_if(begin(), end(), isGone) - begin());
    }
    void clear() const noexcept { *count_ = 0; }

private:
    Entry* entries_ = nullptr;
    std::int32_t* count_ = nullptr;
    int most_ = 0;
};

class Model {
public:
    static constexpr int kMostContacts = 64;
    static constexpr int kMostTables = 256;
    static constexpr int kMostSamples = 1 << 16;  ///< Of all tables together.
    static constexpr int kMostBodies = 64;
    static constexpr int kMostGestures = 128;
    static constexpr int kPlaybackWords = 16448;

    /// A body or a gesture. Its first number is its kind. A gesture's next two are masses, or -1.
    using Record = std::array<float, 16>;

    /// What guard.hpp remembers.
    struct Guard {
        std::uint32_t isHeld;
        std::uint32_t heldAt;  ///< The count of `constants` at which it was.
        std::uint32_t isTold;
        std::int32_t calmSteps;    ///< Since it last passed its limit.
        std::uint32_t steadyAt;    ///< A count of `constants`,
        std::int32_t steadySteps;  ///< and the steps that it has made with them since it first moved.
        std::int32_t trialFrames;
        std::int32_t fadeFrames;
        float lastOutputs[64];
    };
    struct [[gnu::may_alias]] Header {
        std::uint32_t magic;
        Shape shape;
        std::uint32_t topology;   ///< Counts changes of which masses, links, routes and names there are.
        std::uint32_t constants;  ///< Counts those, and changes of all else but position, speed and force.
        float rate;               ///< Steps per second.
        std::int32_t masses, links, inputs, outputs, contacts, tables, bodies, gestures;
        float lowest[3];  ///< The walls.
        float highest[3];
        float gravity[3];      ///< Added to each mobile mass's speed in each step.
        float limit;           ///< The speed past which the model is held.
        std::int32_t columns;  ///< The masses form rows of this length; 0 is one row.
        std::int32_t grabbed;  ///< The mass that `grabMass` has, or -1.
        std::int32_t pulled;   ///< The mass that follows `hand`, or -1.
        float hand[3];
        Guard guard;
        std::uint32_t isTableTold;  ///< The user knows that an array does not fit.
    };

    /// Each array has 16 spare entries past a multiple of 16. Those of axes that the model lacks are null.
    struct Masses {
        std::array<float*, 3> position{}, speed{}, force{};
        std::array<float*, 3> home{};  ///< Where it was made.
        float* weight = nullptr;
        float* drag = nullptr;        ///< `DEnv`
        float* dragOffset = nullptr;  ///< `DEnvOffset`
        float* overdamp = nullptr;
        std::int32_t* mobile = nullptr;
        std::int32_t* name = nullptr;
    } mass;

    struct Links {
        LinkKind* kind = nullptr;
        std::int32_t* name = nullptr;
        std::int32_t* active = nullptr;
        std::array<std::int32_t*, 3> ends{};
        float* stiffness = nullptr;
        float* damping = nullptr;
        float* rest = nullptr;
        float* power = nullptr;
        float* shortest = nullptr;
        float* longest = nullptr;
        float* previous = nullptr;  ///< The length in the last step. Writing it changes the constants.
        float* tension = nullptr;   ///< Its pull in a control object's last step.
        std::array<float*, 3> direction{};
        std::array<std::int32_t*, 2> table{};
        std::array<float*, 2> span{};
    } link;

    List<Route> inputs, outputs;
    List<Contact> contacts;
    List<Table> tables;
    List<Record> bodies, gestures;
    Names names;
    Span<float> samples;   ///< Of the tables.
    Span<float> plan;      ///< The vector path's own. It is zero at creation, and `reset` leaves it.
    Span<float> playback;  ///< The runners' own, likewise.

    /// `shape` is valid.
    static std::int64_t wordsFor(const Shape& shape) noexcept { return Model().layOut(nullptr, shape); }
    /// `words` holds `wordsFor(shape)` zeros.
    static Model format(float* words, const Shape& shape, float rate = 50) noexcept {
        Header& header = *reinterpret_cast<Header*>(words);
        header.magic = kMagic;
        header.shape = shape;
        header.rate = rate;
        Model model(words, wordsFor(shape));
        const int last = shape.dimensions - 1;
        dsp::MassRows::format(words, model.mass.position[last], model.mass.home[last], shape.masses,
                              model.isSignal());
        model.reset();
        return model;
    }
    static constexpr Fault fault(int id) { return Fault::about(id, "is not a network of masses"); }

    Model() = default;
    Model(float* words, std::int64_t size) noexcept {
        if (!words || size < kHeaderWords) return;
        auto* found = reinterpret_cast<Header*>(words);
        shape_ = found->shape;
        if (found->magic != kMagic || !shape_.isValid() || size != wordsFor(shape_)) return;
        layOut(words, shape_);
        header_ = found;
    }
    explicit Model(const Storage& storage) noexcept : Model(storage.words(), storage.frames) {}
    /// Nothing else may be called unless this holds.
    explicit operator bool() const noexcept { return header_ != nullptr; }

    Header& header() const noexcept { return *header_; }
    /// For the listeners; rows.hpp keeps it.
    dsp::MassRows::Directory& directory() const noexcept {
        return dsp::MassRows::directoryIn(reinterpret_cast<float*>(header_));
    }
    const Shape& shape() const noexcept { return shape_; }
    int dimensions() const noexcept { return shape_.dimensions; }
    bool isSignal() const noexcept { return shape_.dialect == Dialect::Signal; }
    int masses() const noexcept { return std::clamp<int>(header_->masses, 0, shape_.masses); }
    int links() const noexcept { return std::clamp<int>(header_->links, 0, shape_.links); }
    int massRoom() const noexcept { return shape_.masses - masses(); }
    int linkRoom() const noexcept { return shape_.links - links(); }
    bool hasMass(int i) const noexcept { return i >= 0 && i < masses(); }
    bool hasLink(int i) const noexcept { return i >= 0 && i < links(); }
    /// The mass at end 0, 1 or 2 of a link. It is always within the arrays.
    int end(int i, int which) const noexcept {
        return std::clamp<int>(link.ends[which][i], 0, shape_.masses - 1);
    }

    /// One mass's entries: `model.at(model.mass.speed, i)`.
    Vector at(const std::array<float*, 3>& quantity, int i) const noexcept {
        Vector found{};
        for (int axis = 0; axis < dimensions(); ++axis) found[axis] = quantity[axis][i];
        return found;
    }
    void set(const std::array<float*, 3>& quantity, int i, const Vector& value) const noexcept {
        for (int axis = 0; axis < dimensions(); ++axis) quantity[axis][i] = value[axis];
    }
    /// `to` as seen from `from`.
    Vector between(int from, int to) const noexcept {
        Vector found{};
        for (int axis = 0; axis < dimensions(); ++axis) {
            found[axis] = mass.position[axis][to] - mass.position[axis][from];
        }
        return found;
    }
    /// What a link's rest length is compared with. On a line it has a sign: the first mass less the second.
    float length(int i) const noexcept {
        const Vector a = between(end(i, 1), end(i, 0));
        if (link.kind[i] == LinkKind::Hinge) {
            const Vector c = between(end(i, 1), end(i, 2));
            return std::atan2(c[0] * a[1] - c[1] * a[0], c[0] * a[0] + c[1] * a[1]);
        }
        return dimensions() == 1 ? a[0] : std::sqrt(a[0] * a[0] + a[1] * a[1] + a[2] * a[2]);
    }

    /// Whoever writes into the arrays, the lists or the header calls one of these.
    void changedConstants() const noexcept { ++header_->constants; }
    void changedTopology() const noexcept {
        ++header_->topology;
        changedConstants();
    }

    /// Its number, or -1 if the model is full.
    int addMass(const Mass& made) const noexcept {
        if (massRoom() == 0) return -1;
        const int i = masses();
        set(mass.position, i, made.position);
        set(mass.home, i, made.position);
        set(mass.speed, i, {});
        set(mass.force, i, {});
        mass.weight[i] = made.weight;
        mass.drag[i] = made.drag;
        mass.dragOffset[i] = mass.overdamp[i] = 0;
        mass.mobile[i] = made.mobile;
        mass.name[i] = made.name;
        header_->masses = i + 1;
        changedTopology();
        return i;
    }
    /// Its number, or -1 if the model is full or lacks one of its masses.
    int addLink(const Link& made) const noexcept {
        if (linkRoom() == 0) return -1;
        for (const int end : made.ends) {
            if (!hasMass(end)) return -1;
        }
        const int i = links();
        link.kind[i] = made.kind;
        link.name[i] = made.name;
        link.active[i] = 1;
        for (int which = 0; which < 3; ++which) link.ends[which][i] = made.ends[which];
        link.stiffness[i] = made.stiffness;
        link.damping[i] = made.damping;
        link.previous[i] = length(i);
        link.tension[i] = 0;
        link.rest[i] = std::isnan(made.rest) ? link.previous[i] : made.rest;
        link.power[i] = made.power;
        link.shortest[i] = made.shortest;
        link.longest[i] = made.longest;
        set(link.direction, i, made.direction);
        for (int which = 0; which < 2; ++which) {
            link.table[which][i] = made.table[which];
            link.span[which][i] = made.span[which];
        }
        header_->links = i + 1;
        changedTopology();
        return i;
    }

    /// Empties it. The rate stays.
    void reset() const noexcept {
        Header& h = *header_;
        h.masses = h.links = h.inputs = h.outputs = h.contacts = h.tables = h.bodies = h.gestures = 0;
        const float wall = isSignal() && dimensions() == 1 ? 1e30f : Link::kFar;
        for (int axis = 0; axis < 3; ++axis) {
            h.lowest[axis] = -wall;
            h.highest[axis] = wall;
            h.gravity[axis] = 0;
        }
        h.limit = isSignal() ? 1e3f : 1e5f;
        h.columns = 0;
        h.grabbed = h.pulled = -1;
        h.guard = {};
        names.clear();
        changedTopology();
    }

    /// The arrays of the masses, or of the links, follow each other at `stride`, four bytes to an entry.
    struct Columns {
        float* first = nullptr;
        int count = 0;
        std::int64_t stride = 0;
    };
    Columns massColumns, linkColumns;

private:
    static constexpr std::uint32_t kMagic = 0x4d4e5431;
    static constexpr std::int64_t kHeaderWords = dsp::MassRows::kOffset + dsp::MassRows::kWords;
    static_assert(sizeof(Header) <= dsp::MassRows::kOffset * sizeof(float));
    static_assert(kHeaderWords % 16 == 0 && Shape::kMostMasses <= dsp::MassRows::kMostMasses);

    /// Points the members into `words`, unless that is null, and gives the size of the block.
    std::int64_t layOut(float* words, const Shape& shape) noexcept {
        std::int64_t used = kHeaderWords;
        const auto take = [&](std::int64_t size) {
            float* start = words ? words + used : nullptr;
            used += (size + 15) / 16 * 16;
            return start;
        };
        Columns* columns = nullptr;
        const auto begin = [&](Columns& next, int entries) {
            next = {take(0), 0, std::int64_t{entries + 31} / 16 * 16};
            columns = &next;
        };
        const auto column = [&](auto*&... arrays) {
            ((arrays = reinterpret_cast<std::remove_reference_t<decltype(arrays)>>(take(columns->stride)),
              ++columns->count),
             ...);
        };
        begin(massColumns, shape.masses);
        for (int axis = 0; axis < shape.dimensions; ++axis) {
            column(mass.position[axis], mass.speed[axis], mass.force[axis], mass.home[axis]);
        }
        column(mass.weight, mass.drag, mass.dragOffset, mass.overdamp, mass.mobile, mass.name);
        begin(linkColumns, shape.links);
        column(link.kind, link.name, link.active, link.ends[0], link.ends[1], link.ends[2], link.stiffness,
               link.damping, link.rest, link.power, link.shortest, link.longest, link.previous, link.table[0],
               link.table[1], link.span[0], link.span[1], link.tension);
        for (int axis = 0; axis < shape.dimensions; ++axis) column(link.direction[axis]);

        const auto list = [&](auto& made, std::int32_t Header::*count, int most) {
            using Entry = std::remove_pointer_t<decltype(made.begin())>;
            auto* entries = reinterpret_cast<Entry*>(take(std::int64_t{sizeof(Entry)} / 4 * most));
            if (words) made = {entries, &(reinterpret_cast<Header*>(words)->*count), most};
        };
        list(inputs, &Header::inputs, shape.inputs);
        list(outputs, &Header::outputs, shape.outputs);
        list(contacts, &Header::contacts, kMostContacts);
        list(tables, &Header::tables, kMostTables);
        list(bodies, &Header::bodies, kMostBodies);
        list(gestures, &Header::gestures, kMostGestures);

        const auto area = [&](int size) { return Span<float>(take(size), size); };
        names = Names(area(Names::wordsFor(shape.masses + shape.links)));
        samples = area(kMostSamples);
        playback = area(kPlaybackWords);
        plan = area(24 * (shape.masses + shape.links) + 1024);
        return used;
    }

    Header* header_ = nullptr;
    Shape shape_;
};

}  // namespace wellenwerk::networks
