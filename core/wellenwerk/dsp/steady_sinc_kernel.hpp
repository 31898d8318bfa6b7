// IWYU pragma: private
// Compiled once per instruction set; include steady_sinc.hpp.

/// One wing of a sinc, from `offset` past its centre on, frame by frame.
inline void tabulateSinc(float offset, float stretch, float reach, int taps, float* weights) {
    constexpr float kTiny = 1e-12f;  // keeps the centre tap from dividing 0 by 0
    for (int tap = 0; tap < taps; tap += kLanes) {
        const Floats distance = toFloats(laneNumbers() + tap) + offset + kTiny;
        const SincWing wing{distance / reach, sinPi(distance / stretch), {}};
        store(weights + tap, wing.lastWeights() * static_cast<float>(SincWing::kScale / kPi / reach));
    }
}

/// The source through a symmetric filter: `to[n]` has `weights[j]` of `left[n - j]` and of `right[n + j]`.
inline void filterSymmetric(const float* left, const float* right, const float* weights, int taps, int count,
                            float* to) {
    constexpr int kWays = 4;  // sums in progress, so that none waits for its last step
    for (int n = 0; n < count; n += kWays * kLanes) {
        Floats sums[kWays] = {};
        for (int j = 0; j < taps; ++j) {
            for (int way = 0; way < kWays; ++way) {
                sums[way] +=
                    weights[j] * (load(left + n + way * kLanes - j) + load(right + n + way * kLanes + j));
            }
        }
        for (int way = 0; way < kWays; ++way) store(to + n + way * kLanes, sums[way]);
    }
}

/// Like `sincRead`, for one channel and positions whose frames lie from `low` to `high`.
inline void steadySincRead(const dsp::SincPlan& plan, int count, int low, int high, const float* source,
                           float* out) {
    using dsp::Refiner;
    using dsp::SteadySinc;
    const int first = low - Refiner::kReach - 1;
    const int frames = high - first + Refiner::kReach + 3;
    const int taps = static_cast<int>(plan.reach[0]) + 1;
    alignas(32) std::array<float, SteadySinc::kMaxTaps> weights{};
    alignas(32) std::array<float, SteadySinc::kMaxFrames + SteadySinc::kOverhang> filtered, halves;
    const float* wholes = source + first;
    if (plan.stretch[0] > 1) {
        tabulateSinc(0, plan.stretch[0], plan.reach[0], taps, weights.data());
        weights[0] /= 2;
        filterSymmetric(wholes, wholes, weights.data(), taps, frames, filtered.data());
        wholes = filtered.data();
    }
    tabulateSinc(0.5f, plan.stretch[0], plan.reach[0], taps, weights.data());
    filterSymmetric(source + first, source + first + 1, weights.data(), taps, frames, &halves[1]);

    // In the second half of a frame the two grids change roles.
    const std::array<const float*, 3> grids{halves.data(), wholes, &halves[1]};
    alignas(32) std::array<int, dsp::SincPlan::kCapacity> steps;
    alignas(32) std::array<float, dsp::SincPlan::kCapacity> rests;
    for (int i = 0; i < count; ++i) {
        const float place = plan.fraction[i] * (2 * Refiner::kPhases);
        steps[i] = std::min(static_cast<int>(place), 2 * Refiner::kPhases - 1);
        rests[i] = place - static_cast<float>(steps[i]);
    }
    Floats4 parts[dsp::SincPlan::kCapacity];
    for (int i = 0; i < count; ++i) {
        const auto step = static_cast<unsigned>(steps[i]);
        const Refiner::Row& row = dsp::refiner.rows[step % Refiner::kPhases];
        const int start = plan.frame[i] - first - Refiner::kReach;
        const float* own = grids[step / Refiner::kPhases + 1] + start;
        const float* between = grids[step / Refiner::kPhases] + start;
        Floats sum = {};
        for (int tap = 0, other = Refiner::kTaps / 2; tap < Refiner::kTaps / 2;
             tap += kLanes, other += kLanes) {
            sum += (load(&row.weights[tap]) + rests[i] * load(&row.slopes[tap])) * load(own + tap) +
                   (load(&row.weights[other]) + rests[i] * load(&row.slopes[other])) * load(between + tap);
        }
        parts[i] = fold(sum);
    }
    alignas(32) std::array<float, dsp::SincPlan::kCapacity> samples;
    for (int i = count; i % 4 != 0; ++i) parts[i] = Floats4{};
    for (int i = 0; i < count; i += 4) store(&samples[i], sumEach(&parts[i]));
    std::copy_n(samples.data(), count, out);
}
