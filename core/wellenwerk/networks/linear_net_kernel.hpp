// IWYU pragma: private
// Compiled once per instruction set; include linear_net.hpp.

#if WELLENWERK_LANES == 8
#define WELLENWERK_SHUFFLE(a, b, four, eight) __builtin_shufflevector(a, b, WELLENWERK_LIST eight)
#else
#define WELLENWERK_SHUFFLE(a, b, four, eight) __builtin_shufflevector(a, b, WELLENWERK_LIST four)
#endif
#define WELLENWERK_LIST(...) __VA_ARGS__

WELLENWERK_INLINE Floats fromNextLane(Floats v) {
    return WELLENWERK_SHUFFLE(v, v, (1, 2, 3, 0), (1, 2, 3, 4, 5, 6, 7, 0));
}
WELLENWERK_INLINE Floats fromLastLane(Floats v) {
    return WELLENWERK_SHUFFLE(v, v, (3, 0, 1, 2), (7, 0, 1, 2, 3, 4, 5, 6));
}
WELLENWERK_INLINE Floats firstsOf(Floats a, Floats b) {
    return WELLENWERK_SHUFFLE(a, b, (0, 2, 4, 6), (0, 2, 8, 10, 4, 6, 12, 14));
}
WELLENWERK_INLINE Floats secondsOf(Floats a, Floats b) {
    return WELLENWERK_SHUFFLE(a, b, (1, 3, 5, 7), (1, 3, 9, 11, 5, 7, 13, 15));
}
WELLENWERK_INLINE Floats lowPairs(Floats a, Floats b) {
    return WELLENWERK_SHUFFLE(a, b, (0, 4, 1, 5), (0, 8, 1, 9, 4, 12, 5, 13));
}
WELLENWERK_INLINE Floats highPairs(Floats a, Floats b) {
    return WELLENWERK_SHUFFLE(a, b, (2, 6, 3, 7), (2, 10, 3, 11, 6, 14, 7, 15));
}

#undef WELLENWERK_LIST
#undef WELLENWERK_SHUFFLE

/// Writes one float by writing its whole vector. A vector that is read right after a narrower store stalls.
WELLENWERK_INLINE void setInRow(float* rows, int slot, float value) {
    float* const row = rows + (slot & -kLanes);
    store(row, select(laneNumbers() == (slot & (kLanes - 1)), splat(value), load(row)));
}

/// Adds to one float in the same way.
WELLENWERK_INLINE void addInRow(float* rows, int slot, float value) {
    static constexpr float kOnes[2 * 8]{0, 0, 0, 0, 0, 0, 0, 0, 1};
    float* const row = rows + (slot & -kLanes);
    store(row, load(row) + value * load(kOnes + 8 - (slot & (kLanes - 1))));
}

/// Continues the lanes' stretches of masses into the rows before the first and after the last.
WELLENWERK_INLINE void continueRows(float* first, int rows, int margin) {
    float* const end = first + rows * kLanes;
    for (int i = 0; i < margin * kLanes; i += kLanes) {
        store(end + i, fromNextLane(load(first + i)));
        store(first - kLanes - i, fromLastLane(load(end - kLanes - i)));
    }
}

WELLENWERK_INLINE Floats leadOf(const networks::LinearNet& net, std::ptrdiff_t i) {
    return load(net.position + i) + net.evenRatio * load(net.speed + i);
}

/// The positions follow anew from those `before` the step: a second rounding would let a steady force drift.
WELLENWERK_INLINE void kickRow(const networks::LinearNet& net, int slot, float change, Floats before) {
    addInRow(net.speed, slot, change);
    store(net.position + (slot & -kLanes), before + load(net.speed + (slot & -kLanes)));
}

// Each stepper has these. `step` reads the records' forces only if `IsForced`. `kick` does what a force
// would have done in the step that was just made, for less than it costs each row to look for one.

template <int Offsets>
struct EvenBandStepper {
    static constexpr int kRecord = networks::LinearNet::Drag * kLanes;

