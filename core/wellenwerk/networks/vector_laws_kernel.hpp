// IWYU pragma: private
// Compiled once per instruction set; include vector_laws.hpp.

template <int Dimensions>
struct NetworkLaws {
    using Model = networks::Model;
    using Kind = networks::LinkKind;
    using Axes = Floats[Dimensions];

    WELLENWERK_INLINE static Floats dot(const Axes& a, const Axes& b) {
        Floats total = a[0] * b[0];
        for (int axis = 1; axis < Dimensions; ++axis) total += a[axis] * b[axis];
        return total;
    }
    WELLENWERK_INLINE static void fetch(Axes& to, const std::array<float*, 3>& from, int i) {
        for (int axis = 0; axis < Dimensions; ++axis) to[axis] = load(from[axis] + i);
    }

    static void drag(const Model& model) {
        const Model::Masses mass = model.mass;
        const bool isSignal = model.isSignal();
        for (int i = 0, count = model.masses(); i < count; i += kLanes) {
            const Floats drag = load(mass.drag + i), offset = load(mass.dragOffset + i);
            const Ints isDragged = (load<Ints>(mass.mobile + i) != 0) & (laneNumbers() < count - i) &
                                   ((drag != 0) | (offset != 0));
            if (!any(isDragged)) continue;
            Axes speed;
            fetch(speed, mass.speed, i);
            Floats size = -drag;
            if (any(offset != 0)) {
                const Floats norm = sqrt(dot(speed, speed));
                size +=
                    select((offset != 0) & (norm > 0), (isSignal ? drag * offset : offset) / norm, Floats{});
            }
            for (int axis = 0; axis < Dimensions; ++axis) {
                float* const force = mass.force[axis] + i;
                store(force, load(force) + select(isDragged, speed[axis] * size, Floats{}));
            }
        }
    }

    static void move(const Model& model) {
        const Model::Masses mass = model.mass;
        const Ints spendsAll = Ints{} - model.isSignal();
        Axes gravity, lowest, highest;
        for (int axis = 0; axis < Dimensions; ++axis) {
            gravity[axis] = splat(model.header().gravity[axis]);
            lowest[axis] = splat(model.header().lowest[axis]);
            highest[axis] = splat(model.header().highest[axis]);
        }
        for (int i = 0, count = model.masses(); i < count; i += kLanes) {
            const Ints moves = (load<Ints>(mass.mobile + i) != 0) & (laneNumbers() < count - i);
            const Floats overdamp = load(mass.overdamp + i), weight = load(mass.weight + i);
            Floats gain = splat(1);
            if (any(overdamp != 0)) {
                Axes force, speed;
                fetch(force, mass.force, i);
                fetch(speed, mass.speed, i);
                gain -= select(overdamp != 0, overdamp * min(dot(force, speed), Floats{}), Floats{});
            }
            for (int axis = 0; axis < Dimensions; ++axis) {
                const Floats position = load(mass.position[axis] + i), speed = load(mass.speed[axis] + i);
                const Floats force = load(mass.force[axis] + i);
                const Floats faster = speed + (force * gain / weight + gravity[axis]);
                const Floats free = position + faster;
                const Floats walled = min(highest[axis], max(lowest[axis], free));
                store(mass.speed[axis] + i,
                      select(moves, select(walled != free, walled - position, faster), speed));
                store(mass.position[axis] + i, select(moves, walled, position));
                store(mass.force[axis] + i, select(moves | spendsAll, Floats{}, force));
            }
        }
    }

    /// Turns how far the ends are apart into the force of that pull.
    WELLENWERK_INLINE static void direct(Axes& along, Floats pull, Floats length) {
        for (int axis = 0; axis < Dimensions; ++axis) {
            along[axis] = Dimensions == 1 ? pull : select(length != 0, along[axis] * pull / length, Floats{});
        }
    }

