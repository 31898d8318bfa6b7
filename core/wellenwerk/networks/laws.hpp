// How a network moves, one mass and one link at a time. docs/networks.md has the equations.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/tables.hpp"
#include "wellenwerk/support/numbers.hpp"

namespace wellenwerk::networks {

inline float dot(const Vector& a, const Vector& b) noexcept {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

inline void addForce(const Model& model, int mass, const Vector& along, float size) noexcept {
    for (int axis = 0; axis < model.dimensions(); ++axis) model.mass.force[axis][mass] += along[axis] * size;
}

/// The power of a stretch, with its sign. At 0 a negative power, which has no value there, gives 0.
inline float signedPower(float x, float power, bool isZeroPositive) noexcept {
    if (power == 1) return x;
    if (x == 0 && power < 0) return 0;
    const float size = power == 2 ? x * x : std::pow(std::abs(x), power);
    return x > 0 || (x == 0 && isZeroPositive) ? size : -size;
}

/// A link's pull, if it has this length and has grown by `growth` in one step. Not for a linear link.
inline float tension(const Model& model, int i, float length, float growth) noexcept {
    const Model::Links& link = model.link;
    const bool isLine = model.dimensions() == 1;
    float stretch = length - link.rest[i];
    switch (link.kind[i]) {
        case LinkKind::Table:
            if (length == 0) return 0;
            stretch = lookUp(samplesOf(model, link.table[0][i]), link.span[0][i], length);
            growth = lookUp(samplesOf(model, link.table[1][i]), link.span[1][i], growth);
            break;
        case LinkKind::Hinge:
            stretch = signedPower(std::remainder(stretch, static_cast<float>(kTwoPi)), link.power[i], false);
            growth = std::remainder(growth, static_cast<float>(kTwoPi));
            break;
        case LinkKind::Nonlinear: {
            const float tested = isLine ? stretch : length;
            if (!(tested > link.shortest[i] && tested < link.longest[i])) return 0;
            stretch = signedPower(stretch, link.power[i], true);
            break;
        }
        default:
            if (!(length >= link.shortest[i] && length < link.longest[i]) || length == 0) return 0;
            stretch = signedPower(stretch, link.power[i], isLine);
    }
    return link.stiffness[i] * stretch + link.damping[i] * growth;
}

/// Turns the two arms of a hinge towards each other.
inline void hingeForce(const Model& model, int i, float torque) noexcept {
    const int pivot = model.end(i, 1);
    for (const int which : {0, 2}) {
        const int tip = model.end(i, which);
        const Vector arm = model.between(pivot, tip);
        const float square = dot(arm, arm);
        if (square == 0) continue;
        const float size = (which == 0 ? -torque : torque) / square;
        addForce(model, tip, {-arm[1], arm[0], 0}, size);
        addForce(model, pivot, {-arm[1], arm[0], 0}, -size);
    }
}

/// Adds the forces of one link of any kind to its masses, and renews its previous length.
inline void linkForce(const Model& model, int i) noexcept {
    const Model::Links& link = model.link;
    if (!link.active[i]) return;
    const int a = model.end(i, 0), b = model.end(i, 1);
    const LinkKind kind = link.kind[i];
    const auto& speed = model.mass.speed;
    Vector along = model.between(b, a);
    float pull = 1;
    if (kind == LinkKind::Linear) {
        for (int axis = 0; axis < model.dimensions(); ++axis) {
            along[axis] =
                link.stiffness[i] * along[axis] + link.damping[i] * (speed[axis][a] - speed[axis][b]);
        }
    } else {
        const bool isLine = model.dimensions() == 1;
        const float length = model.length(i);
        const float growth =
            isLine && kind == LinkKind::Nonlinear ? speed[0][a] - speed[0][b] : length - link.previous[i];
        link.previous[i] = length;
        pull = link.tension[i] = tension(model, i, length, growth);
        if (pull == 0) return;
        if (kind == LinkKind::Hinge) return hingeForce(model, i, pull);
        if (isLine) {
            along[0] = 1;
        } else if (length == 0) {
            return;
        } else {
            for (int axis = 0; axis < model.dimensions(); ++axis) {
                along[axis] = along[axis] * pull / length;
                if (kind == LinkKind::Tangent) along[axis] *= link.direction[axis][i];
            }
            pull = 1;
        }
    }
    addForce(model, a, along, -pull);
    addForce(model, b, along, pull);
}

/// Pushes two masses apart if they touch. It never pulls, and has no state.
inline void contactForce(const Model& model, const Contact& contact, int a, int b) noexcept {
    Vector along = model.between(a, b);
    const float distance = std::sqrt(dot(along, along));
    if (!(distance < contact.distance)) return;
    if (distance == 0) along[0] = a < b ? 1 : -1;
    float parting = 0;
    for (int axis = 0; axis < model.dimensions(); ++axis) {
        if (distance > 0) along[axis] /= distance;
        parting += along[axis] * (model.mass.speed[axis][b] - model.mass.speed[axis][a]);
    }
    const float push =
        std::max(0.f, contact.stiffness * (contact.distance - distance) - contact.damping * parting);
    addForce(model, a, along, -push);
    addForce(model, b, along, push);
}

/// Adds the force of the surroundings to a mobile mass.
inline void dragForce(const Model& model, int i) noexcept {
    const float drag = model.mass.drag[i], offset = model.mass.dragOffset[i];
    if (!model.mass.mobile[i] || (drag == 0 && offset == 0)) return;
    const Vector speed = model.at(model.mass.speed, i);
    float size = -drag;
    if (offset != 0) {
        const float norm = std::sqrt(dot(speed, speed));
        if (norm > 0) size += (model.isSignal() ? drag * offset : offset) / norm;
    }
    addForce(model, i, speed, size);
}

/// Moves a mobile mass by its force, which is then spent. A fixed mass of a control object keeps the sum.
inline void moveMass(const Model& model, int i) noexcept {
    const Model::Masses& mass = model.mass;
    if (!mass.mobile[i]) {
        if (model.isSignal()) model.set(mass.force, i, {});
        return;
    }
    float gain = 1;
    if (mass.overdamp[i] != 0) {
        gain -= mass.overdamp[i] * std::min(0.f, dot(model.at(mass.force, i), model.at(mass.speed, i)));
    }
    const Model::Header& header = model.header();
    for (int axis = 0; axis < model.dimensions(); ++axis) {
        float& position = mass.position[axis][i];
        float& speed = mass.speed[axis][i];
        speed += mass.force[axis][i] * gain / mass.weight[i] + header.gravity[axis];
        mass.force[axis][i] = 0;
        const float free = position + speed;
        const float walled = std::min(std::max(free, header.lowest[axis]), header.highest[axis]);
        if (walled != free) speed = walled - position;
        position = walled;
    }
}

/// After the masses have moved, brings the one that is pulled towards the hand, with a lag of 10 ms.
inline void followHand(const Model& model) noexcept {
    const Model::Header& header = model.header();
    const int i = header.pulled;
    if (!model.hasMass(i)) return;
    const float share = 1 / (1 + 0.01f * std::max(header.rate, 0.f));
    for (int axis = 0; axis < model.dimensions(); ++axis) {
        float& position = model.mass.position[axis][i];
        float& speed = model.mass.speed[axis][i];
        if (model.mass.mobile[i]) position -= speed;
        const float step = share * (header.hand[axis] - position);
        position += step;
        speed = model.mass.mobile[i] ? step : 0;
    }
}

/// Feeds one frame of the inputs to the masses. Samples that are not finite count as 0.
inline void takeInputs(const Model& model, const Signals& signals, int frame) noexcept {
    for (const Route& route : model.inputs) {
        if (route.channel < 0 || route.channel >= signals.inputs.size() || !model.hasMass(route.mass))
            continue;
        if (route.axis < 0 || route.axis >= model.dimensions()) continue;
        const float sample = signals.inputs[route.channel][frame];
        const float value = std::isfinite(sample) ? sample * route.gain : 0;
        if (route.kind == Route::Position) {
            model.mass.position[route.axis][route.mass] = value;
        } else {
            model.mass.force[route.axis][route.mass] += value;
        }
    }
}

/// Writes one frame of every output.
inline void giveOutputs(const Model& model, const Signals& signals, int frame) noexcept {
    for (float* output : signals.outputs) output[frame] = 0;
    for (const Route& route : model.outputs) {
        if (route.channel < 0 || route.channel >= signals.outputs.size() || !model.hasMass(route.mass))
            continue;
        if (route.axis < 0 || route.axis >= model.dimensions()) continue;
        const auto& quantity = route.kind == Route::Position ? model.mass.position : model.mass.speed;
        float value = quantity[route.axis][route.mass];
        if (route.kind == Route::SpeedNorm) {
            const Vector speed = model.at(quantity, route.mass);
            value = std::sqrt(dot(speed, speed));
        }
        signals.outputs[route.channel][frame] += value * route.gain;
    }
}

}  // namespace wellenwerk::networks