    WELLENWERK_INLINE static float position(const networks::LinearNet& net, int slot) {
        return net.position[slot];
    }
    WELLENWERK_INLINE static float speed(const networks::LinearNet& net, int slot) { return net.speed[slot]; }
    WELLENWERK_INLINE static void set(networks::LinearNet& net, int slot, float position, float speed) {
        setInRow(net.position, slot, position);
        setInRow(net.speed, slot, speed);
        if constexpr (Offsets > 0) store(net.lead + (slot & -kLanes), leadOf(net, slot & -kLanes));
    }

    WELLENWERK_INLINE static void kick(networks::LinearNet& net, int slot, float force, float give,
                                       Floats before) {
        kickRow(net, slot, force * net.evenK[0] * give, before);
        if constexpr (Offsets > 0) store(net.lead + (slot & -kLanes), leadOf(net, slot & -kLanes));
    }

    struct Row {
        Floats position, speed, lead;
    };
    /// The kept `lead` is for the rows further away; to compute it costs less than to load it.
    WELLENWERK_INLINE static Row rowAt(const networks::LinearNet& net, std::ptrdiff_t i) {
        const Floats position = load(net.position + i), speed = load(net.speed + i);
        return {position, speed, position + net.evenRatio * speed};
    }

    template <bool IsForced>
    WELLENWERK_INLINE static void step(networks::LinearNet& net) {
        if constexpr (Offsets > 0) continueRows(net.lead, net.rows, net.offsets[Offsets - 1]);
        const std::ptrdiff_t last = std::ptrdiff_t{net.rows - 1} * kLanes;
        Row here = rowAt(net, 0);
        const Floats beyond = fromNextLane(here.lead);
        Floats behind = here.lead - fromLastLane(rowAt(net, last).lead);
        std::ptrdiff_t i = 0;
        // Unrolled by a pragma, the rows would be copied from register to register.
        for (; i + 4 * kLanes <= last; i += 4 * kLanes) {
            advance<IsForced>(net, i, here, behind);
            advance<IsForced>(net, i + kLanes, here, behind);
            advance<IsForced>(net, i + 2 * kLanes, here, behind);
            advance<IsForced>(net, i + 3 * kLanes, here, behind);
        }
        for (; i < last; i += kLanes) advance<IsForced>(net, i, here, behind);
        move<IsForced>(net, last, here, beyond - here.lead - behind);
        if constexpr (Offsets > 0) std::swap(net.lead, net.nextLead);
    }

    template <bool IsForced>
    WELLENWERK_INLINE static void advance(const networks::LinearNet& net, std::ptrdiff_t i, Row& here,
                                          Floats& behind) {
        const Row next = rowAt(net, i + kLanes);
        const Floats ahead = next.lead - here.lead;
        move<IsForced>(net, i, here, ahead - behind);
        here = next, behind = ahead;
    }

    template <bool IsForced>
    WELLENWERK_INLINE static void move(const networks::LinearNet& net, std::ptrdiff_t i, const Row& here,
                                       Floats bend) {
        using networks::LinearNet;
        const float* const record = net.records + i * (kRecord / kLanes);
        Floats force = bend - net.evenDrag * here.speed;
        if constexpr (IsForced) force += net.evenK[0] * load(record + LinearNet::Force * kLanes);
        for (int band = 0; band < Offsets; ++band) {
            const float* const own = net.lead + i;
            const std::ptrdiff_t offset = std::ptrdiff_t{net.offsets[band]} * kLanes;
            force -=
                net.evenK[band + 1] * ((here.lead - load(own + offset)) + (here.lead - load(own - offset)));
        }
        const Floats speed = here.speed + force * load(record + LinearNet::Give * kLanes);
        const Floats position = here.position + speed;
        store(net.speed + i, speed);
        store(net.position + i, position);
        if constexpr (Offsets > 0) store(net.nextLead + i, position + net.evenRatio * speed);
    }
};