    /// The further masses get their forces a batch later: a vector that overlaps a recent store would wait
    /// for it.
    static void band(const Model& model, const networks::Band& shared) {
        constexpr int kBatch = 256;
        const networks::Band band = shared;
        const networks::BandShape shape = band.shape;
        const Model::Masses mass = model.mass;
        float kept[Dimensions][kBatch];
        for (int start = 0; start < shape.count; start += kBatch) {
            const int end = std::min(start + kBatch, shape.count);
            for (int i = start; i < end; i += kLanes) {
                const int a = shape.first + i, b = a + shape.offset;
                const Floats stiffness = load(band.stiffness + i), damping = load(band.damping + i);
                Axes along;
                for (int axis = 0; axis < Dimensions; ++axis)
                    along[axis] = load(mass.position[axis] + a) - load(mass.position[axis] + b);
                if (shape.kind == Kind::Linear) {
                    for (int axis = 0; axis < Dimensions; ++axis) {
                        along[axis] = stiffness * along[axis] +
                                      damping * (load(mass.speed[axis] + a) - load(mass.speed[axis] + b));
                    }
                } else {
                    const Floats length = Dimensions == 1 ? along[0] * shape.sign : sqrt(dot(along, along));
                    const Floats pull =
                        select((length >= shape.shortest) & (length < shape.longest) & (length != 0),
                               stiffness * (length - load(band.rest + i)) +
                                   damping * (length - load(band.previous + i)),
                               Floats{});
                    store(band.previous + i, length);
                    store(band.tension + i, pull);
                    const Floats share =
                        Dimensions == 1 ? pull * shape.sign : select(length != 0, pull / length, Floats{});
                    for (int axis = 0; axis < Dimensions; ++axis)
                        along[axis] = Dimensions == 1 ? share : along[axis] * share;
                }
                for (int axis = 0; axis < Dimensions; ++axis) {
                    along[axis] = select(laneNumbers() < end - i, along[axis], Floats{});
                    store(mass.force[axis] + a, load(mass.force[axis] + a) - along[axis]);
                    store(kept[axis] + (i - start), along[axis]);
                }
            }
            for (int axis = 0; axis < Dimensions; ++axis) {
                float* const force = mass.force[axis] + shape.first + shape.offset;
                for (int i = start; i < end; i += kLanes)
                    store(force + i, load(force + i) + load(kept[axis] + (i - start)));
            }
        }
    }

    WELLENWERK_INLINE static Ints ends(const Model& model, int which, int first) {
        const Ints found = load<Ints>(model.link.ends[which] + first),
                   last = Ints{} + (model.shape().masses - 1);
        const Ints above = found > 0 ? found : Ints{};
        return above < last ? above : last;
    }
    WELLENWERK_INLINE static Floats gather(const float* from, const std::int32_t* at) {
#if WELLENWERK_LANES == 8
        return Floats{from[at[0]], from[at[1]], from[at[2]], from[at[3]],
                      from[at[4]], from[at[5]], from[at[6]], from[at[7]]};
#else
        return Floats{from[at[0]], from[at[1]], from[at[2]], from[at[3]]};
#endif
    }

