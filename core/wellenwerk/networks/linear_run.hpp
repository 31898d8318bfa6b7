// The block of plain_step.hpp for a model that makes a `LinearNet`. Its axes do not act on each other, so
// they run in turn.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/gestures.hpp"
#include "wellenwerk/networks/laws.hpp"
#include "wellenwerk/networks/linear_plan.hpp"

namespace wellenwerk::networks {

class LinearRunner {
public:
    LinearRunner(const Model& model, const Signals& signals) noexcept : model_(model), signals_(signals) {}

    /// What no change of a constant tells of: the hand, the gestures, and masses that coast or are near a
    /// wall.
    bool isFitNow() const noexcept {
        if (!model_.isSignal() || Plan(model_).isNotLinear() || model_.hasMass(model_.header().pulled))
            return false;
        if (2 * (model_.gestures.size() + LinearPlan::kMostOthers) > LinearPorts::kMost) return false;
        for (int axis = 0; axis < model_.dimensions(); ++axis) {
            const float wall = std::min(-model_.header().lowest[axis], model_.header().highest[axis]);
            if (!WELLENWERK_SIMD(isTame)(axisOf(axis, nullptr), model_.mass.mobile, wall / 2)) return false;
        }
        return true;
    }

    /// False if there is no plan for the model as it is.
    bool run() const noexcept {
        const LinearPlan plan(model_);
        if (!plan || !plan.hasSoundWeb() ||
            std::max(model_.inputs.size(), model_.outputs.size()) > LinearPorts::kMost)
            return false;
        for (float* output : signals_.outputs) std::fill_n(output, signals_.frames, 0.f);
        for (int axis = 0; axis < model_.dimensions(); ++axis) {
            LinearPorts ports;
            connectSignals(ports, plan, axis);
            connectLaws(ports, plan, axis);
            WELLENWERK_SIMD(runLinearNet)(plan.net, axisOf(axis, plan.slots), ports);
        }
        return true;
    }

private:
    LinearAxis axisOf(int axis, const Word* slots) const noexcept {
        const Model::Masses& mass = model_.mass;
        return {model_.masses(), slots, mass.position[axis], mass.speed[axis], mass.force[axis]};
    }

    void connectSignals(LinearPorts& ports, const LinearPlan& plan, int axis) const noexcept {
        ports.frames = signals_.frames;
        ports.oversampling = signals_.oversampling;
        const auto isLive = [&](const Route& route, int channels) {
            return route.axis == axis && route.channel >= 0 && route.channel < channels &&
                   model_.hasMass(route.mass);
        };
        for (const Route& route : model_.inputs) {
            if (!isLive(route, signals_.inputs.size())) continue;
            (route.kind == Route::Position ? ports.places : ports.forces)
                .add({plan.slot(route.mass), route.gain, signals_.inputs[route.channel]});
        }
        for (const Route& route : model_.outputs) {
            if (!isLive(route, signals_.outputs.size())) continue;
            ports.outputs.add({plan.slot(route.mass), route.gain, route.kind != Route::Position,
                               signals_.outputs[route.channel]});
        }
    }

    void connectLaws(LinearPorts& ports, const LinearPlan& plan, int axis) const noexcept {
        const int last = plan.net.rows * plan.head.lanes - 1;
        for (LinearPorts::Stray stray : Span<const LinearPorts::Stray>(plan.strays, plan.head.strayCount)) {
            stray.a = std::clamp<int>(stray.a, 0, last);
            stray.b = std::clamp<int>(stray.b, 0, last);
            ports.strays.add(stray);
        }
        const auto share = [&](int mass) {
            if (mass >= 0) ports.shared.add({plan.slot(mass), mass});
        };
        ports.context = this;
        for (int i = 0; i < plan.head.otherCount; ++i) {
            share(model_.end(plan.head.others[i], 0));
            share(model_.end(plan.head.others[i], 1));
            ports.pull = pull;
        }
        if (axis + 1 < model_.dimensions()) return;
        for (const Model::Record& gesture : model_.gestures) {
            share(play::indexBelow(gesture[1], model_.masses()));
            share(play::indexBelow(gesture[2], model_.masses()));
            ports.correct = correct;
        }
    }

    static void pull(const void* context) noexcept {
        const Model& model = static_cast<const LinearRunner*>(context)->model_;
        const auto& head = Plan(model).head<LinearPlan::Head>();
        for (int i = 0; i < head.otherCount; ++i) linkForce(model, head.others[i]);
    }
    static void correct(const void* context, int frame) noexcept {
        const auto& runner = *static_cast<const LinearRunner*>(context);
        applyGestures(runner.model_, runner.signals_, frame);
    }

    const Model& model_;
    const Signals& signals_;
};

}  // namespace wellenwerk::networks