template <int Offsets>
struct BandStepper {
    static constexpr int kRecord = (networks::LinearNet::FirstBand + 4 * Offsets) * kLanes;

    WELLENWERK_INLINE static float position(const networks::LinearNet& net, int slot) {
        return net.position[slot];
    }
    WELLENWERK_INLINE static float speed(const networks::LinearNet& net, int slot) { return net.speed[slot]; }
    WELLENWERK_INLINE static void set(networks::LinearNet& net, int slot, float position, float speed) {
        setInRow(net.position, slot, position);
        setInRow(net.speed, slot, speed);
    }

    WELLENWERK_INLINE static void kick(networks::LinearNet& net, int slot, float force, float give,
                                       Floats before) {
        kickRow(net, slot, force * give, before);
    }

    WELLENWERK_INLINE static Floats pull(const float* constants, Floats apart, Floats parting) {
        return load(constants) * apart + load(constants + kLanes) * parting;
    }

    template <bool IsForced>
    WELLENWERK_INLINE static void step(networks::LinearNet& net) {
        using networks::LinearNet;
        if constexpr (Offsets > 0) {
            continueRows(net.position, net.rows, net.offsets[Offsets - 1]);
            continueRows(net.speed, net.rows, net.offsets[Offsets - 1]);
        }
        const std::ptrdiff_t last = (net.rows - 1) * kLanes;
        Floats position = load(net.position), speed = load(net.speed);
        const Floats farPosition = fromNextLane(position), farSpeed = fromNextLane(speed);
        Floats behind =
            fromLastLane(pull(net.records + (net.rows - 1) * kRecord + LinearNet::NextK * kLanes,
                              farPosition - load(net.position + last), farSpeed - load(net.speed + last)));
#pragma GCC unroll 2
        for (std::ptrdiff_t i = 0; i < last; i += kLanes)
            row<IsForced>(net, i, load(net.position + i + kLanes), load(net.speed + i + kLanes), position,
                          speed, behind);
        row<IsForced>(net, last, farPosition, farSpeed, position, speed, behind);
        std::swap(net.position, net.nextPosition);
        std::swap(net.speed, net.nextSpeed);
    }

    template <bool IsForced>
    WELLENWERK_INLINE static void row(const networks::LinearNet& net, std::ptrdiff_t i, Floats nextPosition,
                                      Floats nextSpeed, Floats& position, Floats& speed, Floats& behind) {
        using networks::LinearNet;
        const float* const record = net.records + i * (kRecord / kLanes);
        const Floats ahead =
            pull(record + LinearNet::NextK * kLanes, nextPosition - position, nextSpeed - speed);
        Floats force = ahead - behind - load(record + LinearNet::Drag * kLanes) * speed;
        if constexpr (IsForced) force += load(record + LinearNet::Force * kLanes);
        for (int side = 0; side < 2 * Offsets; ++side) {
            const std::ptrdiff_t other = i + net.offsets[side / 2] * (side % 2 ? -kLanes : kLanes);
            force += pull(record + (LinearNet::FirstBand + 2 * side) * kLanes,
                          load(net.position + other) - position, load(net.speed + other) - speed);
        }
        speed += force * load(record + LinearNet::Give * kLanes);
        store(net.nextSpeed + i, speed);
        store(net.nextPosition + i, position + speed);
        position = nextPosition, speed = nextSpeed, behind = ahead;
    }
};

struct WebStepper {
    static constexpr int kRecord = (networks::LinearNet::Twin + 1) * kLanes;

    WELLENWERK_INLINE static int pair(int slot) { return 2 * networks::LinearNet::pairOf(slot, kLanes); }
    WELLENWERK_INLINE static float position(const networks::LinearNet& net, int slot) {
        return net.position[pair(slot)];
    }
    WELLENWERK_INLINE static float speed(const networks::LinearNet& net, int slot) {
        return net.position[pair(slot) + 1];
    }
    WELLENWERK_INLINE static void set(networks::LinearNet& net, int slot, float position, float speed) {
        setInRow(net.position, pair(slot), position);
        setInRow(net.position, pair(slot) + 1, speed);
    }

