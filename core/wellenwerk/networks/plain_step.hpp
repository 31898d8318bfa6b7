// The order of the laws within a step, written plainly. The vector path must give the same.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/gestures.hpp"
#include "wellenwerk/networks/laws.hpp"

namespace wellenwerk::networks {

inline void contactForces(const Model& model) noexcept {
    const int count = model.masses();
    for (const Contact& contact : model.contacts) {
        const bool isOneGroup = contact.names[0] == contact.names[1];
        for (int a = 0; a < count; ++a) {
            if (model.mass.name[a] != contact.names[0]) continue;
            for (int b = isOneGroup ? a + 1 : 0; b < count; ++b) {
                if (model.mass.name[b] == contact.names[1]) contactForce(model, contact, a, b);
            }
        }
    }
}

inline void plainForces(const Model& model) noexcept {
    for (int i = 0, count = model.masses(); i < count; ++i) dragForce(model, i);
    for (int i = 0, count = model.links(); i < count; ++i) linkForce(model, i);
    contactForces(model);
}

inline void plainMove(const Model& model) noexcept {
    for (int i = 0, count = model.masses(); i < count; ++i) moveMass(model, i);
    followHand(model);
}

/// A control object's step. It ends with the forces, so that a patch can read and change them.
inline void plainStep(const Model& model) noexcept {
    plainMove(model);
    applyGestures(model);
    plainForces(model);
}

/// A signal object's steps. Each ends with the motion, so that an input is heard in its own frame.
inline void plainRun(const Model& model, const Signals& signals) noexcept {
    for (int frame = 0; frame < signals.frames; ++frame) {
        for (int i = 0; i < signals.oversampling; ++i) {
            takeInputs(model, signals, frame);
            plainForces(model);
            plainMove(model);
            applyGestures(model, signals, frame);
        }
        giveOutputs(model, signals, frame);
    }
}

}  // namespace wellenwerk::networks
