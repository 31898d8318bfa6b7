// The steps of plain_step.hpp on the vector path, for any model.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/gestures.hpp"
#include "wellenwerk/networks/link_plan.hpp"

namespace wellenwerk::networks {

/// Of the link between two members, in the last step.
inline float previousLength(const Crowd& crowd, int dimensions, int a, int b) noexcept {
    Vector apart{};
    for (int axis = 0; axis < dimensions; ++axis) apart[axis] = crowd.before[axis][a] - crowd.before[axis][b];
    return std::sqrt(dot(apart, apart));
}

/// Gives the links of bands and crowds their previous lengths and tensions, which the steps do not write.
inline void settleLinks(const Model& model) noexcept {
    if (!Plan(model).isFor(Plan::Use::Links) || !Plan(model).head<LinkPlan::Head>().isAhead) return;
    const LinkPlan plan(model);
    plan.head.isAhead = 0;
    if (!plan) return;
    const Model::Links& link = model.link;
    for (const Band& band : Span<const Band>(plan.bands.data(), plan.head.bandCount)) {
        for (int slot = 0; slot < band.shape.count && band.shape.kind != LinkKind::Linear; ++slot) {
            if (band.link[slot] < 1 || band.link[slot] > plan.head.links) continue;
            link.previous[band.link[slot] - 1] = band.previous[slot];
            link.tension[band.link[slot] - 1] = band.tension[slot];
        }
    }
    for (const Crowd& crowd : Span<const Crowd>(plan.crowds.data(), plan.head.crowdCount)) {
        crowd.shape.forEachLink([&](int a, int b, int i) {
            if (LinkPlan::isMarked(plan.chosen, i) || !link.active[i]) return;
            link.previous[i] = previousLength(crowd, model.dimensions(), a, b);
            link.tension[i] = 0;
        });
    }
}

class VectorStepper {
public:
    explicit VectorStepper(const Model& model) noexcept : model_(model), plan_(currentPlan(model)) {}

    void step() const noexcept {
        move({}, 0);
        forces();
    }

    void run(const Signals& signals) const noexcept {
        for (int frame = 0; frame < signals.frames; ++frame) {
            for (int i = 0; i < signals.oversampling; ++i) {
                takeInputs(model_, signals, frame);
                forces();
                move(signals, frame);
            }
            giveOutputs(model_, signals, frame);
        }
    }

private:
    static constexpr int kFewestForGrid = 12;

    void forces() const noexcept {
        WELLENWERK_SIMD(dragForces)(model_);
        LinkPlan::Head& head = plan_.head;
        for (int i = 0; i < head.bandCount; ++i) WELLENWERK_SIMD(bandForces)(model_, plan_.bands[i]);
        if (head.crowdCount > 0) std::copy_n(plan_.loose, plan_.bitWords(), plan_.chosen);
        for (int i = 0; i < head.crowdCount; ++i) chooseNear(plan_.crowds[i]);
        WELLENWERK_SIMD(linkForces)(model_, head.crowdCount > 0 ? plan_.chosen : plan_.loose);
        head.hasStepped = head.isAhead = 1;
        for (const Contact& contact : model_.contacts) touch(contact);
    }

    void move(const Signals& signals, int frame) const noexcept {
        WELLENWERK_SIMD(moveMasses)(model_);
        followHand(model_);
        applyGestures(model_, signals, frame);
    }

    static LinkPlan currentPlan(const Model& model) noexcept {
        if (Plan(model).isCurrent(Plan::Use::Links)) {
            LinkPlan plan(model);
            if (plan && plan.head.masses == model.masses() && plan.head.links == model.links()) return plan;
        }
        settleLinks(model);
        LinkPlanner(model).make();
        return LinkPlan(model);
    }

    /// The positions of some masses, side by side in the scratch memory.
    std::array<float*, 3> pack(const Word* masses, int count) const noexcept {
        std::array<float*, 3> packed{};
        const auto last = static_cast<unsigned>(plan_.head.masses - 1);
        for (int axis = 0; axis < model_.dimensions(); ++axis) {
            float* const to = packed[axis] = plan_.scratch + std::ptrdiff_t{axis + 1} * plan_.head.masses;
            const float* const from = model_.mass.position[axis];
            for (int i = 0; i < count; ++i) to[i] = from[std::min(static_cast<unsigned>(masses[i]), last)];
        }
        return packed;
    }
    Neighbours grid(int count) const noexcept {
        return {plan_.scratch + std::ptrdiff_t{4} * plan_.head.masses, model_.dimensions(), count};
    }

    /// The first step takes every link, since only the model knows their previous lengths.
    void chooseNear(const Crowd& crowd) const noexcept {
        const CrowdShape shape = crowd.shape;
        const int dimensions = model_.dimensions();
        const std::array<float*, 3> now = pack(crowd.mass, shape.members);
        if (plan_.head.hasStepped) {
            grid(shape.members).forEachPair(now.data(), shape.reach, [&](int a, int b) {
                if (!shape.joins(a, b)) return;
                const int i = shape.link(a, b);
                if (!model_.link.active[i]) return;
                model_.link.previous[i] = previousLength(crowd, dimensions, a, b);
                LinkPlan::mark(plan_.chosen, i);
            });
        } else {
            shape.forEachLink([&](int, int, int i) { LinkPlan::mark(plan_.chosen, i); });
        }
        for (int axis = 0; axis < dimensions; ++axis)
            std::copy_n(now[axis], shape.members, crowd.before[axis]);
    }

    void touch(const Contact& contact) const noexcept {
        auto* const members = reinterpret_cast<Word*>(plan_.scratch);
        int count = 0;
        const auto enlist = [&](std::int32_t name) {
            for (int i = 0, masses = plan_.head.masses; i < masses; ++i) {
                if (model_.mass.name[i] == name) members[count++] = i;
            }
        };
        enlist(contact.names[0]);
        const int rows = count;
        const bool isOneGroup = contact.names[0] == contact.names[1];
        if (!isOneGroup) enlist(contact.names[1]);
        if (rows < kFewestForGrid || (!isOneGroup && count - rows < kFewestForGrid / 4)) {
            for (int a = 0; a < rows; ++a) {
                for (int b = isOneGroup ? a + 1 : rows; b < count; ++b)
                    contactForce(model_, contact, members[a], members[b]);
            }
            return;
        }
        grid(count).forEachPair(pack(members, count).data(), contact.distance, [&](int a, int b) {
            if (isOneGroup || (a < rows && b >= rows)) contactForce(model_, contact, members[a], members[b]);
        });
    }

    const Model& model_;
    const LinkPlan plan_;
};

}  // namespace wellenwerk::networks