    WELLENWERK_INLINE static void kick(networks::LinearNet& net, int slot, float force, float give, Floats) {
        const float faster = speed(net, slot) + force * give;
        set(net, slot, net.nextPosition[pair(slot)] + faster, faster);
    }

    /// A vector of pairs. Single loads are faster than AVX2's gather.
    WELLENWERK_INLINE static Floats fetch(const float* pairs, const networks::HalfWord* ends) {
#if WELLENWERK_LANES == 8
        const auto* const all = reinterpret_cast<const double*>(pairs);
        const auto four = load<std::uint64_t>(ends);
        const auto low = static_cast<std::uint32_t>(four), high = static_cast<std::uint32_t>(four >> 32);
        auto first = load<long long>(all + (low & 0xffff));
#ifdef __x86_64__
        __asm__("" : "+r"(first));  // by an integer register, to spare the vector unit one of its loads
#endif
        return as<Floats>(
            _mm256_set_m128d(_mm_loadh_pd(_mm_load_sd(all + (high & 0xffff)), all + (high >> 16)),
                             _mm_loadh_pd(as<__m128d>(_mm_set_epi64x(0, first)), all + (low >> 16))));
#else
        using Pairs [[gnu::vector_size(16)]] = std::uint64_t;
        return as<Floats>(
            Pairs{load<std::uint64_t>(pairs + 2 * ends[0]), load<std::uint64_t>(pairs + 2 * ends[1])});
#endif
    }

    template <bool IsForced>
    WELLENWERK_INLINE static void step(networks::LinearNet& net) {
        move<IsForced>(net);
        std::swap(net.position, net.nextPosition);
    }

    /// It moves the net's pointers to the next column.
    WELLENWERK_INLINE static Floats pull(networks::LinearNet& net, const float* pairs, Floats own) {
        const Floats found = load(net.constants) * (fetch(pairs, net.ends) - own);
        net.ends += kLanes / 2, net.constants += kLanes;
        return found;
    }

    /// A run of rows with the same `both`, which is `Width` unless that is 0. It moves the net's pointers
    /// past them.
    template <std::uint32_t Width, bool IsForced>
    WELLENWERK_INLINE static void moveRows(networks::LinearNet& net, const float* pairs,
                                           const networks::LinearNet::Width* last) {
        using networks::LinearNet;
        const std::uint32_t width = Width > 0 ? Width : net.widths->both;
        do {
            const Floats low = load(net.position), high = load(net.position + kLanes);
            Floats lowPull = load(net.records + LinearNet::Twin * kLanes) * (high - low), highPull = -lowPull;
#pragma GCC unroll 8
            for (std::uint32_t column = 0; column != width; ++column) {
                lowPull += pull(net, pairs, low);
                highPull += pull(net, pairs, high);
            }
            for (std::uint32_t left = net.widths->elders; left > 0; --left) lowPull += pull(net, pairs, low);
            Floats speed = secondsOf(low, high);
            Floats force = firstsOf(lowPull, highPull) + secondsOf(lowPull, highPull) -
                           load(net.records + LinearNet::Drag * kLanes) * speed;
            if constexpr (IsForced) force += load(net.records + LinearNet::Force * kLanes);
            speed += force * load(net.records + LinearNet::Give * kLanes);
            const Floats position = firstsOf(low, high) + speed;
            store(net.nextPosition, lowPairs(position, speed));
            store(net.nextPosition + kLanes, highPairs(position, speed));
            net.position += 2 * kLanes, net.nextPosition += 2 * kLanes, net.records += kRecord;
        } while (++net.widths != last && net.widths->both == width);
    }