    /// Those of the links from `first` on that `chosen` has a bit for.
    WELLENWERK_INLINE static void someLinks(const Model& model, int first, unsigned chosen) {
        const Model::Links& link = model.link;
        const Ints kind = load<Ints>(link.kind + first);
        const Ints isLinear = kind == static_cast<int>(Kind::Linear),
                   isSpring = kind == static_cast<int>(Kind::Spring);
        const Ints isNonlinear = (kind == static_cast<int>(Kind::Nonlinear)) & (Ints{} - (Dimensions > 1));
        const Ints isChosen = (((Ints{} + 1) << laneNumbers() & static_cast<int>(chosen)) != 0) &
                              (load<Ints>(link.active + first) != 0);
        const Ints hasLength = isChosen & (isSpring | isNonlinear) & (load(link.power + first) == 1);
        const unsigned known = bits(hasLength | (isChosen & isLinear));
        unsigned waiting = bits(isChosen);
        std::int32_t a[kLanes], b[kLanes];
        float forces[Dimensions][kLanes];
        if (known != 0) {
            store(a, ends(model, 0, first));
            store(b, ends(model, 1, first));
            const Floats stiffness = load(link.stiffness + first), damping = load(link.damping + first);
            Axes apart, along;
            for (int axis = 0; axis < Dimensions; ++axis) {
                along[axis] = apart[axis] =
                    gather(model.mass.position[axis], a) - gather(model.mass.position[axis], b);
            }
            if (any(hasLength)) {
                const Floats length = Dimensions == 1 ? apart[0] : sqrt(dot(apart, apart));
                const Floats previous = load(link.previous + first), shortest = load(link.shortest + first);
                const Ints acts = ((isSpring & (length >= shortest) & (length != 0)) |
                                   (isNonlinear & (length > shortest))) &
                                  (length < load(link.longest + first));
                const Floats pull = select(
                    acts, stiffness * (length - load(link.rest + first)) + damping * (length - previous),
                    Floats{});
                store(link.previous + first, select(hasLength, length, previous));
                store(link.tension + first, select(hasLength, pull, load(link.tension + first)));
                direct(along, pull, length);
                waiting &= ~bits(hasLength & (pull == 0));
            }
            const bool hasLinear = any(isChosen & isLinear);
            for (int axis = 0; axis < Dimensions; ++axis) {
                if (hasLinear) {
                    const Floats parting =
                        gather(model.mass.speed[axis], a) - gather(model.mass.speed[axis], b);
                    along[axis] = select(isLinear, stiffness * apart[axis] + damping * parting, along[axis]);
                }
                store(forces[axis], along[axis]);
            }
        }
        for (; waiting != 0; waiting &= waiting - 1) {
            const int lane = __builtin_ctz(waiting);
            if (!(known >> lane & 1)) {
                networks::oneLinkForce<Dimensions>(model, first + lane);
                continue;
            }
            for (int axis = 0; axis < Dimensions; ++axis) {
                model.mass.force[axis][a[lane]] -= forces[axis][lane];
                model.mass.force[axis][b[lane]] += forces[axis][lane];
            }
        }
    }

    /// The links that `chosen` has a bit for, in their order.
    static void links(const Model& model, const networks::Word* chosen) {
        constexpr int kBits = 32;
        for (int word = 0, count = model.links(); word * kBits < count; word += kLanes) {
            for (unsigned busy = bits(load<Ints>(chosen + word) != 0); busy != 0; busy &= busy - 1) {
                const int at = word + __builtin_ctz(busy), first = at * kBits;
                if (first >= count) return;
                auto left = static_cast<unsigned>(chosen[at]);
                if (count - first < kBits) left &= (1u << (count - first)) - 1;
                while (left != 0) {
                    const int lowest = __builtin_ctz(left), group = lowest & -kLanes;
                    const unsigned lanes = left >> group & ((1u << kLanes) - 1);
                    left &= ~(lanes << group);
                    if (lanes & (lanes - 1)) {
                        someLinks(model, first + group, lanes);
                    } else {
                        networks::oneLinkForce<Dimensions>(model, first + lowest);
                    }
                }
            }
        }
    }
};

#define WELLENWERK_LAW(name)                          \
    (model.dimensions() == 1   ? NetworkLaws<1>::name \
     : model.dimensions() == 2 ? NetworkLaws<2>::name \
                               : NetworkLaws<3>::name)

inline void dragForces(const networks::Model& model) { WELLENWERK_LAW(drag)(model); }
inline void moveMasses(const networks::Model& model) { WELLENWERK_LAW(move)(model); }
inline void bandForces(const networks::Model& model, const networks::Band& band) {
    WELLENWERK_LAW(band)(model, band);
}
/// `chosen` is padded to whole vectors.
inline void linkForces(const networks::Model& model, const networks::Word* chosen) {
    WELLENWERK_LAW(links)(model, chosen);
}

#undef WELLENWERK_LAW
