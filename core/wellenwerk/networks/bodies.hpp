// What the builders make. A body is the masses and links of one name, and a record of how they are tuned.
#pragma once
// IWYU pragma: private

#include <random>

#include "wellenwerk/networks/command.hpp"
#include "wellenwerk/networks/tuning.hpp"

namespace wellenwerk::networks::play {

/// A `Model::Record`. A contact has one too, so that it can follow the step rate.
struct [[gnu::may_alias]] Body {
    Form form;
    std::int32_t name;
    std::int32_t other;  ///< A contact's second name; otherwise `name` again.
    std::int32_t columns, rows;
    float freq, decay, damping;
    float unused[8];

    Grid grid() const noexcept { return {columns, rows}; }
    Tone tone() const noexcept { return {freq, decay, damping}; }
    bool hasLinks() const noexcept { return form >= Form::String && form <= Form::Cloth; }
    bool isSound() const noexcept {
        const bool hasSides = columns >= fewestAlong(form) && columns <= Shape::kMostMasses &&
                              (hasRows(form) ? rows >= fewestAlong(form) : rows == 1) &&
                              rows <= Shape::kMostMasses / columns;
        return freq > 0 && freq < 1e9f && decay > 0 && damping >= 0 && damping <= 1 &&
               (hasLinks() ? hasSides : form == Form::Cloud || form == Form::Contact);
    }
    /// A ring's grid is followed by the fixed ends of its spokes. On a line they are all one.
    int masses(int dimensions) const noexcept {
        return grid().count() + (form != Form::Ring ? 0 : dimensions == 1 ? 1 : columns);
    }
};
static_assert(sizeof(Body) == sizeof(Model::Record));

inline Body& bodyIn(Model::Record& record) noexcept { return *reinterpret_cast<Body*>(&record); }

template <class Entry>
Model::Record recordOf(const Entry& entry) noexcept {
    Model::Record record;
    std::memcpy(record.data(), &entry, sizeof record);
    return record;
}

inline constexpr std::array kFormNames{"", "string", "ring", "bar", "sheet", "cloth", "cloud", "contact"};

inline Form formNamed(std::string_view name) noexcept {
    const auto found = std::find(kFormNames.begin(), kFormNames.end(), name);
    return found == kFormNames.end() ? Form::None : static_cast<Form>(found - kFormNames.begin());
}

/// Null if no builder made one of that name.
inline Body* findBody(const Model& model, int name) noexcept {
    for (Model::Record& record : model.bodies) {
        Body& body = bodyIn(record);
        if (body.name == name && body.form != Form::Contact && body.isSound()) return &body;
    }
    return nullptr;
}

/// The number of its first mass, or -1 if some have since been deleted or renamed.
inline int firstMassOf(const Model& model, const Body& body) noexcept {
    const std::int32_t* names = model.mass.name;
    const int first = static_cast<int>(std::find(names, names + model.masses(), body.name) - names);
    const int count = body.masses(model.dimensions());
    const bool isWhole = count <= model.masses() - first &&
                         std::count(names + first, names + first + count, body.name) == count;
    return isWhole ? first : -1;
}

/// Calls `visit(a, b)` for each link, with its masses counted from the body's first. Links that span the
/// same number of masses come together, which is how the vector path is fastest.
template <class Visit>
void forEachLink(const Body& body, int dimensions, Visit visit) {
    const int columns = body.columns, count = body.grid().count();
    for (int i = 0; i + 1 < count; ++i) {
        if ((i + 1) % columns != 0) visit(i, i + 1);
    }
    if (body.form == Form::Ring) {
        visit(count - 1, 0);
        for (int i = 0; i < count; ++i) visit(i, count + (dimensions == 1 ? 0 : i));
    } else {
        const int span = hasRows(body.form) ? columns : 2;
        for (int i = 0; i + span < count; ++i) visit(i, i + span);
    }
}

/// The K or D of the link between two of its masses.
inline float strengthBetween(const Body& body, Strength strength, int a, int b) noexcept {
    double value = strength.stretch;
    if (body.form == Form::Ring) {
        if (b >= body.columns) value *= spokeShare(body.columns);
    } else if (!hasRows(body.form)) {
        const int triples = (a > 0) + (b < body.columns - 1);
        value = b - a == 2 ? -strength.bend : value + 2 * triples * strength.bend;
    }
    return static_cast<float>(value);
}

/// The inverse weight of the lightest mobile mass of that name, or 0.
inline double easeOf(const Model& model, int name) noexcept {
    double ease = 0;
    for (int i = 0; i < model.masses(); ++i) {
        if (model.mass.name[i] == name && model.mass.mobile[i] && model.mass.weight[i] > 0)
            ease = std::max(ease, 1.0 / model.mass.weight[i]);
    }
    return ease;
}

inline Contact* findContact(const Model& model, int a, int b) noexcept {
    for (Contact& contact : model.contacts) {
        if (std::minmax(contact.names[0], contact.names[1]) == std::minmax(a, b)) return &contact;
    }
    return nullptr;
}

inline bool isTunable(const Body& body, double rate) noexcept {
    return body.hasLinks() ? constantsFor(body.form, body.grid(), body.tone(), rate).isStable
                           : body.freq <= rate / (2 * kStepsPerCollision);
}

inline double highestFreq(const Body& body, double rate) noexcept {
    return body.hasLinks() ? highestFreq(body.form, body.grid(), body.tone(), rate)
                           : rate / (2 * kStepsPerCollision);
}

/// Gives its masses and links the constants of its tone, at the model's rate.
inline void tune(const Model& model, const Body& body) noexcept {
    const double rate = model.header().rate;
    model.changedConstants();
    if (!body.hasLinks()) {
        if (Contact* contact = findContact(model, body.name, body.other)) {
            const Mode mode = collision(body.tone(), rate);
            const double ease = easeOf(model, body.name) + easeOf(model, body.other);
            contact->stiffness = static_cast<float>(ease > 0 ? mode.stiffness / ease : 0);
            contact->damping = static_cast<float>(ease > 0 ? mode.loss / ease : 0);
        }
        const auto drag = static_cast<float>(-std::expm1(-Mode::fallOf(body.decay, rate)));
        for (int i = 0; i < model.masses() && body.form == Form::Cloud; ++i) {
            if (model.mass.name[i] == body.name) model.mass.drag[i] = drag * model.mass.weight[i];
        }
        return;
    }
    const int first = firstMassOf(model, body), count = body.masses(model.dimensions());
    if (first < 0) return;
    const Constants constants = constantsFor(body.form, body.grid(), body.tone(), rate);
    std::fill_n(model.mass.drag + first, count, static_cast<float>(constants.drag));
    for (int i = 0; i < model.links(); ++i) {
        const int a = model.end(i, 0) - first, b = model.end(i, 1) - first;
        if (model.link.name[i] != body.name || std::min(a, b) < 0 || std::max(a, b) >= count) continue;
        model.link.stiffness[i] = strengthBetween(body, constants.stiffness, a, b);
        model.link.damping[i] = strengthBetween(body, constants.damping, a, b);
    }
}

inline bool isFixedIn(const Body& body, int i) noexcept {
    const int column = i % body.columns, row = i / body.columns;
    switch (body.form) {
        case Form::Ring:
            return row > 0;
        case Form::Cloth:
            return row == 0;
        case Form::Sheet:
            return column == 0 || column == body.columns - 1 || row == 0 || row == body.rows - 1;
        default:
            return column == 0 || column == body.columns - 1;
    }
}

/// The nearest of `count` places, but for those that are left out at the start and at the end.
inline int nearest(float at, int count, int before, int after) noexcept {
    const auto place = std::lround(std::clamp(at, 0.f, 1.f) * static_cast<float>(count - 1));
    return std::clamp(static_cast<int>(place), before, count - 1 - after);
}

/// Off the middle, where half of a sheet's modes are still.
inline constexpr float kUsualRow = 0.37f;

/// The mass nearest to a place, counted from the body's first.
inline int massAt(const Body& body, float at, float down, bool mayBeFixed) noexcept {
    const int edge = !mayBeFixed, side = body.form == Form::Cloth ? 0 : edge;
    const int column = body.form == Form::Ring ? nearest(at, body.columns + 1, 0, 0) % body.columns
                                               : nearest(at, body.columns, side, side);
    return (hasRows(body.form) ? nearest(down, body.rows, edge, side) : 0) * body.columns + column;
}

/// On a string, the distance from a mass to the nearer end.
inline double reachOf(const Body& body, int i) noexcept {
    return body.form == Form::String ? std::min(i, body.columns - 1 - i) / (body.columns - 1.0) : 0.5;
}

/// The weight that a gesture moves. Links with lengths let each thread of a cloth bounce by itself.
inline double playedWeight(const Body& body, int dimensions) noexcept {
    const bool hasThreads = body.form == Form::Cloth && dimensions > 1;
    return modalWeight(body.form, body.grid()) / (hasThreads ? body.columns : 1);
}

/// Where a mass rests, in a body that is 1 wide. On a line, only their motion sets the masses apart.
inline Vector placeIn(const Body& body, int i, int dimensions) noexcept {
    if (dimensions == 1) return {};
    const int column = i % body.columns, row = i / body.columns;
    if (body.form == Form::Ring) {
        // The spokes balance the ring's own pull when they end at four times its radius.
        const double angle = kTwoPi * column / body.columns, radius = row == 0 ? 0.125 : 0.5;
        return {static_cast<float>(radius * std::cos(angle)), static_cast<float>(radius * std::sin(angle)),
                0};
    }
    const double spacing = 1.0 / (body.columns - 1);
    return {static_cast<float>(column * spacing - 0.5),
            static_cast<float>(((body.rows - 1) / 2.0 - row) * spacing), 0};
}

/// The model has room for them.
inline void addMassesAndLinks(const Model& model, const Body& body) noexcept {
    const int first = model.masses(), dimensions = model.dimensions();
    for (int i = 0; i < body.masses(dimensions); ++i)
        model.addMass({body.name, !isFixedIn(body, i), 1, placeIn(body, i, dimensions)});
    const bool hasLengths = body.form == Form::Cloth && dimensions > 1;
    forEachLink(body, dimensions, [&](int a, int b) {
        Link link{hasLengths ? LinkKind::Spring : LinkKind::Linear, body.name, {first + a, first + b, first}};
        if (!hasLengths) link.rest = 0;
        model.addLink(link);
    });
}

/// How many grains stand side by side in a cloud that is 1 wide.
inline int grainsAcross(int count, int dimensions) noexcept {
    return static_cast<int>(std::ceil(std::pow(count, 1.0 / dimensions) - 1e-9));
}

/// Each grain lies somewhere in a cell of its own, so that none touch if there is room.
inline void addGrains(const Model& model, int name, int count, float distance, std::uint32_t seed) noexcept {
    const int across = grainsAcross(count, model.dimensions());
    const float cell = 1.f / static_cast<float>(across), play = std::max(cell - distance, 0.1f * cell);
    std::minstd_rand random(seed + 1);
    random.discard(2);
    for (int i = 0; i < count; ++i) {
        Vector place{};
        for (int axis = 0, rest = i; axis < model.dimensions(); ++axis, rest /= across) {
            const float chance = static_cast<float>(random()) / static_cast<float>(std::minstd_rand::max());
            place[axis] = (static_cast<float>(rest % across) + 0.5f) * cell - 0.5f + (chance - 0.5f) * play;
        }
        model.addMass({name, 1, 1, place});
    }
}

}  // namespace wellenwerk::networks::play