    template <bool IsForced>
    [[gnu::noinline]] static void move(const networks::LinearNet& shared) {
        networks::LinearNet net = shared;
        const float* const pairs = net.position;
        for (const auto* const last = net.widths + net.rows; net.widths != last;) {
            switch (net.widths->both) {
                case 1:
                    moveRows<1, IsForced>(net, pairs, last);
                    break;
                case 2:
                    moveRows<2, IsForced>(net, pairs, last);
                    break;
                case 3:
                    moveRows<3, IsForced>(net, pairs, last);
                    break;
                case 4:
                    moveRows<4, IsForced>(net, pairs, last);
                    break;
                case 5:
                    moveRows<5, IsForced>(net, pairs, last);
                    break;
                case 6:
                    moveRows<6, IsForced>(net, pairs, last);
                    break;
                case 7:
                    moveRows<7, IsForced>(net, pairs, last);
                    break;
                case 8:
                    moveRows<8, IsForced>(net, pairs, last);
                    break;
                default:
                    moveRows<0, IsForced>(net, pairs, last);
            }
        }
    }
};

template <class Stepper>
struct LinearRun {
    using Net = networks::LinearNet;
    using Ports = networks::LinearPorts;

    WELLENWERK_INLINE static float* forceRow(const Net& net, int slot) {
        return net.records +
               static_cast<std::size_t>(static_cast<unsigned>(slot) / kLanes) * Stepper::kRecord;
    }
    WELLENWERK_INLINE static void addForce(const Net& net, int slot, float force) {
        addInRow(forceRow(net, slot), slot & (kLanes - 1), force);
    }
    WELLENWERK_INLINE static void clearForce(const Net& net, int slot) {
        store(forceRow(net, slot), Floats{});
    }
    WELLENWERK_INLINE static float valueOf(const Ports::Input& input, int frame) {
        return std::isfinite(input.samples[frame]) ? input.samples[frame] * input.gain : 0;
    }
    WELLENWERK_INLINE static void share(const Net& net, const networks::LinearAxis& axis,
                                        const Ports& ports) {
        for (const Ports::Shared& shared : ports.shared) {
            axis.position[shared.mass] = Stepper::position(net, shared.slot);
            axis.speed[shared.mass] = Stepper::speed(net, shared.slot);
        }
    }

    static void before(Net& net, const networks::LinearAxis& axis, const Ports& ports, int frame) {
        for (const Ports::Input& place : ports.places) {
            Stepper::set(net, place.slot, valueOf(place, frame), Stepper::speed(net, place.slot));
        }
        for (const Ports::Stray& link : ports.strays) {
            const float force =
                link.stiffness * (Stepper::position(net, link.b) - Stepper::position(net, link.a)) +
                link.damping * (Stepper::speed(net, link.b) - Stepper::speed(net, link.a));
            addForce(net, link.a, force);
            addForce(net, link.b, -force);
        }
        if (!ports.pull) return;
        share(net, axis, ports);
        ports.pull(ports.context);
        for (const Ports::Shared& shared : ports.shared)
            addForce(net, shared.slot, std::exchange(axis.force[shared.mass], 0.f));
    }

    static void after(Net& net, const networks::LinearAxis& axis, const Ports& ports, int frame) {
        for (const Ports::Stray& link : ports.strays) clearForce(net, link.a), clearForce(net, link.b);
        for (const Ports::Shared& shared : ports.shared) clearForce(net, shared.slot);
        if (!ports.correct) return;
        share(net, axis, ports);
        ports.correct(ports.context, frame);
        for (const Ports::Shared& shared : ports.shared) {
            Stepper::set(net, shared.slot, axis.position[shared.mass], axis.speed[shared.mass]);
        }
    }

    template <bool IsForced>
    WELLENWERK_INLINE static void step(Net& net, const Ports& ports, int frame) {
        if (IsForced && ports.pull) {
            // Nonlinear links magnify rounding, so with them the forces are summed as the plain laws do it.
            for (const Ports::Input& input : ports.forces) addForce(net, input.slot, valueOf(input, frame));
            Stepper::template step<IsForced>(net);
            for (const Ports::Input& input : ports.forces) clearForce(net, input.slot);
            return;
        }
        Floats positions[Ports::kMost];
        Floats* row = positions;
        for (const Ports::Input& input : ports.forces) *row++ = load(net.position + (input.slot & -kLanes));
        Stepper::template step<IsForced>(net);
        const Ports::Input* input = ports.forces.begin();
        for (const Floats* old = positions; old != row; ++old, ++input) {
            const float give = forceRow(net, input->slot)[Net::Give * kLanes + (input->slot & (kLanes - 1))];
            Stepper::kick(net, input->slot, valueOf(*input, frame), give, *old);
        }
    }
    WELLENWERK_INLINE static void listen(const Net& net, const Ports& ports, int frame) {
        for (const Ports::Output& output : ports.outputs) {
            output.samples[frame] += output.gain * (output.isSpeed ? Stepper::speed(net, output.slot)
                                                                   : Stepper::position(net, output.slot));
        }
    }

    /// With only forces and outputs, the loop calls nothing, and its own copy of the net stays in registers.
    [[gnu::noinline]] static void runBare(Net& shared, const Ports& ports, int first) {
        Net net = shared;
        for (int frame = first, end = ports.frames; frame < end; ++frame) {
            step<false>(net, ports, frame);
            listen(net, ports, frame);
        }
        shared = net;
    }

    /// `isPushed`: the force rows hold what messages have left, for the first step.
    static void run(Net& net, const networks::LinearAxis& axis, const Ports& ports, bool isPushed) {
        const bool isBare = ports.oversampling == 1 &&
                            ports.places.count + ports.strays.count + ports.shared.count == 0 &&
                            !ports.correct;
        for (int frame = 0; frame < ports.frames; ++frame) {
            if (isBare && !isPushed) return runBare(net, ports, frame);
            for (int i = 0; i < ports.oversampling; ++i) {
                before(net, axis, ports, frame);
                Net own = net;
                step<true>(own, ports, frame);
                net.position = own.position, net.nextPosition = own.nextPosition;
                net.speed = own.speed, net.nextSpeed = own.nextSpeed;
                net.lead = own.lead, net.nextLead = own.nextLead;
                for (int row = 0; isPushed && row < net.rows; ++row) clearForce(net, row * kLanes);
                isPushed = false;
                after(net, axis, ports, frame);
            }
            listen(net, ports, frame);
        }
    }
};

WELLENWERK_INLINE int slotOf(const networks::LinearNet& net, const networks::LinearAxis& axis, int mass) {
    return static_cast<int>(std::min<unsigned>(axis.slots[mass], net.rows * kLanes - 1));
}

template <bool IsIn>
WELLENWERK_INLINE void exchange(float* own, float* model) {
    store(IsIn ? own : model, load<std::uint32_t>(IsIn ? model : own));
}

/// Exchanges four rows with four masses of each lane, whose stretches lie `stride` apart.
template <bool IsIn>
WELLENWERK_INLINE void exchangeFour(float* rows, float* model, std::ptrdiff_t stride) {
    Floats from[4];
    for (std::ptrdiff_t i = 0; i < 4; ++i) {
#if WELLENWERK_LANES == 8
        from[i] =
            IsIn ? _mm256_loadu2_m128(model + (i + 4) * stride, model + i * stride) : load(rows + i * kLanes);
#else
        from[i] = load(IsIn ? model + i * stride : rows + i * kLanes);
#endif
    }
    const Floats a = lowPairs(from[0], from[2]), b = lowPairs(from[1], from[3]);
    const Floats c = highPairs(from[0], from[2]), d = highPairs(from[1], from[3]);
    const Floats to[] = {lowPairs(a, b), highPairs(a, b), lowPairs(c, d), highPairs(c, d)};
    for (std::ptrdiff_t i = 0; i < 4; ++i) {
#if WELLENWERK_LANES == 8
        IsIn ? store(rows + i * kLanes, to[i])
             : _mm256_storeu2_m128(model + (i + 4) * stride, model + i * stride, to[i]);
#else
        store(IsIn ? rows + i * kLanes : model + i * stride, to[i]);
#endif
    }
}

/// Copies positions and speeds into their slots, or back.
template <bool IsIn>
void exchangeMasses(const networks::LinearNet& shared, const networks::LinearAxis& sharedAxis) {
    const networks::LinearNet net = shared;
    const networks::LinearAxis axis = sharedAxis;
    if (net.form == networks::LinearNet::Form::Web) {
        for (int mass = 0; mass < axis.masses; ++mass) {
            float* const pair = net.position + WebStepper::pair(slotOf(net, axis, mass));
            exchange<IsIn>(pair, axis.position + mass);
            exchange<IsIn>(pair + 1, axis.speed + mass);
        }
        return;
    }
    // The last four of the rows that are full may overlap the four before them.
    const std::ptrdiff_t rows = net.rows, inLastLane = axis.masses - (kLanes - 1) * rows;
    const std::ptrdiff_t full = inLastLane < 4 ? 0 : inLastLane;
    for (std::ptrdiff_t next = 0; next < full; next += 4) {
        const std::ptrdiff_t row = std::min(next, full - 4);
        exchangeFour<IsIn>(net.position + row * kLanes, axis.position + row, rows);
        exchangeFour<IsIn>(net.speed + row * kLanes, axis.speed + row, rows);
    }
    for (std::ptrdiff_t row = full; row < rows; ++row) {
        for (std::ptrdiff_t mass = row, slot = row * kLanes; mass < axis.masses; mass += rows, ++slot) {
            exchange<IsIn>(net.position + slot, axis.position + mass);
            exchange<IsIn>(net.speed + slot, axis.speed + mass);
        }
    }
}

/// Whether no fixed mass has a speed, and no position is beyond ±`bound`.
inline bool isTame(const networks::LinearAxis& axis, const std::int32_t* mobile, float bound) {
    Ints isWild{};
    for (int i = 0; i < axis.masses; i += kLanes) {
        const Ints coasts = (load<Ints>(mobile + i) == 0) & (load(axis.speed + i) != 0);
        isWild |= (coasts | (abs(load(axis.position + i)) > bound)) & (laneNumbers() < axis.masses - i);
    }
    return !any(isWild);
}

/// Runs one axis for a block.
inline void runLinearNet(networks::LinearNet net, const networks::LinearAxis& axis,
                         const networks::LinearPorts& ports) {
    using Form = networks::LinearNet::Form;
    using Run =
        void (*)(networks::LinearNet&, const networks::LinearAxis&, const networks::LinearPorts&, bool);
    static constexpr Run kEven[] = {LinearRun<EvenBandStepper<0>>::run, LinearRun<EvenBandStepper<1>>::run,
                                    LinearRun<EvenBandStepper<2>>::run, LinearRun<EvenBandStepper<3>>::run};
    static constexpr Run kBands[] = {LinearRun<BandStepper<0>>::run, LinearRun<BandStepper<1>>::run,
                                     LinearRun<BandStepper<2>>::run, LinearRun<BandStepper<3>>::run};

    exchangeMasses<true>(net, axis);
    if (net.form == Form::EvenBands && net.offsetCount > 0) {
        for (int i = 0; i < net.rows * kLanes; i += kLanes) store(net.lead + i, leadOf(net, i));
    }
    Ints pushes{};
    for (int i = 0; i < axis.masses; i += kLanes)
        pushes |= (load(axis.force + i) != 0) & (laneNumbers() < axis.masses - i);
    const bool isPushed = any(pushes);
    for (int mass = 0; isPushed && mass < axis.masses; ++mass) {
        const int slot = slotOf(net, axis, mass);
        net.records[(slot & -kLanes) * net.recordVectors() + slot % kLanes] =
            std::exchange(axis.force[mass], 0.f);
    }
    const Run run = net.form == Form::Web ? LinearRun<WebStepper>::run
                                          : (net.form == Form::Bands ? kBands : kEven)[net.offsetCount];
    run(net, axis, ports, isPushed);
    exchangeMasses<false>(net, axis);
}
